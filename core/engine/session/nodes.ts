import type { Callers } from './caller.ts';
import type { Session } from './session.ts';

/** The callers on a board, by node number. */
export class Nodes implements Callers {
  /** Bytes from and to callers since the board started. */
  readonly traffic = { received: 0, sent: 0 };
  readonly #sessions = new Map<number, Session>();
  readonly #byUserId = new Map<number, Session>();
  #lowestMaybeFree = 1;

  get size(): number {
    return this.#sessions.size;
  }

  /** Gives the session the lowest free number. */
  add(session: Session): number {
    while (this.#sessions.has(this.#lowestMaybeFree)) this.#lowestMaybeFree++;
    this.#sessions.set(this.#lowestMaybeFree, session);
    return this.#lowestMaybeFree;
  }

  remove(session: Session): void {
    this.#sessions.delete(session.node);
    this.#lowestMaybeFree = Math.min(this.#lowestMaybeFree, session.node);
    this.releaseUser(session);
  }

  /** False when the user is on another node. */
  claimUser(userId: number, session: Session): boolean {
    if ((this.#byUserId.get(userId) ?? session) !== session) return false;
    this.releaseUser(session);
    this.#byUserId.set(userId, session);
    return true;
  }

  releaseUser(session: Session): void {
    if (this.#byUserId.get(session.user.userId) === session) this.#byUserId.delete(session.user.userId);
  }

  get(node: number): Session | undefined {
    return this.#sessions.get(node);
  }

  ofUser(userId: number): Session | undefined {
    return this.#byUserId.get(userId);
  }

  all(): Session[] {
    return [...this.#sessions.values()];
  }

  /** Those who have logged in and are not hiding, in node order. */
  visible(): Session[] {
    return [...this.#byUserId.values()]
      .filter((session) => session.isVisible)
      .sort((a, b) => a.node - b.node);
  }
}
