// While a mod's transaction is open, every other caller's work on that database waits. So each has limits.
import { AsyncLocalStorage } from 'node:async_hooks';
import { type Clock, systemClock, type Timer } from '../runtime/clock.ts';

const MAX_IDLE_MS = 10_000;
const MAX_MS = 30_000;
/** For one that has asked for work which cannot begin until it ends, and now does nothing. */
const MAX_SELF_WAIT_MS = 1000;

const rolledBack = (why: string): Error => new Error(`The transaction was rolled back ${why}`);

export const closedError = (): Error => rolledBack('because the board is stopping');

/** Watches one transaction, and calls `abandon` when it passes a limit. */
export class TransactionLimits {
  readonly #clock: Clock;
  readonly #abandon: (reason: Error) => void;
  readonly #inside = new AsyncLocalStorage<boolean>();
  readonly #whole: Timer;
  #idle: Timer[] = [];
  #statements = 0;
  #mayWaitForItself = false;
  #hasEnded = false;

  constructor(clock: Clock, abandon: (reason: Error) => void) {
    this.#clock = clock;
    this.#abandon = abandon;
    this.#whole = clock.after(MAX_MS, () => abandon(rolledBack(`after ${MAX_MS / 1000} seconds`)));
    this.touch();
  }

  /** Whether the code that runs now was started by the transaction's own. */
  get isInside(): boolean {
    return this.#inside.getStore() === true;
  }

  within<T>(action: () => T): T {
    return this.#hasEnded ? action() : this.#inside.run(true, action);
  }

  /** It is not idle while `statement` runs. */
  during<T>(statement: Promise<T>): Promise<T> {
    this.#statements++;
    this.touch();
    return statement.finally(() => {
      this.#statements--;
      this.touch();
    });
  }

  /** It has asked for work that waits until it ends. That is harmless unless it waits for that work in turn. */
  expectSelfWait(): void {
    this.#mayWaitForItself = true;
    this.touch();
  }

  /** Starts the idle time again. */
  touch(): void {
    for (const timer of this.#idle.splice(0)) timer.cancel();
    if (this.#hasEnded || this.#statements > 0) return;
    const selfWait = (): void =>
      this.#abandon(
        rolledBack(
          'because it waited for itself. Inside a transaction, use only the handle that it gives you, and begin no other',
        ),
      );
    const idle = (): void => this.#abandon(rolledBack(`after ${MAX_IDLE_MS / 1000} idle seconds`));
    this.#idle = [this.#clock.after(MAX_IDLE_MS, idle)];
    // By the system's clock, so that a mod's test shows the mistake without being told to let time pass.
    if (this.#mayWaitForItself) this.#idle.push(systemClock.after(MAX_SELF_WAIT_MS, selfWait));
  }

  end(): void {
    this.#hasEnded = true;
    this.#whole.cancel();
    this.touch();
    // While it is enabled, every promise of the process costs more.
    this.#inside.disable();
  }
}
