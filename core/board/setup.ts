import { ArtLibrary } from '../art/art-library.ts';
import { Themes } from '../art/themes.ts';
import { type Loaded, loadedOrThrow } from '../config/diagnostic.ts';
import { loadBoardConfig } from '../config/load-board-config.ts';
import { loadMenus } from '../config/load-menus.ts';
import { loadThemes } from '../config/load-themes.ts';
import { type ConfigObject, fillGaps } from '../config/tree.ts';
import { addManifests } from '../mods/manifests.ts';
import type { Plan } from '../scheduler/plan.ts';
import { readSchedulerConfig } from '../scheduler/settings/read-config.ts';
import type { Setup } from '../session/services.ts';
import { type AchievementSet, loadAchievements } from '../stats/achievement-definitions.ts';
import { findMissingMethods } from './event-methods.ts';
import { BUILT_IN_EVENTS } from './maintenance.ts';

export interface BoardSetup extends Setup {
  readonly achievements: AchievementSet;
  readonly plan: Plan;
}

/** Reads all of a board's files. Throws a `ConfigError` that lists what is wrong with them. */
export function loadSetup(folder: string, env: NodeJS.ProcessEnv = process.env): Loaded<BoardSetup> {
  const board = loadBoardConfig(folder, { env });
  const config = board.value;
  const ownMenus = loadMenus(config, { env });
  const withMods = addManifests(ownMenus.value, config.paths.mods, { env });
  const { menus } = withMods.value;
  const themes = loadThemes(config, { env });
  const achievements = loadAchievements(config.general.achievementFile);
  const builtInEvents = fillGaps(BUILT_IN_EVENTS, withMods.value.events, 'nothing') as Record<
    string,
    ConfigObject
  >;
  const { plan, diagnostics } = readSchedulerConfig(config.eventScheduler, {
    builtInEvents,
    email: config.email,
  });
  const events = { files: [], diagnostics: [...diagnostics, ...findMissingMethods(config, plan)] };
  const parts = [board, ownMenus, withMods, themes, achievements, events];
  const setup: BoardSetup = {
    config,
    menus,
    themes: new Themes(config, menus, themes.value),
    art: new ArtLibrary(config.paths.board),
    achievements: achievements.value,
    plan,
  };
  return loadedOrThrow(
    setup,
    parts.flatMap((part) => part.files),
    parts.flatMap((part) => part.diagnostics),
  );
}
