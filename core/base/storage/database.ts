import { closeSync, mkdirSync, openSync, realpathSync, statSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname } from 'node:path';
import { failureOn } from '../runtime/disk-faults.ts';
import { hasErrorCode } from '../runtime/errors.ts';
import { Lock } from '../runtime/lock.ts';
import { syncToDisk } from '../runtime/sync-to-disk.ts';
import { type Handle, loadDriver } from './driver.ts';

export type SqlValue = string | number | boolean | Buffer | null;

export interface RunResult {
  readonly lastId: number;
  readonly changes: number;
}

/** Statements, with `?` placeholders for values. */
export interface Queries {
  run(sql: string, params?: readonly SqlValue[]): Promise<RunResult>;
  get<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row | undefined>;
  all<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row[]>;
  /** Several statements, without values. */
  exec(sql: string): Promise<void>;
}

/** What can befall the file of a database that is open. */
export type Mishap = 'deleted' | 'emptied' | 'replaced';

export const describeMishap = (mishap: Mishap): string => `was ${mishap} while the board was running`;

export const IN_MEMORY = ':memory:';

// A command and a running board share the file, so a writer waits its turn.
const BUSY_TIMEOUT_MS = 10_000;
const INTERRUPT_AFTER_MS = 1000;
/** How long the write-ahead log gets before a commit folds it back into the file. */
const LOG_PAGES = { usual: 1000, inBulk: 16_000 };

export function queriesOn(handle: Handle, path: string): Queries {
  // As an error of the file system does, it then says which file it is about.
  const placed = (error: Error): Error => Object.assign(error, { path });
  return {
    run: (sql, params = []) =>
      new Promise((resolve, reject) => {
        handle.run(sql, params, function (error) {
          if (error) reject(placed(error));
          else resolve({ lastId: this.lastID, changes: this.changes });
        });
      }),
    async get<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row | undefined> {
      // The driver's own `get` leaves its statement open, which would block the next COMMIT or VACUUM.
      return (await this.all<Row>(sql, params))[0];
    },
    all: <Row>(sql: string, params: readonly SqlValue[] = []): Promise<Row[]> =>
      new Promise((resolve, reject) => {
        handle.all<Row>(sql, params, (error, rows) => (error ? reject(placed(error)) : resolve(rows)));
      }),
    exec: (sql) =>
      new Promise((resolve, reject) => {
        handle.exec(sql, (error) => (error ? reject(placed(error)) : resolve()));
      }),
  };
}

/** Opens the bare connection. A new file is readable by its owner only. */
export function openHandle(path: string): Promise<Handle> {
  const driver = loadDriver();
  return new Promise((resolve, reject) => {
    if (path !== IN_MEMORY) createPrivately(path);
    const handle: Handle = new driver.Database(path, (error) => (error ? reject(error) : resolve(handle)));
  });
}

/** Makes an empty file that only its owner can read, unless there is one. */
export function createPrivately(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    // Exclusive, because closing any descriptor of an open database would drop this process's locks on it.
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}

export function closeHandle(handle: Handle): Promise<void> {
  return new Promise((resolve, reject) => handle.close((error) => (error ? reject(error) : resolve())));
}

/** Reads a database that exists, and leaves its settings as they are. */
export async function peekAt<T>(path: string, read: (queries: Queries) => Promise<T>): Promise<T> {
  try {
    const handle = await openHandle(path);
    handle.configure('busyTimeout', BUSY_TIMEOUT_MS);
    return await read(queriesOn(handle, path)).finally(() => closeHandle(handle));
  } catch (cause) {
    throw failureOn(path, `Cannot open the database ${path}`, cause);
  }
}

/** Ends any statement that keeps `work` waiting for over a second, such as a query with no end. */
export function interruptUntil<T>(handle: Handle, work: Promise<T>): Promise<T> {
  const timer = setInterval(() => {
    try {
      handle.interrupt();
    } catch {
      // It refuses once it has begun to close.
    }
  }, INTERRUPT_AFTER_MS);
  return work.finally(() => clearInterval(timer));
}

/** One SQLite connection. Work runs in the order asked, so two callers' transactions never mix. */
export class Database implements Queries {
  readonly path: string;
  readonly #handle: Handle;
  readonly #direct: Queries;
  readonly #inode: bigint | undefined;
  #logInode: bigint | undefined;
  readonly #lock = new Lock();
  #readsAside = 0;
  #closing: Promise<void> | undefined;
  #aside: Promise<Database> | undefined;

  private constructor(path: string, handle: Handle) {
    this.path = path;
    this.#handle = handle;
    this.#direct = queriesOn(handle, path);
    this.#inode = path === IN_MEMORY ? undefined : statSync(path, { bigint: true }).ino;
  }

  static async open(path: string): Promise<Database> {
    let database: Database | undefined;
    try {
      const handle = await openHandle(path);
      handle.configure('busyTimeout', BUSY_TIMEOUT_MS);
      database = new Database(path, handle);
      // With a write-ahead log, NORMAL keeps every commit through a crash of the process.
      await database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON');
      // SQLite makes the log at the first read.
      await database.exec('PRAGMA schema_version');
      database.#logInode = database.#findLog();
      return database;
    } catch (cause) {
      await database?.close();
      throw failureOn(path, `Cannot open the database ${path}`, cause);
    }
  }

