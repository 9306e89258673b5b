import { type Loaded, survived, tidyDiagnostics } from '../config/diagnostic.ts';
import type { ConfigObject } from '../config/tree.ts';
import { fileConfigOf } from '../files/file-config.ts';
import { type FtnConfig, readFtnConfig } from '../ftn/ftn-config.ts';
import { findForeignPaths } from '../import/foreign-paths.ts';
import { atOnce } from '../runtime/steps.ts';
import type { Plan } from '../scheduler/plan.ts';
import type { Setup } from '../session/services.ts';
import { type AchievementSet, loadAchievements } from '../stats/achievement-definitions.ts';
import { findMissingMethods } from './event-methods.ts';
import { planOf } from './event-plan.ts';
import { loadScreens } from './load-screens.ts';
import { findBadPosts } from './message-methods.ts';

export interface BoardSetup extends Setup {
  readonly achievements: AchievementSet;
  readonly plan: Plan;
  /** The events that mods add to the plan, as they were written. */
  readonly modEvents: ConfigObject;
  /** Undefined when the board is in no network. */
  readonly ftn: FtnConfig | undefined;
}

/** Reads all of a board's files. Throws a `ConfigError` only if it would be unsafe to run, or have no way in. */
export function loadSetup(folder: string, env: NodeJS.ProcessEnv = process.env): Loaded<BoardSetup> {
  const parts: Omit<Loaded<unknown>, 'value'>[] = [];
  const { screens, modEvents } = loadScreens(folder, { env }, parts);
  const { config } = screens;
  const achievements = loadAchievements(config.general.achievementFile, { env });
  parts.push(achievements);
  const ftn = readFtnConfig(config);
  const { plan, diagnostics } = atOnce(planOf(config, ftn.value, modEvents));
  return {
    value: { ...screens, achievements: achievements.value, plan, modEvents, ftn: ftn.value },
    files: [...new Set(parts.flatMap((part) => part.files))],
    diagnostics: tidyDiagnostics([
      ...parts.flatMap((part) => part.diagnostics),
      ...diagnostics,
      ...ftn.diagnostics.map((each) => survived(each, ftn.value ? undefined : 'network mail is off')),
      ...[...findBadPosts(config, plan), ...fileConfigOf(config).diagnostics].map((each) => survived(each)),
      ...findMissingMethods(config, plan),
      ...findForeignPaths(config),
    ]),
  };
}
