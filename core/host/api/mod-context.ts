import type { EventEmitter } from 'node:events';
import type { Log } from '../../base/runtime/log.ts';
import type { Verbatim } from '../../base/text/styled.ts';
import type { Client } from '../../engine/menus/client.ts';
import type { BoardAccess } from '../../engine/session/board-access.ts';
import type { EventPayloads } from '../../engine/session/system-events.ts';
import type { EventContext as RunContext } from '../../scheduler/run/methods.ts';

interface AddListener<Emitter> {
  <Name extends keyof EventPayloads>(
    name: Name,
    listener: (payload: EventPayloads[Name]) => unknown,
  ): Emitter;
  /** For a mod's own event, or a listener that gives its own types. */
  (name: string | symbol, listener: Parameters<EventEmitter['on']>[1]): Emitter;
}

/** An `EventEmitter` that knows what the board's events carry. */
export interface BoardEvents extends EventEmitter {
  on: AddListener<this>;
  once: AddListener<this>;
  addListener: AddListener<this>;
  prependListener: AddListener<this>;
  prependOnceListener: AddListener<this>;
}

/** What a mod's `moduleInitialize` is given, when the board starts and again after each save of the mod. */
export interface ModContext {
  /** The board's `SystemEvents`, and any that mods emit to each other. */
  readonly events: BoardEvents;
  readonly board: BoardAccess;
  readonly log: Log;
  /** Aborts when the mod is reloaded or the board stops: the time to end its timers. */
  readonly signal: AbortSignal;
}

/** What a scheduled `@method` is given after its `args`. */
export interface EventContext extends RunContext {
  readonly board: BoardAccess;
}

type MciValue = string | number | Verbatim;

/** The type of a mod's `mciCodes` export. A screen waits up to a second for those of its codes that are async. */
export type MciCodes = Readonly<Record<string, (client: Client) => MciValue | Promise<MciValue>>>;
