import type { Clock } from '../../base/runtime/clock.ts';

export const MAX_SOURCES = 20_000;

interface Period {
  readonly endsAt: number;
  count: number;
}

/** Counts what each source does in a period that begins with its first deed. When full, it forgets the oldest. */
export class Tally {
  readonly #clock: Clock;
  readonly #periodMs: number;
  /** In the order in which they end. */
  readonly #periods = new Map<string, Period>();

  constructor(clock: Clock, periodMs: number) {
    this.#clock = clock;
    this.#periodMs = periodMs;
  }

  get size(): number {
    return this.#periods.size;
  }

  of(source: string): number {
    return this.#current(source)?.count ?? 0;
  }

  /** Gives the new count. */
  add(source: string, amount: number = 1): number {
    const period = this.#current(source) ?? this.#begin(source);
    period.count = Math.max(0, period.count + amount);
    return period.count;
  }

  forget(source: string): void {
    this.#periods.delete(source);
  }

  #current(source: string): Period | undefined {
    const period = this.#periods.get(source);
    return period && period.endsAt > this.#clock.elapsed() ? period : undefined;
  }

  #begin(source: string): Period {
    const now = this.#clock.elapsed();
    this.#periods.delete(source);
    for (const [oldest, { endsAt }] of this.#periods) {
      if (endsAt > now && this.#periods.size < MAX_SOURCES) break;
      this.#periods.delete(oldest);
    }
    const period = { endsAt: now + this.#periodMs, count: 0 };
    this.#periods.set(source, period);
    return period;
  }
}
