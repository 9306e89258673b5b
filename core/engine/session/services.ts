import type { Programs } from '../../base/programs/programs.ts';
import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Storage } from '../../base/storage/storage.ts';
import type { Scheduler } from '../../scheduler/scheduler.ts';
import type { ArtLibrary } from '../../screen/art/art-library.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { MenuSet } from '../config/menu-schema.ts';
import type { Guard } from '../guard/guard.ts';
import type { Stats } from '../stats/stats.ts';
import type { Themes } from '../themes/themes.ts';
import type { Users } from '../users/users.ts';
import type { Caller } from './caller.ts';
import type { Nodes } from './nodes.ts';
import type { EventBus } from './system-events.ts';

export interface ModSettings {
  /** With the defaults filled in. */
  readonly values: Readonly<Record<string, unknown>>;
  /** Those that are required and have no usable value. */
  readonly missing: readonly string[];
}

/** Everything read from the sysop's files. A reload replaces it whole. */
export interface Setup {
  readonly config: BoardConfig;
  /** As written, before any theme. */
  readonly menus: MenuSet;
  readonly themes: Themes;
  readonly art: ArtLibrary;
  /** By the name of each mod that declares any. */
  readonly modSettings: ReadonlyMap<string, ModSettings>;
}

/** How a call reaches the features, without knowing which there are. None of these throws. */
export interface FeatureHooks {
  login(caller: Caller): Promise<void>;
  hangUp(caller: Caller): void;
  /** Gives a `BoardAccess` the members that features declare on it. */
  addAccess(board: object, caller: Caller | undefined): void;
}

/** What a board gives each of its sessions. */
export interface Services {
  readonly setup: Setup;
  readonly clock: Clock;
  readonly log: Log;
  readonly storage: Storage;
  readonly users: Users;
  readonly guard: Guard;
  readonly stats: Stats;
  readonly programs: Programs;
  readonly scheduler: Scheduler;
  readonly nodes: Nodes;
  readonly events: EventBus;
  readonly features: FeatureHooks;
}
