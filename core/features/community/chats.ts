import type { FeatureContext } from '../../engine/feature/context.ts';
import type { Caller } from '../../engine/session/caller.ts';
import type { Interruption } from '../../engine/session/interruption.ts';
import { SystemEvents } from '../../engine/session/system-events.ts';
import { typedLine } from '../../engine/session/typed-line.ts';
import { Chat } from './chat.ts';

/** A caller's request for a chat. It waits until it is answered or dismissed, or either side has gone. */
export interface Page {
  readonly caller: Caller;
  /** As typed, and maybe empty: show it with `verbatim`. */
  readonly reason: string;
  readonly at: number;
}

interface WaitingPage extends Page {
  readonly notice: Interruption;
  /** The sysops who were given the notice. */
  readonly told: Set<Caller>;
}

export interface ChatChange {
  readonly kind: 'paged' | 'dismissed' | 'hungUp' | 'started' | 'ended';
  readonly caller: Caller;
}

export type ChatChangeListener = (change: ChatChange) => void;

export const isSysop = (session: Caller): boolean => session.user.isGroupMember('sysops');

const plainNotice = (text: string): Interruption => ({ text: [[text]] });

/** The board's waiting pages and running chats. */
export class Chats {
  readonly #context: FeatureContext;
  readonly #pages = new Map<Caller, WaitingPage>();
  /** Each under both of its sides. */
  readonly #chats = new Map<Caller, Chat>();
  readonly #listeners = new Map<ChatChangeListener, Caller | undefined>();

  constructor(context: FeatureContext) {
    this.#context = context;
  }

  /** Oldest first. */
  pages(): Page[] {
    return [...this.#pages.values()];
  }

  pageOf(caller: Caller): Page | undefined {
    return this.#pages.get(caller);
  }

  chatOf(session: Caller): Chat | undefined {
    return this.#chats.get(session);
  }

  /** The available sysops, other than the caller. One who is hiding can still be paged. */
  sysopsFor(caller: Caller): Caller[] {
    return this.#context.board.callers
      .all()
      .filter((other) => other !== caller && other.isAvailable && isSysop(other));
  }

  /**
   * Returns the way to stop listening. A `viewer` is a sysop whose screen shows the changes: meanwhile they get
   * no notices of pages, and the listener goes when they hang up.
   */
  onChange(listener: ChatChangeListener, viewer?: Caller): () => void {
    this.#listeners.set(listener, viewer);
    return (): void => void this.#listeners.delete(listener);
  }

  /** Takes the place of the caller's earlier page. The sysops are given `notice`. False if none is available. */
  page(caller: Caller, typed: unknown, notice: Interruption): boolean {
    const sysops = this.sysopsFor(caller);
    if (sysops.length === 0 || caller.hasEnded) return false;
    const { clock, events } = this.#context;
    const reason = typedLine(typed);
    const viewers = new Set(this.#listeners.values());
    const told = new Set(sysops.filter((sysop) => !viewers.has(sysop)));
    this.#withdraw(caller);
    this.#pages.set(caller, { caller, reason, at: clock.now(), notice, told });
    for (const sysop of told) sysop.interrupt(notice);
    const { user, node: nodeId, id: sessionId } = caller;
    caller.log.info({ username: user.username, reason }, 'Paged the sysop');
    events.publish(SystemEvents.UserPagedSysop, () => ({ user, nodeId, sessionId, message: reason }));
    this.#announce('paged', caller);
    return true;
  }

  /** Drops a page, and tells its caller that nobody is coming. */
  dismiss(caller: Caller): void {
    if (!this.#withdraw(caller)) return;
    caller.interrupt(plainNotice('The sysop cannot answer your page just now.'));
    this.#announce('dismissed', caller);
  }

  /** Why these two cannot chat now, in words for the sysop; undefined if they can. */
  problemWith(sysop: Caller, caller: Caller | undefined): string | undefined {
    if (!isSysop(sysop)) return 'Only a sysop can start a chat.';
    if (!caller || caller.hasEnded) return 'Nobody is on that node.';
    if (caller === sysop) return 'That is your own node.';
    if (this.#chats.has(sysop)) return 'You are in a chat already.';
    return this.#chats.has(caller) ? 'That caller is in a chat already.' : undefined;
  }

  /**
   * Answers the caller's page, if there is one. Throws what `problemWith` says. This moves nobody: to put both on
   * the screen, send the sysop to a `sysop_chat` menu with `extraArgs: { chatWithNode }`, which calls this.
   */
  start(sysop: Caller, caller: Caller): Chat {
    const problem = this.problemWith(sysop, caller);
    if (problem) throw new Error(problem);
    const chat = new Chat(sysop, caller, () => {
      this.#chats.delete(sysop);
      this.#chats.delete(caller);
      this.#announce('ended', caller);
    });
    this.#chats.set(sysop, chat).set(caller, chat);
    this.#withdraw(caller);
    sysop.log.info({ username: caller.user.username, withNode: caller.node }, 'Started a chat');
    this.#announce('started', caller);
    return chat;
  }

  /** The session has hung up: nothing of it stays, and whoever was waiting on it is told. */
  forget(session: Caller): void {
    for (const [listener, viewer] of this.#listeners)
      if (viewer === session) this.#listeners.delete(listener);
    this.#chats.get(session)?.end(session);
    const page = this.#withdraw(session);
    if (page) {
      const notice = plainNotice(`${session.user.username || 'A caller'}, who paged you, has hung up.`);
      for (const sysop of page.told) sysop.interrupt(notice);
      this.#announce('hungUp', session);
    }
    if (!isSysop(session)) return;
    for (const { caller, told } of [...this.#pages.values()]) {
      told.delete(session);
      if (this.sysopsFor(caller).length === 0) this.dismiss(caller);
    }
  }

  /** Takes back the notices that have not been read yet, too. */
  #withdraw(caller: Caller): WaitingPage | undefined {
    const page = this.#pages.get(caller);
    if (!page) return undefined;
    this.#pages.delete(caller);
    for (const sysop of page.told) sysop.withdraw(page.notice);
    return page;
  }

  #announce(kind: ChatChange['kind'], caller: Caller): void {
    for (const listener of [...this.#listeners.keys()]) {
      try {
        listener({ kind, caller });
      } catch (err) {
        caller.log.error({ err }, 'A listener for pages and chats failed');
      }
    }
  }
}
