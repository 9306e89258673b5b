import type { Programs } from '../../base/programs/programs.ts';
import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Storage } from '../../base/storage/storage.ts';
import type { Achievements } from '../../features/achievements/achievements.ts';
import type { FileBase } from '../../features/files/file-base.ts';
import type { Tosser } from '../../features/ftn/tosser/tosser.ts';
import type { MessageBase } from '../../features/messages/message-base.ts';
import type { Scheduler } from '../../scheduler/scheduler.ts';
import type { ArtLibrary } from '../../screen/art/art-library.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { MenuSet } from '../config/menu-schema.ts';
import type { Guard } from '../guard/guard.ts';
import type { Stats } from '../stats/stats.ts';
import type { Themes } from '../themes/themes.ts';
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
