// A "wall time" here is what a zone's clocks read, counted in milliseconds as if it were UTC.
import { DAY, SECOND } from '../../base/runtime/durations.ts';
import { memoize } from '../../base/runtime/memo.ts';
import { ScheduleError } from './schedule-error.ts';

/** The offsets of one UTC day, in which the clocks change at most once. */
interface DayOffsets {
  readonly before: number;
  readonly after: number;
  readonly changeAt: number;
}

const [WINTER, SUMMER] = [Date.UTC(2030, 0, 15), Date.UTC(2030, 6, 15)];

function formatIn(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new ScheduleError(timeZone, 'is not an IANA time zone, such as "Europe/Berlin" or "UTC"');
  }
}

export class Zone {
  #name: string | undefined;
  /** None for the system's zone, which Date knows: Intl's first use costs 20 ms and 7 MiB. */
  readonly #format: Intl.DateTimeFormat | undefined;
  // Asking Intl takes microseconds, and every event asks about the same few days.
  readonly #offsetsOn = memoize(2000, (day: number) => this.#measureDay(day));

  constructor(name: string | undefined) {
    this.#name = name;
    this.#format = name === undefined ? undefined : formatIn(name);
  }

  get name(): string {
    // Intl has no name for a system zone that is set by a rule or by a file.
    this.#name ??= new Intl.DateTimeFormat('en-US').resolvedOptions().timeZone ?? 'local';
    return this.#name;
  }

  /** The same for zones whose clocks agree, whatever they are called. */
  get signature(): string {
    return `${this.offsetAt(WINTER)},${this.offsetAt(SUMMER)}`;
  }

  offsetAt(instant: number): number {
    const { before, after, changeAt } = this.#offsetsOn(Math.floor(instant / DAY));
    return instant < changeAt ? before : after;
  }

  /** The first change of the clocks after `from` and no later than `to`. */
  changeBetween(from: number, to: number): number | undefined {
    for (let day = Math.floor(from / DAY); day * DAY < to; day++) {
      const { changeAt } = this.#offsetsOn(day);
      if (changeAt > from && changeAt <= to) return changeAt;
    }
    return undefined;
  }

  /** When the clocks first reach `wall`: the end of the jump if they skip it, the first pass if it repeats. */
  instantOf(wall: number): number {
    const early = wall - this.offsetAt(wall - DAY);
    const change = this.changeBetween(wall - DAY, wall + DAY);
    if (change === undefined || early < change) return early;
    return Math.max(change, wall - this.offsetAt(change));
  }

  #measureDay(day: number): DayOffsets {
    let [low, high] = [day * DAY, (day + 1) * DAY];
    const [before, after] = [this.#measure(low), this.#measure(high)];
    if (before === after) return { before, after, changeAt: Number.POSITIVE_INFINITY };
    while (high - low > SECOND) {
      const middle = low + Math.floor((high - low) / 2 / SECOND) * SECOND;
      if (this.#measure(middle) === before) low = middle;
      else high = middle;
    }
    return { before, after, changeAt: high };
  }

  #measure(instant: number): number {
    if (!this.#format) return 0 - Math.round(new Date(instant).getTimezoneOffset() * 60) * SECOND;
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.#format.format(instant)) ?? [];
    const size = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * SECOND;
    return sign === '-' ? -size : size;
  }
}

/** The zone of that IANA name, or the system's. */
export const zoneNamed: (name: string | undefined) => Zone = memoize(
  1000,
  (name: string | undefined) => new Zone(name),
);
