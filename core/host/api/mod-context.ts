import type { EventEmitter } from 'node:events';
import type { Log } from '../../base/runtime/log.ts';
import type { Verbatim } from '../../base/text/styled.ts';
import type { Client } from '../../engine/menus/client.ts';
import type { BoardAccess } from '../../engine/session/board-access.ts';
import type { EventContext as RunContext } from '../../scheduler/run/methods.ts';

/** What a mod's `moduleInitialize` is given, when the board starts and again after each save of the mod. */
export interface ModContext {
  /** The board's `SystemEvents`, and any that mods emit to each other. */
  readonly events: EventEmitter;
  readonly board: BoardAccess;
  readonly log: Log;
  /** Aborts when the mod is reloaded or the board stops: the time to end its timers. */
  readonly signal: AbortSignal;
}

/** What a scheduled `@method` is given after its `args`. */
export interface EventContext extends RunContext {
  readonly board: BoardAccess;
}

/** The type of a mod's `mciCodes` export. A screen is being drawn, so each has to answer at once. */
export type MciCodes = Readonly<Record<string, (client: Client) => string | number | Verbatim>>;
