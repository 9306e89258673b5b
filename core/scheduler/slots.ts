import { Heap } from './heap.ts';

/** The limit on concurrent runs. Of those that wait, the earliest due goes first. */
export class Slots {
  readonly #waiting = new Heap<(release: () => void) => void>();
  #limit = 1;
  #taken = 0;
  #willFill = false;

  set limit(limit: number) {
    this.#limit = limit;
    this.#fillSoon();
  }

  /** Resolves with the function that gives the slot back. Calling that twice does no harm. */
  take(dueAt: number): Promise<() => void> {
    this.#fillSoon();
    return new Promise((resolve) => this.#waiting.add(dueAt, resolve));
  }

  // Not at once, so that events which fall due together are all in line before the first is chosen.
  #fillSoon(): void {
    if (this.#willFill) return;
    this.#willFill = true;
    queueMicrotask(() => {
      this.#willFill = false;
      while (this.#taken < this.#limit && this.#waiting.first) {
        this.#waiting.takeUpTo(Number.POSITIVE_INFINITY)?.(this.#claim());
      }
    });
  }

  #claim(): () => void {
    let held = true;
    this.#taken++;
    return (): void => {
      if (held) this.#taken--;
      held = false;
      this.#fillSoon();
    };
  }
}
