import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock, Timer } from './clock.ts';

interface PendingTimer {
  readonly dueAt: number;
  readonly action: () => void;
}

/** A clock that moves only when told to. */
export class FakeClock implements Clock {
  #wallOffset: number;
  #elapsed = 0;
  readonly #timers = new Set<PendingTimer>();

  constructor(start: number | string = '2030-01-01T12:00:00Z') {
    this.#wallOffset = new Date(start).getTime();
  }

  get pendingTimers(): number {
    return this.#timers.size;
  }

  now(): number {
    return this.#wallOffset + this.#elapsed;
  }

  elapsed(): number {
    return this.#elapsed;
  }

  after(delayMs: number, action: () => void): Timer {
    const timer: PendingTimer = { dueAt: this.#elapsed + Math.max(0, delayMs), action };
    this.#timers.add(timer);
    return { cancel: (): void => void this.#timers.delete(timer) };
  }

  /** Lets time pass, firing timers in order. `settle` waits for the work that each one starts. */
  async advance(ms: number, settle: () => Promise<unknown> = nextTurn): Promise<void> {
    const end = this.#elapsed + ms;
    for (let timer = this.#firstDue(end); timer; timer = this.#firstDue(end)) {
      this.#timers.delete(timer);
      this.#elapsed = Math.max(this.#elapsed, timer.dueAt);
      timer.action();
      await settle();
    }
    this.#elapsed = Math.max(this.#elapsed, end);
  }

  /** Moves wall time alone, as a clock correction or a suspended machine does. */
  jump(ms: number): void {
    this.#wallOffset += ms;
  }

  #firstDue(limit: number): PendingTimer | undefined {
    let first: PendingTimer | undefined;
    for (const timer of this.#timers) {
      if (timer.dueAt <= limit && (!first || timer.dueAt < first.dueAt)) first = timer;
    }
    return first;
  }
}
