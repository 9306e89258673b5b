import type { Clock } from '../runtime/clock.ts';
import type { Log } from '../runtime/log.ts';
import type { Database, Queries, RunResult, SqlValue } from './database.ts';
import { closedError, TransactionLimits } from './transaction-limits.ts';
import { WrittenTransaction } from './written-transaction.ts';

interface OpenTransaction {
  readonly limits: TransactionLimits;
  abandon(reason: Error): void;
  /** Why it was given up, if it was. */
  reason?: Error;
}

/** Sends each statement through `pass`. */
function queriesThrough(
  pass: <T>(statement: (queries: Queries) => Promise<T>, sql: string) => Promise<T>,
): Queries {
  return {
    run: (sql, params) => pass((queries) => queries.run(sql, params), sql),
    get: <Row>(sql: string, params?: readonly SqlValue[]) =>
      pass((queries) => queries.get<Row>(sql, params), sql),
    all: <Row>(sql: string, params?: readonly SqlValue[]) =>
      pass((queries) => queries.all<Row>(sql, params), sql),
    exec: (sql) => pass((queries) => queries.exec(sql), sql),
  };
}

/** A database as a mod has it: no mistake in a transaction can hold it for good. */
export class GuardedDatabase implements Queries {
  readonly #database: Database;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #outer = queriesThrough((statement, sql) => this.#runOutside(statement, sql));
  #written: WrittenTransaction | undefined;
  #open: OpenTransaction | undefined;
  #isClosed = false;

  constructor(database: Database, clock: Clock, log: Log) {
    this.#database = database;
    this.#clock = clock;
    this.#log = log;
  }

  run(sql: string, params?: readonly SqlValue[]): Promise<RunResult> {
    return this.#outer.run(sql, params);
  }

  get<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row | undefined> {
    return this.#outer.get<Row>(sql, params);
  }

  all<Row>(sql: string, params?: readonly SqlValue[]): Promise<Row[]> {
    return this.#outer.all<Row>(sql, params);
  }

  exec(sql: string): Promise<void> {
    return this.#outer.exec(sql);
  }

  /** Commits when `work` resolves. Rolls back when it throws, waits for itself, or takes too long. */
  transaction<T>(work: (transaction: Queries) => Promise<T>): Promise<T> {
    return this.#inTurn((direct) => this.#database.transact(() => this.#watch(direct, work)));
  }

  /** Rolls back the transaction that is open, and refuses all that waits. */
  abandon(): void {
    this.#isClosed = true;
    this.#open?.abandon(closedError());
    this.#written?.abandon(closedError());
  }

  #runOutside<T>(statement: (queries: Queries) => Promise<T>, sql: string): Promise<T> {
    return this.#inTurn(async (direct) => {
      this.#written ??= new WrittenTransaction(
        {
          execNext: (next) =>
            direct.exec(next).then(
              () => true,
              () => false,
            ),
          inTurn: (action) => void this.#database.inTurn(action).catch(() => {}),
          warn: (message) => this.#log.warn({ database: this.#database.path }, message),
        },
        this.#clock,
      );
      let hasFailed = true;
      try {
        const result = await statement(direct);
        hasFailed = false;
        return result;
      } finally {
        await this.#written.follow(sql, hasFailed);
      }
    });
  }

  #inTurn<T>(work: (direct: Queries) => Promise<T>): Promise<T> {
    const asker = this.#open?.limits.isInside ? this.#open : undefined;
    asker?.limits.expectSelfWait();
    return this.#database.inTurn((direct) => {
      // What a transaction asked for must not outlive its rollback.
      const refusal = asker?.reason ?? (this.#isClosed ? closedError() : undefined);
      return refusal ? Promise.reject(refusal) : work(direct);
    });
  }

  async #watch<T>(direct: Queries, work: (transaction: Queries) => Promise<T>): Promise<T> {
    if (this.#isClosed) throw closedError();
    let giveUp: (reason: Error) => void;
    const abandoned = new Promise<never>((_, reject) => {
      giveUp = reject;
    });
    const abandon = (reason: Error): void => {
      this.#log.warn({ database: this.#database.path }, reason.message);
      open.reason = reason;
      giveUp(reason);
    };
    const open: OpenTransaction = { limits: new TransactionLimits(this.#clock, abandon), abandon };
    let refusal: unknown;
    const handle = queriesThrough((statement) => {
      if (refusal) return Promise.reject(refusal);
      // A handle that is kept past the commit takes its turn like any other.
      return this.#open === open ? open.limits.during(statement(direct)) : this.#inTurn(statement);
    });
    this.#open = open;
    try {
      return await Promise.race([open.limits.within(() => work(handle)), abandoned]);
    } catch (error) {
      refusal = open.reason ?? new Error('The transaction is over');
      throw error;
    } finally {
      this.#open = undefined;
      open.limits.end();
    }
  }
}
