import {
  ConfigError,
  type Diagnostic,
  hasErrors,
  type Loaded,
  tidyDiagnostics,
} from '../config/diagnostic.ts';
import { type ConfigObject, fillGaps } from '../config/tree.ts';
import { fileConfigOf } from '../files/file-config.ts';
import { type FtnConfig, readFtnConfig } from '../ftn/ftn-config.ts';
import { findForeignPaths } from '../import/foreign-paths.ts';
import type { Plan } from '../scheduler/plan.ts';
import { readSchedulerConfig } from '../scheduler/settings/read-config.ts';
import type { Setup } from '../session/services.ts';
import { type AchievementSet, loadAchievements } from '../stats/achievement-definitions.ts';
import { SYSOP_RECIPIENT } from './alerts-by-mail.ts';
import { findMissingMethods } from './event-methods.ts';
import { FILE_EVENTS } from './file-events.ts';
import { loadScreens } from './load-screens.ts';
import { mailEventsOf } from './mail-events.ts';
import { BUILT_IN_EVENTS, idleEventsOf } from './maintenance.ts';
import { findBadPosts, messageEventsOf } from './message-methods.ts';

export interface BoardSetup extends Setup {
  readonly achievements: AchievementSet;
  readonly plan: Plan;
  /** Undefined when the board is in no network. */
  readonly ftn: FtnConfig | undefined;
  /** Mistakes that hold up one area's mail, one post or one file area. The rest of the board runs with them. */
  readonly partFaults: readonly Diagnostic[];
}

/** Reads all of a board's files. Throws a `ConfigError` that lists what is wrong with them. */
export function loadSetup(folder: string, env: NodeJS.ProcessEnv = process.env): Loaded<BoardSetup> {
  const parts: Omit<Loaded<unknown>, 'value'>[] = [];
  const { screens, modEvents } = loadScreens(folder, { env }, parts);
  const { config } = screens;
  const achievements = loadAchievements(config.general.achievementFile);
  const ftn = readFtnConfig(config);
  const ownEvents = {
    ...idleEventsOf(config),
    ...messageEventsOf(config),
    ...mailEventsOf(ftn.value),
    ...FILE_EVENTS,
    ...BUILT_IN_EVENTS,
  };
  const builtInEvents = fillGaps(ownEvents, modEvents, 'nothing') as Record<string, ConfigObject>;
  const { plan, diagnostics } = readSchedulerConfig(config.eventScheduler, {
    builtInEvents,
    email: config.email,
    defaultUser: SYSOP_RECIPIENT,
  });
  const events = { files: [], diagnostics: [...diagnostics, ...findMissingMethods(config, plan)] };
  parts.push(achievements, events);
  const setup: BoardSetup = {
    ...screens,
    achievements: achievements.value,
    plan,
    ftn: ftn.value,
    partFaults: [...ftn.diagnostics, ...findBadPosts(config, plan), ...fileConfigOf(config).diagnostics],
  };
  const files = parts.flatMap((part) => part.files);
  const found = parts.flatMap((part) => part.diagnostics);
  const all = tidyDiagnostics([...found, ...setup.partFaults, ...findForeignPaths(config)]);
  if (hasErrors(found) || (!ftn.value && hasErrors(ftn.diagnostics))) throw new ConfigError(all, files);
  return { value: setup, files: [...new Set(files)], diagnostics: all };
}
