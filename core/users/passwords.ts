import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { availableParallelism } from 'node:os';
import queue from 'async/queue.js';
import { AccountError } from './account-error.ts';
import { deriveEnigmaKey, parseEnigmaHash, unpaddedBase64 } from './enigma-password.ts';

/** scrypt's parameters (RFC 7914, section 2), with N = 2 ** `ln`. */
export interface PasswordCost {
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

// Just over 32 MiB, which glibc always hands back to the system. Each worker thread would keep a smaller block.
const DEFAULT_COST: PasswordCost = { ln: 15, r: 8, p: 3 };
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

type Derivation = (done: (error?: Error | null, key?: Buffer) => void) => void;

function withScrypt(password: string, salt: Buffer, { ln, r, p }: PasswordCost): Derivation {
  return (done): void => {
    try {
      scrypt(password.normalize('NFC'), salt, KEY_BYTES, { N: 2 ** ln, r, p, maxmem: MEMORY_MAX }, done);
    } catch (cause) {
      done(new Error(`Cannot hash a password with scrypt at ln=${ln}, r=${r}, p=${p}`, { cause }));
    }
  };
}

/** Hashing shares Node's worker threads with SQLite and files: leave them two, and keystrokes a core. */
export function hashingConcurrency(cores: number, workerThreads: number): number {
  return Math.max(1, Math.min(cores - 1, workerThreads - 2));
}

/** Hashes and checks passwords, a few at a time. With too many waiting it throws a `busy` AccountError. */
export class Passwords {
  readonly #cost: PasswordCost;
  readonly #waitingMax: number;
  readonly #queue = queue<Derivation, Buffer, Error>(
    (derivation, done) => derivation(done),
    hashingConcurrency(availableParallelism(), Number(process.env.UV_THREADPOOL_SIZE) || 4),
  );

  constructor(cost: PasswordCost = DEFAULT_COST, waitingMax: number = DEFAULT_WAITING_MAX) {
    this.#cost = cost;
    this.#waitingMax = waitingMax;
  }

  async hash(password: string): Promise<string> {
    const salt = randomBytes(SALT_BYTES);
    const key = await this.#derive(withScrypt(password, salt, this.#cost));
    const { ln, r, p } = this.#cost;
    return `$scrypt$ln=${ln},r=${r},p=${p}$${unpaddedBase64(salt)}$${unpaddedBase64(key)}`;
  }

  /** Does the same work when there is no readable hash, so the time taken gives no names away. */
  async verify(password: string, stored: string | undefined): Promise<Verification> {
    const old = parseEnigmaHash(stored);
    if (old) {
      // Made whatever the outcome, as the oldest hashes take no time at all to check.
      const [newHash, derived] = await Promise.all([
        this.hash(password),
        this.#derive((done) => deriveEnigmaKey(password, old, done)),
      ]);
      return timingSafeEqual(derived, old.key) ? { passed: true, newHash } : { passed: false };
    }
    const [, ln, r, p, salt, key] = STORED_HASH.exec(stored ?? '') ?? [];
    if (salt === undefined || key === undefined) {
      await this.hash(password);
      return { passed: false };
    }
    const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
    const derived = await this.#derive(withScrypt(password, Buffer.from(salt, 'base64'), cost));
    return { passed: timingSafeEqual(derived, Buffer.from(key, 'base64')) };
  }

  async #derive(derivation: Derivation): Promise<Buffer> {
    if (this.#queue.length() >= this.#waitingMax) {
      throw new AccountError('busy', 'The board is busy. Try again');
    }
    return this.#queue.pushAsync<Buffer>(derivation);
  }
}
