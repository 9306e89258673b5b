import { type Loaded, survived, tidyDiagnostics } from '../../base/config/diagnostic.ts';
import type { ConfigObject } from '../../base/config/tree.ts';
import { atOnce } from '../../base/runtime/steps.ts';
import type { Setup } from '../../engine/session/services.ts';
import {
  type AchievementSet,
  loadAchievements,
} from '../../features/achievements/achievement-definitions.ts';
import { fileConfigOf } from '../../features/files/file-config.ts';
import { type FtnConfig, readFtnConfig } from '../../features/ftn/ftn-config.ts';
import { findBadPosts } from '../../features/messages/message-methods.ts';
import type { Plan } from '../../scheduler/plan.ts';
import { findMissingMethods } from './event-methods.ts';
import { planOf } from './event-plan.ts';
import { findForeignPaths } from './foreign-paths.ts';
import { loadScreens } from './load-screens.ts';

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
