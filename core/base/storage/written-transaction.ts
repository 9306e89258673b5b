// A mod may write its own BEGIN. If its COMMIT never came, every later write would seem to succeed, and be lost.
import type { Clock } from '../runtime/clock.ts';
import { TransactionLimits } from './transaction-limits.ts';

const MAY_BEGIN = /\b(begin|savepoint)\b/i;

export interface WatchedConnection {
  /** Runs at once, behind the statement that was just asked for. Resolves with whether it succeeded. */
  execNext(sql: string): Promise<boolean>;
  /** Runs `action` when the connection is free. */
  inTurn(action: () => Promise<void>): void;
  warn(message: string): void;
}

/** Holds a transaction that was begun in SQL to the limits that any other has. */
export class WrittenTransaction {
  readonly #connection: WatchedConnection;
  readonly #clock: Clock;
  #limits: TransactionLimits | undefined;

  constructor(connection: WatchedConnection, clock: Clock) {
    this.#connection = connection;
    this.#clock = clock;
  }

  /** Call it after each statement of the mod's. A script that fails after its own BEGIN is rolled back at once. */
  async follow(sql: string, hasFailed = false): Promise<void> {
    if (!this.#limits && !MAY_BEGIN.test(sql)) return;
    // The driver cannot say whether one is open, but SQLite refuses to begin a second.
    if (await this.#connection.execNext('BEGIN; ROLLBACK')) return this.#forget();
    if (this.#limits) return this.#limits.touch();
    if (hasFailed) return void (await this.#connection.execNext('ROLLBACK'));
    this.#limits = new TransactionLimits(this.#clock, (reason) => this.abandon(reason));
  }

  abandon({ message }: Error): void {
    const limits = this.#limits;
    limits?.end();
    if (!limits) return;
    this.#connection.inTurn(async () => {
      if (this.#limits !== limits) return;
      this.#limits = undefined;
      if (await this.#connection.execNext('ROLLBACK'))
        this.#connection.warn(`${message}, with all that was written since its BEGIN. Its COMMIT never came`);
    });
  }

  #forget(): void {
    this.#limits?.end();
    this.#limits = undefined;
  }
}
