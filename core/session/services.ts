import type { ArtLibrary } from '../art/art-library.ts';
import type { Themes } from '../art/themes.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { MenuSet } from '../config/menu-schema.ts';
import type { FileBase } from '../files/file-base.ts';
import type { Tosser } from '../ftn/tosser/tosser.ts';
import type { Guard } from '../guard/guard.ts';
import type { MessageBase } from '../messages/message-base.ts';
import type { Programs } from '../programs/programs.ts';
import type { Clock } from '../runtime/clock.ts';
import type { Log } from '../runtime/log.ts';
import type { Scheduler } from '../scheduler/scheduler.ts';
import type { Achievements } from '../stats/achievements.ts';
import type { Stats } from '../stats/stats.ts';
import type { Storage } from '../storage/storage.ts';
import type { Users } from '../users/users.ts';
import type { Nodes } from './nodes.ts';
import type { EventBus } from './system-events.ts';

/** Everything read from the sysop's files. A reload replaces it whole. */
export interface Setup {
  readonly config: BoardConfig;
  /** As written, before any theme. */
  readonly menus: MenuSet;
  readonly themes: Themes;
  readonly art: ArtLibrary;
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
  readonly messages: MessageBase;
  readonly files: FileBase;
  readonly achievements: Achievements;
  readonly programs: Programs;
  readonly scheduler: Scheduler;
  readonly mail: { readonly tosser: Pick<Tosser, 'status'> };
  readonly nodes: Nodes;
  readonly events: EventBus;
}
