import type { Interruption } from '../../engine/session/interruption.ts';
import type { Session } from '../../engine/session/session.ts';
import { SystemEvents } from '../../engine/session/system-events.ts';
import { typedLine } from '../../engine/session/typed-line.ts';
import { Chat } from './chat.ts';

/** A caller's request for a chat. It waits until it is answered or dismissed, or either side has gone. */
export interface Page {
  readonly caller: Session;
  /** As typed, and maybe empty: show it with `verbatim`. */
  readonly reason: string;
  readonly at: number;
}

interface WaitingPage extends Page {
  readonly notice: Interruption;
  /** The sysops who were given the notice. */
  readonly told: Set<Session>;
}

export interface ChatChange {
  readonly kind: 'paged' | 'dismissed' | 'hungUp' | 'started' | 'ended';
  readonly caller: Session;
}

export type ChatChangeListener = (change: ChatChange) => void;

export const isSysop = (session: Session): boolean => session.user.isGroupMember('sysops');

const plainNotice = (text: string): Interruption => ({ text: [[text]] });

/** The board's waiting pages and running chats. */
export class Chats {
  readonly #sessions: () => readonly Session[];
  readonly #pages = new Map<Session, WaitingPage>();
  /** Each under both of its sides. */
  readonly #chats = new Map<Session, Chat>();
  readonly #listeners = new Map<ChatChangeListener, Session | undefined>();

  constructor(sessions: () => readonly Session[]) {
    this.#sessions = sessions;
  }

  /** Oldest first. */
  pages(): Page[] {
    return [...this.#pages.values()];
  }

  pageOf(caller: Session): Page | undefined {
    return this.#pages.get(caller);
  }

  chatOf(session: Session): Chat | undefined {
    return this.#chats.get(session);
  }

  /** The available sysops, other than the caller. One who is hiding can still be paged. */
  sysopsFor(caller: Session): Session[] {
    return this.#sessions().filter((other) => other !== caller && other.isAvailable && isSysop(other));
  }

  /**
   * Returns the way to stop listening. A `viewer` is a sysop whose screen shows the changes: meanwhile they get
   * no notices of pages, and the listener goes when they hang up.
   */
  onChange(listener: ChatChangeListener, viewer?: Session): () => void {
    this.#listeners.set(listener, viewer);
    return (): void => void this.#listeners.delete(listener);
  }

  /** Takes the place of the caller's earlier page. The sysops are given `notice`. False if none is available. */
  page(caller: Session, typed: unknown, notice: Interruption): boolean {
    const sysops = this.sysopsFor(caller);
    if (sysops.length === 0 || caller.hasEnded) return false;
    const { clock, events } = caller.services;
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
  dismiss(caller: Session): void {
    if (!this.#withdraw(caller)) return;
    caller.interrupt(plainNotice('The sysop cannot answer your page just now.'));
    this.#announce('dismissed', caller);
  }

  /** Why these two cannot chat now, in words for the sysop; undefined if they can. */
  problemWith(sysop: Session, caller: Session | undefined): string | undefined {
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
  start(sysop: Session, caller: Session): Chat {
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
  forget(session: Session): void {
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
  #withdraw(caller: Session): WaitingPage | undefined {
    const page = this.#pages.get(caller);
    if (!page) return undefined;
    this.#pages.delete(caller);
    for (const { interruptions } of page.told) {
      const index = interruptions.indexOf(page.notice);
      if (index >= 0) interruptions.splice(index, 1);
    }
    return page;
  }

  #announce(kind: ChatChange['kind'], caller: Session): void {
    for (const listener of [...this.#listeners.keys()]) {
      try {
        listener({ kind, caller });
      } catch (err) {
        caller.log.error({ err }, 'A listener for pages and chats failed');
      }
    }
  }
}