  get isIdle(): boolean {
    return this.#lock.isFree && this.#readsAside === 0;
  }

  /** Whether its path still leads to the file that was opened. */
  findMishap(): Mishap | undefined {
    if (this.#inode === undefined) return undefined;
    try {
      const { ino, size } = statSync(this.path, { bigint: true });
      return ino !== this.#inode ? 'replaced' : size === 0n ? 'emptied' : undefined;
    } catch (error) {
      return hasErrorCode(error, 'ENOENT', 'ENOTDIR') ? 'deleted' : undefined;
    }
  }

  /** Then only this connection has the latest commits, until closing it folds them into the file. */
  get hasLostLog(): boolean {
    return this.#logInode !== undefined && this.#findLog() !== this.#logInode;
  }

  #findLog(): bigint | undefined {
    try {
      return statSync(`${realpathSync(this.path)}-wal`, { bigint: true }).ino;
    } catch (error) {
      return hasErrorCode(error, 'ENOENT') ? undefined : this.#logInode;
    }
  }

  run(sql: string, params?: readonly SqlValue[]): Promise<RunResult> {
    return this.#inTurn(() => this.#direct.run(sql, params));
  }

  get<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row | undefined> {
    return this.#inTurn(() => this.#direct.get<Row>(sql, params));
  }

  all<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row[]> {
    return this.#inTurn(() => this.#direct.all<Row>(sql, params));
  }

  exec(sql: string): Promise<void> {
    return this.#inTurn(() => this.#direct.exec(sql));
  }

  /**
   * Commits when `work` resolves and rolls back when it throws. Inside it, query through `transaction`:
   * the database itself waits until the transaction is over.
   */
  transaction<T>(work: (transaction: Queries) => Promise<T>): Promise<T> {
    return this.#inTurn(() => this.transact(work));
  }

  /** Runs `work` when all that was asked for earlier is done. Until it ends, the connection is its alone. */
  inTurn<T>(work: (queries: Queries) => Promise<T>): Promise<T> {
    return this.#inTurn(() => work(this.#direct));
  }

  /** A transaction for work that has its turn already. */
  async transact<T>(work: (transaction: Queries) => Promise<T>): Promise<T> {
    await this.#direct.exec('BEGIN IMMEDIATE');
    try {
      const result = await work(this.#direct);
      await this.#direct.exec('COMMIT');
      return result;
    } catch (error) {
      // After some failures, a full disk among them, SQLite has already rolled back.
      await interruptUntil(this.#handle, this.#direct.exec('ROLLBACK')).catch(() => {});
      throw error;
    }
  }

  /**
   * For reading that may take long. It starts after the work already asked for, on a second connection, so
   * that later work does not wait for it. A database in memory has only the one.
   */
  async readAside<T>(work: (queries: Queries) => Promise<T>): Promise<T> {
    if (this.path === IN_MEMORY) return work(this);
    this.#readsAside++;
    try {
      const aside = await this.#inTurn(() => {
        this.#aside ??= Database.open(this.path).catch((error: unknown) => {
          this.#aside = undefined;
          throw error;
        });
        return this.#aside;
      });
      return await aside.#inTurn(() => work(aside.#direct));
    } finally {
      this.#readsAside--;
    }
  }

  /**
   * For work that writes megabytes. The log may grow meanwhile, and is folded back once, afterwards and on the
   * second connection, so that neither the work nor anyone in line behind it waits for that.
   */
  async inBulk<T>(work: () => Promise<T>): Promise<T> {
    await this.exec(`PRAGMA wal_autocheckpoint = ${LOG_PAGES.inBulk}`);
    try {
      return await work();
    } finally {
      await this.exec(`PRAGMA wal_autocheckpoint = ${LOG_PAGES.usual}`);
      // If it fails, the next commit tries again.
      this.readAside((queries) => queries.exec('PRAGMA wal_checkpoint(PASSIVE)')).catch(() => {});
    }
  }

  /** A power cut can undo the last commits. This puts them on the disk. */
  async flush(): Promise<void> {
    if (this.path === IN_MEMORY) return;
    // Not by a checkpoint, which syncs nothing while a reader holds it up. SQLite keeps no lock on this file.
    await syncToDisk(`${await realpath(this.path)}-wal`);
  }

  /** As `close`, but a statement that takes long is cut short. */
  closeSoon(): Promise<void> {
    return interruptUntil(this.#handle, this.close());
  }

  /** Finishes the work already asked for, then closes. */
  close(): Promise<void> {
    this.#closing ??= this.#inTurn(async () => {
      try {
        await (await this.#aside)?.close();
      } finally {
        await closeHandle(this.#handle);
      }
    });
    return this.#closing;
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closing) return Promise.reject(new Error(`The database ${this.path} is closed`));
    return this.#lock.run(work);
  }
}
