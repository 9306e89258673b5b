import type { Timer } from '../../base/runtime/clock.ts';
import type { ViewHost } from './view.ts';

/** Nothing repeats faster, whatever a theme asks for. */
export const SHORTEST_INTERVAL_MS = 20;

/** Runs an action again and again, between a view's `start` and `stop`. */
export class Repeater {
  readonly #host: ViewHost;
  readonly #action: () => void;
  #intervalMs: number;
  #isStarted = false;
  #timer: Timer | undefined;

  /** An interval of 0 means never. */
  constructor(host: ViewHost, intervalMs: number, action: () => void) {
    this.#host = host;
    this.#intervalMs = intervalMs;
    this.#action = action;
  }

  setInterval(intervalMs: number): void {
    this.#intervalMs = intervalMs;
    this.#schedule();
  }

  start(): void {
    if (this.#isStarted) return;
    this.#isStarted = true;
    this.#schedule();
  }

  stop(): void {
    this.#isStarted = false;
    this.#schedule();
  }

  #schedule(): void {
    this.#timer?.cancel();
    if (!this.#isStarted || this.#intervalMs === 0) return;
    const delayMs = Math.max(SHORTEST_INTERVAL_MS, this.#intervalMs);
    this.#timer = this.#host.after(delayMs, () => {
      this.#schedule();
      this.#action();
    });
  }
}
