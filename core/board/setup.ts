import { ArtLibrary } from '../art/art-library.ts';
import { Themes } from '../art/themes.ts';
import { type Loaded, loadedOrThrow } from '../config/diagnostic.ts';
import { loadBoardConfig } from '../config/load-board-config.ts';
import { loadMenus } from '../config/load-menus.ts';
import { loadThemes } from '../config/load-themes.ts';
import type { Setup } from '../session/services.ts';
import { type AchievementSet, loadAchievements } from '../stats/achievement-definitions.ts';

export interface BoardSetup extends Setup {
  readonly achievements: AchievementSet;
}

/** Reads all of a board's files. Throws a `ConfigError` that lists what is wrong with them. */
export function loadSetup(folder: string, env: NodeJS.ProcessEnv = process.env): Loaded<BoardSetup> {
  const board = loadBoardConfig(folder, { env });
  const config = board.value;
  const menus = loadMenus(config, { env });
  const themes = loadThemes(config, { env });
  const achievements = loadAchievements(config.general.achievementFile);
  const parts = [board, menus, themes, achievements];
  const setup: BoardSetup = {
    config,
    menus: menus.value,
    themes: new Themes(config, menus.value, themes.value),
    art: new ArtLibrary(config.paths.board),
    achievements: achievements.value,
  };
  return loadedOrThrow(
    setup,
    parts.flatMap((part) => part.files),
    parts.flatMap((part) => part.diagnostics),
  );
}
