import type { Caller } from '../../engine/session/caller.ts';
import { typedLine } from '../../engine/session/typed-line.ts';

export type ChatRole = 'sysop' | 'user';

export interface ChatLine {
  readonly role: ChatRole;
  /** As typed: show it with `verbatim`. */
  readonly text: string;
}

export interface ChatEnding {
  readonly by: ChatRole;
  readonly hungUp: boolean;
}

/** One side's screen. Neither method may throw. */
export interface ChatListener {
  said(line: ChatLine): void;
  ended(ending: ChatEnding): void;
}

/** How many lines are kept for a side whose screen is still loading. */
const BACKLOG = 50;

/** A talk between a sysop and a caller. `Chats.start` makes one. */
export class Chat {
  readonly sysop: Caller;
  readonly user: Caller;
  readonly startedAt: number;
  readonly #backlog: ChatLine[] = [];
  readonly #listeners = new Set<ChatListener>();
  readonly #forget: () => void;
  #ending: ChatEnding | undefined;

  constructor(sysop: Caller, user: Caller, forget: () => void) {
    this.sysop = sysop;
    this.user = user;
    this.startedAt = sysop.board.now();
    this.#forget = forget;
  }

  roleOf(session: Caller): ChatRole {
    return session === this.sysop ? 'sysop' : 'user';
  }

  partnerOf(session: Caller): Caller {
    return session === this.sysop ? this.user : this.sysop;
  }

  /** The listener first hears what it has missed. Returns the way to stop listening. */
  listen(listener: ChatListener): () => void {
    for (const line of this.#backlog) listener.said(line);
    if (this.#ending) listener.ended(this.#ending);
    else this.#listeners.add(listener);
    return (): void => void this.#listeners.delete(listener);
  }

  say(speaker: Caller, typed: unknown): void {
    const line = { role: this.roleOf(speaker), text: typedLine(typed) };
    if (this.#ending || !line.text) return;
    if (this.#backlog.push(line) > BACKLOG) this.#backlog.shift();
    // Listening is not idling.
    this.partnerOf(speaker).keepAlive();
    for (const listener of this.#listeners) listener.said(line);
  }

  /** Only the first call counts. */
  end(by: Caller): void {
    if (this.#ending) return;
    const ending = { by: this.roleOf(by), hungUp: by.hasEnded };
    const listeners = [...this.#listeners];
    this.#ending = ending;
    this.#listeners.clear();
    this.#forget();
    for (const listener of listeners) listener.ended(ending);
  }
}
