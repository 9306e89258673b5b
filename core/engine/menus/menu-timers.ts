import type { Clock, Timer } from '../../base/runtime/clock.ts';

interface Entry {
  state: 'running' | 'paused' | 'overdue';
  timer: Timer;
  readonly fire: () => void;
}

/** A pause mostly ends in a move to another menu, and what is overdue should not draw just before that. */
const OVERDUE_DELAY_MS = 100;

/** The timers of one visit, which pause and end together. */
export class MenuTimers {
  readonly #clock: Clock;
  readonly #entries = new Set<Entry>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get size(): number {
    return this.#entries.size;
  }

  after(delayMs: number, action: () => void): Timer {
    const fire = (): void => {
      if (entry.state === 'paused') entry.state = 'overdue';
      else if (this.#entries.delete(entry)) action();
    };
    const entry: Entry = { state: 'running', timer: this.#clock.after(delayMs, fire), fire };
    this.#entries.add(entry);
    return {
      cancel: (): void => {
        this.#entries.delete(entry);
        entry.timer.cancel();
      },
    };
  }

  /** Those that are set by now do not fire until `resume`. Later ones do. */
  pause(): void {
    for (const entry of this.#entries) if (entry.state === 'running') entry.state = 'paused';
  }

  resume(): void {
    for (const entry of this.#entries) {
      if (entry.state === 'overdue') entry.timer = this.#clock.after(OVERDUE_DELAY_MS, entry.fire);
      entry.state = 'running';
    }
  }

  cancelAll(): void {
    for (const { timer } of this.#entries) timer.cancel();
    this.#entries.clear();
  }
}
