import type { Programs } from '../../base/programs/programs.ts';
import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Database } from '../../base/storage/database.ts';
import type { CodeLookup } from '../../base/text/markup.ts';
import type { Scheduler } from '../../scheduler/scheduler.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { Protocol } from '../servers/port.ts';
import type { BoardAccess } from '../session/board-access.ts';
import type { EventBus } from '../session/system-events.ts';
import type { Stats } from '../stats/stats.ts';
import type { Users } from '../users/users.ts';
import type { Contributions } from './contributions.ts';

export interface StatusRow {
  /** One word, such as `mail`. */
  readonly kind: string;
  readonly name: string;
  /** A few words. */
  readonly state: string;
  readonly detail: string;
  /** When it is due, when it failed, or since when it has waited. */
  readonly at: number | undefined;
  readonly isTrouble: boolean;
}

/** What the host gives a feature as it opens it. Ask for `config` and `settings` each time, as both can be reloaded. */
export interface FeatureContext<Settings = unknown, Needs = object> {
  /** What `open` gave for each feature in `needs`, by name. */
  readonly needs: Needs;
  /** What each feature `contributes`, in the order of the list. */
  readonly contributions: readonly Contributions[];
  config(): BoardConfig;
  settings(): Settings;
  /** The board as a mod has it. */
  readonly board: BoardAccess;
  readonly clock: Clock;
  readonly log: Log;
  readonly database: Database;
  /** The board is a test's or a preview's, and writes nothing to disk. */
  readonly isInMemory: boolean;
  readonly users: Users;
  readonly stats: Stats;
  readonly events: EventBus;
  readonly scheduler: Scheduler;
  readonly programs: Programs;
  /** The MCI codes that have a value where no caller is. */
  readonly lookUpCode: CodeLookup;
  /**
   * Opens a port, under the board's bans and limits. Call it once, from `start`: the port then follows the config,
   * and shuts as the board stops. If it cannot be had, this throws a `SysopError`, and the next reload tries again.
   */
  listen(protocol: Protocol): Promise<void>;
  /** The rows of every feature's `status`. */
  readStatus(): Promise<StatusRow[]>;
}
