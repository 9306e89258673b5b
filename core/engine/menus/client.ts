import { EventEmitter } from 'node:events';
import { checkAcs } from '../../base/acs/acs.ts';
import type { Callback } from '../../base/runtime/callbacks.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Key } from '../../screen/terminal/key-decoder.ts';
import type { BoardAccess } from '../session/board-access.ts';
import type { Caller, ClientTheme } from '../session/caller.ts';
import type { Interruption } from '../session/interruption.ts';
import type { User } from '../users/user.ts';
import type { MenuModule } from './menu-module.ts';
import type { GotoOptions } from './menu-stack.ts';
import { Term } from './term.ts';
import type { Ui } from './ui.ts';
import type { Visit } from './visit.ts';

export interface ClientMenuStack {
  goto(name: string, options?: GotoOptions | Callback, cb?: Callback): Promise<void>;
  next(cb?: Callback): Promise<void>;
  prev(cb?: Callback): Promise<void>;
}

export interface ClientSession {
  readonly uniqueId: string;
  readonly serverName: string;
  readonly isSecure: boolean;
}

declare module '../session/system-events.ts' {
  interface CallEvent {
    /** It follows the caller from menu to menu. */
    readonly client: Client;
  }
}

const VISIT = Symbol('visit');

function keepOwn(client: Client, name: string, value: unknown): void {
  Object.defineProperty(client, name, { value, enumerable: true, writable: true, configurable: true });
}

/**
 * The caller, as one menu sees them. Each menu gets its own, so that its listeners go with it.
 *
 * Events: `key press` (character and key), `data` (the bytes as they arrive), `cursor position report`
 * ([row, column]).
 */
export class Client extends EventEmitter {
  /** @internal */
  readonly [VISIT]: () => Visit;
  #term: Term | undefined;

  /** @internal */
  constructor(visit: () => Visit) {
    super({ captureRejections: true });
    this[VISIT] = visit;
  }

  get node(): number {
    return visitOf(this).session.node;
  }

  /** Before login, a user with id 0 whose properties are not stored. */
  get user(): User {
    return visitOf(this).session.user;
  }

  get log(): Log {
    return visitOf(this).session.log;
  }

  get remoteAddress(): string {
    return visitOf(this).session.connection.remoteAddress;
  }

  get session(): ClientSession {
    const { id, connection } = visitOf(this).session;
    return { uniqueId: id, serverName: connection.serverName, isSecure: connection.isSecure };
  }

  get currentTheme(): ClientTheme {
    return visitOf(this).theme;
  }

  get currentMenuModule(): MenuModule | undefined {
    return visitOf(this).stack.current.module;
  }

  get term(): Term {
    this.#term ??= new Term(this[VISIT]);
    return this.#term;
  }

  get board(): BoardAccess {
    return visitOf(this).session.board;
  }

  /** The call itself, which outlasts this menu. */
  get caller(): Caller {
    return visitOf(this).session;
  }

  /** A mod may keep something of its own under this name, as it could before it had a meaning. */
  set caller(value: unknown) {
    keepOwn(this, 'caller', value);
  }

  /** Notices, questions, pop-ups and a screen to paint on. */
  get ui(): Ui {
    return visitOf(this).ui;
  }

  /** As for `caller`. */
  set ui(value: unknown) {
    keepOwn(this, 'ui', value);
  }

  get acs(): { check(acs: string): boolean } {
    return { check: (acs) => checkAcs(acs, visitOf(this).session.acsSubject) };
  }

  get interruptQueue(): { queueItem(interruption: Interruption): void } {
    return { queueItem: (interruption) => visitOf(this).session.interrupt(interruption) };
  }

  get menuStack(): ClientMenuStack {
    const visit = visitOf(this);
    return {
      goto: (name, options, cb) =>
        typeof options === 'function'
          ? visit.answer(visit.stack.goto(visit, name), options)
          : visit.answer(visit.stack.goto(visit, name, options ?? {}), cb),
      next: (cb) => visit.answer(visit.stack.next(visit), cb),
      prev: (cb) => visit.answer(visit.stack.back(visit), cb),
    };
  }

  isLocal(): boolean {
    return visitOf(this).session.connection.isLocal;
  }

  /** Gives the next key to `listener` alone. */
  waitForKeyPress(listener: (ch: string | undefined, key: Key | undefined) => void): void {
    visitOf(this).keys.read(({ ch, key }) => listener(ch, key));
  }

  /** Hangs up. */
  end(): void {
    visitOf(this).session.end();
  }

  override on(event: string | symbol, listener: Parameters<EventEmitter['on']>[1]): this {
    visitOf(this).keys.wake();
    return super.on(event, listener);
  }

  override [EventEmitter.captureRejectionSymbol](error: Error): void {
    const visit = visitOf(this);
    visit.stack.fail(visit, error);
  }
}

export function visitOf(client: Client): Visit {
  if (client instanceof Client) return client[VISIT]();
  throw new TypeError("Expected the menu's client. Pass a module's options on with super(options).");
}

const EMITTER_PROPERTIES = Object.keys(new EventEmitter());

/** What a mod has put on its client. */
export function addedProperties(client: Client): object {
  return Object.fromEntries(Object.entries(client).filter(([name]) => !EMITTER_PROPERTIES.includes(name)));
}
