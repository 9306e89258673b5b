import { timingSafeEqual } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { HashQueue, hashingConcurrency, type Requester } from './hash-queue.ts';
import { argon2Kind, makeHash, type PasswordCost, parseHash, type StoredHash } from './password-hashes.ts';

export type { PasswordCost };

/** One of the settings that OWASP's Password Storage Cheat Sheet recommends. */
const DEFAULT_COST: PasswordCost = { memoryKiB: 19_456, passes: 2, lanes: 1 };
/** For the passwords of samples and tests, which guard nothing. */
export const CHEAP_HASHING: PasswordCost = { memoryKiB: 8, passes: 1, lanes: 1 };
const MAX_DEFAULT_WAITING = 500;
/** Every failed login pays for each older kind, so there is a limit. */
const MAX_OLDER_KINDS = 5;

export interface Verification {
  readonly passed: boolean;
  /** What to store in place of a hash of an older kind that has passed. */
  readonly newHash?: string;
}

/** Hashes and checks passwords in turn. One that gets no turn throws an `AccountError`, `busy` or `gone`. */
export class Passwords {
  readonly #cost: PasswordCost;
  readonly #queue: HashQueue;

  constructor(cost: PasswordCost = DEFAULT_COST, waitingMax: number = MAX_DEFAULT_WAITING) {
    const workerThreads = Number(process.env.UV_THREADPOOL_SIZE) || 4;
    this.#cost = cost;
    this.#queue = new HashQueue(hashingConcurrency(availableParallelism(), workerThreads), waitingMax);
  }

  hash(password: string, requester: Requester): Promise<string> {
    return this.#queue.run(() => makeHash(password, this.#cost), requester);
  }

  /** One hash of each kind among `stored` that a login would replace. */
  olderKindsAmong(stored: readonly (string | undefined)[]): StoredHash[] {
    const older = stored.flatMap((text) => parseHash(text) ?? []).filter((hash) => !this.#isCurrent(hash));
    return [...new Map(older.map((hash) => [hash.kind, hash])).values()].slice(0, MAX_OLDER_KINDS);
  }

  /**
   * Every failure takes one turn and the same work, whatever is stored, so its time gives no names away:
   * one hash of today's kind, and one of each of `olderKinds`.
   */
  verify(
    password: string,
    stored: string | undefined,
    olderKinds: readonly StoredHash[],
    requester: Requester,
  ): Promise<Verification> {
    return this.#queue.run(async () => {
      const own = parseHash(stored);
      const passed = own !== undefined && timingSafeEqual(await own.derive(password), own.key);
      const newHash = own && this.#isCurrent(own) ? undefined : await makeHash(password, this.#cost);
      if (passed) return { passed, newHash };
      for (const other of olderKinds) {
        // Another account's damaged hash is no concern of this caller's.
        if (other.kind !== own?.kind) await other.derive(password).catch(() => {});
      }
      return { passed };
    }, requester);
  }

  #isCurrent({ kind }: StoredHash): boolean {
    return kind === argon2Kind(this.#cost);
  }
}
