// Transactions for the `sqlite3` connections that mods open by themselves, often one for each caller.
import type { Clock } from '../runtime/clock.ts';
import { closeHandle } from './database.ts';
import type { Handle } from './driver.ts';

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

/** A mod whose caller hung up may never finish its transaction, and every other caller would wait. */
export const LONGEST_IDLE_TRANSACTION_MS = 10_000;

/**
 * Who may use one file. SQLite's own lock would do the same, but a connection that waits for it blocks one
 * of Node's four worker threads, and four of those would keep the transaction itself from finishing.
 */
class Turnstile {
  #isTaken = false;
  readonly #waiting: (() => void)[] = [];

  pass(work: () => void): void {
    if (this.#isTaken || this.#waiting.length > 0) this.#waiting.push(work);
    else work();
  }

  take(): void {
    this.#isTaken = true;
  }

  release(): void {
    this.#isTaken = false;
    while (!this.#isTaken && this.#waiting.length > 0) this.#waiting.shift()?.();
  }
}

function runTransaction(
  handle: Handle,
  direct: Statements,
  turnstile: Turnstile,
  clock: Clock,
): CallbackTransaction {
  let refusal: Error | undefined;
  const end = (sql: 'COMMIT' | 'ROLLBACK', done?: Done): void => {
    if (refusal) return void process.nextTick(() => done?.(sql === 'COMMIT' ? refusal : null));
    refusal = new Error('The transaction is over');
    timer.cancel();
    const finish = (error: Error | null): void => {
      turnstile.release();
      done?.(error);
    };
    direct.exec(sql, (error: Error | null) =>
      error ? direct.exec('ROLLBACK', () => finish(error)) : finish(null),
    );
  };
  const abandon = (): void => {
    end('ROLLBACK');
    refusal = new Error(
      `The transaction was rolled back after ${LONGEST_IDLE_TRANSACTION_MS / 1000} idle seconds`,
    );
  };
  let timer = clock.after(LONGEST_IDLE_TRANSACTION_MS, abandon);
  const statement =
    (run: Statement): Statement =>
    (...args) => {
      if (refusal) {
        const done = args.findLast((arg) => typeof arg === 'function');
        return process.nextTick(() => (done ? done(refusal) : undefined));
      }
      timer.cancel();
      timer = clock.after(LONGEST_IDLE_TRANSACTION_MS, abandon);
      return run(...args);
    };
  return Object.assign(
    Object.fromEntries(STATEMENTS.map((name) => [name, statement(direct[name])])) as Statements,
    {
      commit: (done?: Done): void => end('COMMIT', done),
      rollback: (done?: Done): void => end('ROLLBACK', done),
      serialize: (work?: () => void): void => work?.(),
      prepare: handle.prepare.bind(handle),
    },
  );
}

export class CallbackDatabases {
  readonly #turnstiles = new Map<string, Turnstile>();
  // Weak, because mods open a connection for each caller and leave closing it to the garbage collector.
  readonly #open = new Set<WeakRef<Handle>>();
  readonly #collected = new FinalizationRegistry<WeakRef<Handle>>((reference) =>
    this.#open.delete(reference),
  );

  /** Adds `beginTransaction`. While a transaction is open, every other statement on that file waits. */
  withTransactions(handle: Handle, clock: Clock): TransactionalHandle {
    if ('beginTransaction' in handle) return handle as TransactionalHandle;
    const { filename } = handle as Handle & { filename: string };
    const turnstile = this.#turnstiles.get(filename) ?? new Turnstile();
    const reference = new WeakRef(handle);
    this.#turnstiles.set(filename, turnstile);
    this.#open.add(reference);
    this.#collected.register(handle, reference);
    handle.serialize();

    const methods = handle as unknown as Statements;
    const direct = Object.fromEntries(
      STATEMENTS.map((name) => [name, methods[name].bind(handle)]),
    ) as Statements;
    for (const name of STATEMENTS) {
      methods[name] = (...args): Handle => {
        turnstile.pass(() => direct[name](...args));
        return handle;
      };
    }
    const close = handle.close.bind(handle);
    handle.close = (done): void => turnstile.pass(() => close(done));
    const beginTransaction: TransactionalHandle['beginTransaction'] = (done) =>
      turnstile.pass(() => {
        turnstile.take();
        direct.exec('BEGIN IMMEDIATE', (error: Error | null) => {
          if (error) turnstile.release();
          done(error, error ? undefined : runTransaction(handle, direct, turnstile, clock));
        });
      });
    return Object.assign(handle, { beginTransaction });
  }

  /** Closing rolls back a transaction that is still open. */
  async close(): Promise<void> {
    const handles = [...this.#open].flatMap((reference) => reference.deref() ?? []);
    for (const handle of handles) Reflect.deleteProperty(handle, 'close');
    await Promise.allSettled(handles.filter((handle) => Reflect.get(handle, 'open')).map(closeHandle));
  }
}
