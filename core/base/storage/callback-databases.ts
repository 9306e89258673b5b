// Transactions for the `sqlite3` connections that mods open by themselves, often one for each caller.

import type { Clock } from '../runtime/clock.ts';
import { Lock } from '../runtime/lock.ts';
import type { Log } from '../runtime/log.ts';
import { closeHandle, interruptUntil } from './database.ts';
import type { Handle } from './driver.ts';
import { closedError, TransactionLimits } from './transaction-limits.ts';
import { WrittenTransaction } from './written-transaction.ts';

type Done = (error?: Error | null) => void;
type Statement = (...args: unknown[]) => unknown;

const STATEMENTS = ['run', 'get', 'all', 'each', 'map', 'exec'] as const;
type Statements = Record<(typeof STATEMENTS)[number], Statement>;

export interface CallbackTransaction extends Statements {
  commit(done?: Done): void;
  rollback(done?: Done): void;
}

export interface TransactionalHandle extends Handle {
  beginTransaction(done: (error: Error | null, transaction?: CallbackTransaction) => void): void;
}

interface OpenTransaction {
  readonly limits: TransactionLimits;
  abandon(reason: Error): void;
  /** Why it was given up, if it was. */
  reason?: Error;
}

/** The driver gives a statement's error to its first callback. */
function refuse(args: readonly unknown[], refusal: Error): void {
  const done = args.find((arg) => typeof arg === 'function');
  if (done) process.nextTick(done, refusal);
}

/**
 * Who may use one file. SQLite's own lock would do the same, but a connection that waits for it blocks one
 * of Node's four worker threads, and four of those would keep the transaction itself from finishing.
 */
class FileLock extends Lock {
  open: OpenTransaction | undefined;

  /** As `whenFree`, but a write that a transaction asked for must not outlive its rollback. */
  writeWhenFree(args: readonly unknown[], work: () => void): void {
    const asker = this.open?.limits.isInside ? this.open : undefined;
    this.whenFree(() => (asker?.reason ? refuse(args, asker.reason) : work()));
  }
}

function runTransaction(
  handle: Handle,
  direct: Statements,
  lock: FileLock,
  { clock, log }: { readonly clock: Clock; readonly log: Log },
  work: (transaction: CallbackTransaction) => void,
): void {
  let refusal: Error | undefined;
  const exec = (sql: string): Promise<Error | null> => new Promise((done) => direct.exec(sql, done));
  const rollBack = (): Promise<Error | null> => interruptUntil(handle, exec('ROLLBACK'));
  const end = async (sql: 'COMMIT' | 'ROLLBACK', done?: Done): Promise<void> => {
    if (refusal) return void process.nextTick(() => done?.(sql === 'COMMIT' ? refusal : null));
    refusal = new Error('The transaction is over');
    // Its limits hold until it is done, as it may be waiting behind a statement with no end.
    const error = await (sql === 'COMMIT' ? exec(sql) : rollBack());
    if (error) await rollBack();
    lock.open = undefined;
    limits.end();
    lock.release();
    done?.(error);
  };
  const abandon = (reason: Error): void => {
    log.warn({ database: Reflect.get(handle, 'filename') }, reason.message);
    open.reason = reason;
    limits.end();
    if (refusal) void interruptUntil(handle, exec('SELECT 1'));
    void end('ROLLBACK');
    refusal = reason;
  };
  const limits = new TransactionLimits(clock, abandon);
  const open: OpenTransaction = { limits, abandon };
  const keptInside = (arg: unknown): unknown =>
    typeof arg !== 'function'
      ? arg
      : function (this: unknown, ...results: unknown[]): unknown {
          return limits.within(() => Reflect.apply(arg, this, results));
        };
  const statement =
    (run: Statement): Statement =>
    (...args) => {
      if (refusal) return refuse(args, refusal);
      limits.touch();
      return run(...args.map(keptInside));
    };
  const transaction = Object.assign(
    Object.fromEntries(STATEMENTS.map((name) => [name, statement(direct[name])])) as Statements,
    {
      commit: (done?: Done): void => void end('COMMIT', done),
      rollback: (done?: Done): void => void end('ROLLBACK', done),
      serialize: (inOrder?: () => void): void => inOrder?.(),
      prepare: handle.prepare.bind(handle),
    },
  );
  lock.open = open;
  limits.within(() => work(transaction));
}

export class CallbackDatabases {
  readonly #log: Log;
  readonly #locks = new Map<string, FileLock>();
  readonly #written = new WeakMap<Handle, WrittenTransaction>();
  // Weak, because mods open a connection for each caller and leave closing it to the garbage collector.
  readonly #open = new Set<WeakRef<Handle>>();
  readonly #collected = new FinalizationRegistry<WeakRef<Handle>>((reference) =>
    this.#open.delete(reference),
  );

  constructor(log: Log) {
    this.#log = log;
  }

  /** Adds `beginTransaction`. While a transaction is open, every other statement on that file waits. */
  withTransactions(handle: Handle, clock: Clock): TransactionalHandle {
    if ('beginTransaction' in handle) return handle as TransactionalHandle;
    const { filename } = handle as Handle & { filename: string };
    const lock = this.#locks.get(filename) ?? new FileLock();
    const reference = new WeakRef(handle);
    this.#locks.set(filename, lock);
    this.#open.add(reference);
    this.#collected.register(handle, reference);
    handle.serialize();

    const methods = handle as unknown as Statements;
    const direct = Object.fromEntries(
      STATEMENTS.map((name) => [name, methods[name].bind(handle)]),
    ) as Statements;
    const written = new WrittenTransaction(
      {
        execNext: (sql) => new Promise((done) => direct.exec(sql, (error: Error | null) => done(!error))),
        inTurn: (action) => lock.whenFree(() => void action()),
        warn: (message) => this.#log.warn({ database: filename }, message),
      },
      clock,
    );
    this.#written.set(handle, written);
    for (const name of STATEMENTS) {
      methods[name] = (...args): Handle => {
        const run = (): void => {
          direct[name](...args);
          void written.follow(String(args[0]));
        };
        if (name === 'run' || name === 'exec') lock.writeWhenFree(args, run);
        else lock.whenFree(run);
        return handle;
      };
    }
    const close = handle.close.bind(handle);
    handle.close = (done): void => lock.whenFree(() => close(done));
    const beginTransaction: TransactionalHandle['beginTransaction'] = (done) =>
      lock.writeWhenFree([done], () => {
        lock.hold();
        direct.exec('BEGIN IMMEDIATE', (error: Error | null) => {
          if (!error)
            return runTransaction(handle, direct, lock, { clock, log: this.#log }, (begun) =>
              done(null, begun),
            );
          lock.release();
          done(error);
        });
      });
    return Object.assign(handle, { beginTransaction });
  }

  /** Resolves when the transactions that are open or waiting now have ended. */
  async settled(): Promise<void> {
    const locks = [...this.#locks.values()];
    await Promise.all(locks.map((lock) => lock.settled()));
  }

  /** Rolls back any transaction that is still open. */
  async close(): Promise<void> {
    for (const { open } of this.#locks.values()) if (!open?.reason) open?.abandon(closedError());
    const handles = [...this.#open].flatMap((reference) => reference.deref() ?? []);
    const closeSoon = async (handle: Handle): Promise<void> => {
      this.#written.get(handle)?.abandon(closedError());
      await interruptUntil(handle, new Promise((idle) => handle.wait(idle)));
      Reflect.deleteProperty(handle, 'close');
      await closeHandle(handle);
    };
    await Promise.allSettled(handles.filter((handle) => Reflect.get(handle, 'open')).map(closeSoon));
  }
}
