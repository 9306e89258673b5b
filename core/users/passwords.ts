import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { availableParallelism } from 'node:os';
import queue from 'async/queue.js';
import { AccountError } from './account-error.ts';
import {
  deriveEnigmaKey,
  type EnigmaHash,
  kindOf,
  parseEnigmaHash,
  unpaddedBase64,
} from './enigma-password.ts';

/** scrypt's parameters (RFC 7914, section 2), with N = 2 ** `ln`. */
export interface PasswordCost {
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

// Just over 32 MiB, which glibc always hands back to the system. Each worker thread would keep a smaller block.
const DEFAULT_COST: PasswordCost = { ln: 15, r: 8, p: 3 };
/** For the passwords of samples and tests, which guard nothing. */
export const CHEAP_HASHING: PasswordCost = { ln: 1, r: 1, p: 1 };
const DEFAULT_WAITING_MAX = 500;
const MEMORY_MAX = 256 * 1024 * 1024;
const SALT_BYTES = 16;
const KEY_BYTES = 32;

// The PHC string format.
const STORED_HASH = /^\$scrypt\$ln=(\d\d?),r=(\d\d?),p=(\d\d?)\$([\w+/]{22})\$([\w+/]{43})$/;

export interface Verification {
  readonly passed: boolean;
  /** What to store in place of a hash of an older kind that has passed. */
  readonly newHash?: string;
}

export interface CheckTerms {
  /** One hash of each older kind that the board holds. */
  readonly olderKinds?: readonly EnigmaHash[];
  /** Goes to the front of the queue, even a full one. */
  readonly isUrgent?: boolean;
}

function deriveKey(password: string, salt: Buffer, { ln, r, p }: PasswordCost): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N: 2 ** ln, r, p, maxmem: MEMORY_MAX };
    try {
      scrypt(password.normalize('NFC'), salt, KEY_BYTES, options, (error, key) =>
        error ? reject(error) : resolve(key),
      );
    } catch (cause) {
      reject(new Error(`Cannot hash a password with scrypt at ln=${ln}, r=${r}, p=${p}`, { cause }));
    }
  });
}

/** Hashing shares Node's worker threads with SQLite and files: leave them two, and keystrokes a core. */
export function hashingConcurrency(cores: number, workerThreads: number): number {
  return Math.max(1, Math.min(cores - 1, workerThreads - 2));
}

/** Hashes and checks passwords, a few at a time. With too many waiting it throws a `busy` AccountError. */
export class Passwords {
  readonly #cost: PasswordCost;
  readonly #waitingMax: number;
  readonly #queue = queue<() => Promise<unknown>, unknown, Error>(
    async (work: () => Promise<unknown>) => work(),
    hashingConcurrency(availableParallelism(), Number(process.env.UV_THREADPOOL_SIZE) || 4),
  );

  constructor(cost: PasswordCost = DEFAULT_COST, waitingMax: number = DEFAULT_WAITING_MAX) {
    this.#cost = cost;
    this.#waitingMax = waitingMax;
  }

  hash(password: string): Promise<string> {
    return this.#inTurn(() => this.#hashNow(password));
  }

  /** Every failure takes one turn and the same work, whatever is stored, so its time gives no names away. */
  verify(
    password: string,
    stored: string | undefined,
    { olderKinds = [], isUrgent }: CheckTerms = {},
  ): Promise<Verification> {
    return this.#inTurn(async () => {
      const old = parseEnigmaHash(stored);
      const verification = await (old ? this.#verifyOld(password, old) : this.#verifyNow(password, stored));
      if (verification.passed) return verification;
      for (const other of olderKinds) {
        if (!old || kindOf(other) !== kindOf(old)) await deriveEnigmaKey(password, other);
      }
      return verification;
    }, isUrgent);
  }

  async #hashNow(password: string): Promise<string> {
    const salt = randomBytes(SALT_BYTES);
    const key = await deriveKey(password, salt, this.#cost);
    const { ln, r, p } = this.#cost;
    return `$scrypt$ln=${ln},r=${r},p=${p}$${unpaddedBase64(salt)}$${unpaddedBase64(key)}`;
  }

  async #verifyOld(password: string, old: EnigmaHash): Promise<Verification> {
    const newHash = await this.#hashNow(password);
    return timingSafeEqual(await deriveEnigmaKey(password, old), old.key)
      ? { passed: true, newHash }
      : { passed: false };
  }

  async #verifyNow(password: string, stored: string | undefined): Promise<Verification> {
    const [, ln, r, p, salt, key] = STORED_HASH.exec(stored ?? '') ?? [];
    if (salt === undefined || key === undefined) {
      await this.#hashNow(password);
      return { passed: false };
    }
    const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
    const derived = await deriveKey(password, Buffer.from(salt, 'base64'), cost);
    return { passed: timingSafeEqual(derived, Buffer.from(key, 'base64')) };
  }

  async #inTurn<Result>(work: () => Promise<Result>, isUrgent: boolean = false): Promise<Result> {
    if (isUrgent) return this.#queue.unshiftAsync<Result>(work);
    if (this.#queue.length() >= this.#waitingMax) {
      throw new AccountError('busy', 'The board is busy. Try again');
    }
    return this.#queue.pushAsync<Result>(work);
  }
}
