import { EventEmitter } from 'node:events';
import type { ThemeHelpers } from '../art/themes.ts';
import type { Callback } from '../runtime/callbacks.ts';
import type { Log } from '../runtime/log.ts';
import type { User } from '../users/user.ts';
import { type BoardAccess, boardAccessFor } from './board-access.ts';
import type { GotoOptions } from './menu-stack.ts';
import { Term } from './term.ts';
import type { Visit } from './visit.ts';

export interface ClientMenuStack {
  goto(name: string, options?: GotoOptions | Callback, cb?: Callback): Promise<void>;
  next(cb?: Callback): Promise<void>;
  prev(cb?: Callback): Promise<void>;
}

export interface ClientTheme {
  readonly id: string;
  readonly info: { readonly name: string; readonly author: string };
  readonly helpers: ThemeHelpers;
}

const VISIT = Symbol('visit');

/**
 * The caller, as one menu sees them. Each menu gets its own, so that its listeners go with it.
 *
 * Events: `key press` (character and key), `cursor position report` ([row, column]).
 */
export class Client extends EventEmitter {
  /** @internal */
  readonly [VISIT]: Visit;
  #term: Term | undefined;

  /** @internal */
  constructor(visit: Visit) {
    super({ captureRejections: true });
    this[VISIT] = visit;
  }

  get node(): number {
    return this[VISIT].session.node;
  }

  /** Before login, a user with id 0 whose properties are not stored. */
  get user(): User {
    return this[VISIT].session.user;
  }

  get log(): Log {
    return this[VISIT].session.log;
  }

  get remoteAddress(): string {
    return this[VISIT].session.connection.remoteAddress;
  }

  get currentTheme(): ClientTheme {
    return this[VISIT].theme;
  }

  get term(): Term {
    this.#term ??= new Term(this[VISIT]);
    return this.#term;
  }

  get board(): BoardAccess {
    return boardAccessFor(this[VISIT].session.services);
  }

  get menuStack(): ClientMenuStack {
    const visit = this[VISIT];
    return {
      goto: (name, options, cb) =>
        typeof options === 'function'
          ? visit.answer(visit.stack.goto(visit, name), options)
          : visit.answer(visit.stack.goto(visit, name, options), cb),
      next: (cb) => visit.answer(visit.stack.next(visit), cb),
      prev: (cb) => visit.answer(visit.stack.back(visit), cb),
    };
  }

  isLocal(): boolean {
    return this[VISIT].session.connection.isLocal;
  }

  /** Hangs up. */
  end(): void {
    this[VISIT].session.end();
  }

  override on(event: string | symbol, listener: Parameters<EventEmitter['on']>[1]): this {
    // Keys typed ahead may have been waiting for a listener.
    this[VISIT].session.line.input.deliverSoon();
    return super.on(event, listener);
  }

  override [EventEmitter.captureRejectionSymbol](error: Error): void {
    this[VISIT].stack.fail(this[VISIT], error);
  }
}

export function visitOf(client: Client): Visit {
  const visit = client?.[VISIT];
  if (!visit)
    throw new TypeError("Expected the menu's client. Pass a module's options on with super(options).");
  return visit;
}
