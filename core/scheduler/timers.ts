import type { Clock, Timer } from '../base/runtime/clock.ts';
import { MINUTE, SECOND } from '../base/runtime/durations.ts';
import { Heap } from './heap.ts';

// Node's timers stand still while the machine sleeps, and nothing tells a process that the clock was set.
// So no wait for a time of day is longer than this.
const MAX_WAIT_MS = MINUTE;

/** Any number of waits, for lengths of time and for readings of the clock, on one timer of `clock`. */
export class Timers implements Clock {
  /** Called when the clock is found to have been set back. */
  onSetBack: () => void = () => {};
  readonly #clock: Clock;
  readonly #byElapsed = new Heap<() => void>();
  readonly #byWall = new Heap<() => void>();
  #timer: Timer | undefined;
  #wakeAt = Number.POSITIVE_INFINITY;
  #skew: number;
  #waking = false;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#skew = clock.now() - clock.elapsed();
  }

  now(): number {
    return this.#clock.now();
  }

  elapsed(): number {
    return this.#clock.elapsed();
  }

  after(delayMs: number, action: () => void): Timer {
    return this.#add(this.#byElapsed, this.elapsed() + delayMs, delayMs, action);
  }

  /** Calls `action` once the clock reads `time` or later, however it gets there. */
  at(time: number, action: () => void): Timer {
    return this.#add(this.#byWall, time, Math.min(time - this.now(), MAX_WAIT_MS), action);
  }

  #add(heap: Heap<() => void>, key: number, delayMs: number, action: () => void): Timer {
    const node = heap.add(key, action);
    if (!this.#waking) this.#wakeWithin(delayMs);
    return {
      cancel: (): void => {
        heap.remove(node);
        if (!this.#byElapsed.first && !this.#byWall.first) this.#disarm();
      },
    };
  }

  #disarm(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
    this.#wakeAt = Number.POSITIVE_INFINITY;
  }

  #wakeWithin(delayMs: number): void {
    const wakeAt = this.elapsed() + Math.max(0, delayMs);
    if (wakeAt >= this.#wakeAt) return;
    this.#disarm();
    this.#wakeAt = wakeAt;
    this.#timer = this.#clock.after(Math.ceil(delayMs), () => this.#wake());
  }

  #wake(): void {
    this.#disarm();
    this.#waking = true;
    try {
      const [now, elapsed] = [this.now(), this.elapsed()];
      const setBack = now - elapsed < this.#skew - SECOND;
      this.#skew = now - elapsed;
      if (setBack) this.onSetBack();
      for (let act = this.#byElapsed.takeUpTo(elapsed); act; act = this.#byElapsed.takeUpTo(elapsed)) act();
      for (let act = this.#byWall.takeUpTo(now); act; act = this.#byWall.takeUpTo(now)) act();
    } finally {
      this.#waking = false;
      const [length, reading] = [this.#byElapsed.first, this.#byWall.first];
      if (reading) this.#wakeWithin(Math.min(reading.key - this.now(), MAX_WAIT_MS));
      if (length) this.#wakeWithin(length.key - this.elapsed());
    }
  }
}
