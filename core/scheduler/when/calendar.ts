import { DAY, HOUR, SECOND } from '../../base/runtime/durations.ts';
import { type CalendarDay, calendarDay, numbersFrom } from './calendar-day.ts';
import type { Zone } from './zone.ts';

/** Times of day, on some days. */
export interface Rule {
  onDay(day: CalendarDay): boolean;
  /** Each list is in rising order, and every combination of the three is a time. */
  readonly hours: readonly number[];
  readonly minutes: readonly number[];
  readonly seconds: readonly number[];
  /** Narrows those combinations. It is given the second of the day. */
  atTime(second: number): boolean;
}

export type Exception = Pick<Rule, 'onDay' | 'atTime'>;

export const EVERY_HOUR: readonly number[] = numbersFrom(0, 23);
export const EVERY_SIXTIETH: readonly number[] = numbersFrom(0, 59);
export const LAST_YEAR = 2199;
const LAST_DAY = Date.UTC(LAST_YEAR, 11, 31) / DAY;

function firstTimeOf(rule: Rule, exceptions: readonly Exception[], from: number): number | undefined {
  for (const hour of rule.hours) {
    if ((hour + 1) * 3600 <= from) continue;
    for (const minute of rule.minutes) {
      const base = hour * 3600 + minute * 60;
      if (base + 60 <= from) continue;
      for (const second of rule.seconds) {
        const time = base + second;
        if (time >= from && rule.atTime(time) && !exceptions.some((each) => each.atTime(time))) return time;
      }
    }
  }
  return undefined;
}

/** Readings of the clock, in no zone of their own. */
export class Calendar {
  readonly #rules: readonly Rule[];
  readonly #exceptions: readonly Exception[];
  /** A rule for every hour states a pace, which goes on through a clock change. Others state times. */
  readonly #paced: readonly Rule[];
  readonly #timed: readonly Rule[];

  constructor(rules: readonly Rule[], exceptions: readonly Exception[] = []) {
    this.#rules = rules;
    this.#exceptions = exceptions;
    const isPaced = (rule: Rule): boolean =>
      rule.hours.length === 24 &&
      rule.hours.every((hour) => Math.floor((firstTimeOf(rule, [], hour * 3600) ?? -1) / 3600) === hour);
    this.#paced = rules.filter(isPaced);
    this.#timed = rules.filter((rule) => !this.#paced.includes(rule));
  }

  /** Every `ms` counted from midnight, for a length that divides the hour or is hours that divide the day. */
  static every(ms: number): Calendar | undefined {
    if (ms % SECOND !== 0 || !(HOUR % ms === 0 || (ms % HOUR === 0 && DAY % ms === 0))) return undefined;
    const step = ms / SECOND;
    return new Calendar([
      {
        onDay: (): boolean => true,
        hours: EVERY_HOUR,
        minutes: step % 3600 === 0 ? [0] : EVERY_SIXTIETH,
        seconds: step % 60 === 0 ? [0] : EVERY_SIXTIETH,
        atTime: (second: number): boolean => second % step === 0,
      },
    ]);
  }

  /** False for the 30th of February, or for a rule that its exceptions cancel. */
  everComes(): boolean {
    return this.#firstWall(this.#rules, 0) !== undefined;
  }

  /** The first instant after `instant` that is due in `zone`. */
  next(instant: number, zone: Zone): number | undefined {
    const from = (Math.floor(instant / SECOND) + 1) * SECOND;
    const [paced, timed] = [this.#nextPaced(from, zone), this.#nextTimed(from, zone)];
    return paced === undefined || timed === undefined ? (paced ?? timed) : Math.min(paced, timed);
  }

  #nextTimed(from: number, zone: Zone): number | undefined {
    // The offset of a second ago, so that times in a jump that ends right now are seen.
    let wall = this.#firstWall(this.#timed, from + zone.offsetAt(from - SECOND));
    while (wall !== undefined && zone.instantOf(wall) < from)
      wall = this.#firstWall(this.#timed, wall + SECOND);
    return wall === undefined ? undefined : zone.instantOf(wall);
  }

  #nextPaced(from: number, zone: Zone): number | undefined {
    const offset = zone.offsetAt(from);
    const wall = this.#firstWall(this.#paced, from + offset);
    if (wall === undefined) return undefined;
    const instant = wall - offset;
    const resume = instant - from > 2 * DAY ? instant - DAY : zone.changeBetween(from, instant);
    return resume === undefined ? instant : this.#nextPaced(resume, zone);
  }

  #firstWall(rules: readonly Rule[], wall: number): number | undefined {
    if (rules.length === 0) return undefined;
    // Combinations of a rule and exceptions that leave no time in a whole day are searched only once.
    let barren: Set<string> | undefined;
    const firstDay = Math.floor(wall / DAY);
    for (let number = firstDay; number <= LAST_DAY; number++) {
      const day = calendarDay(number);
      const from = number === firstDay ? (wall - number * DAY) / SECOND : 0;
      let first = Number.POSITIVE_INFINITY;
      for (const rule of rules) {
        if (!rule.onDay(day)) continue;
        const exceptions = this.#exceptions.filter((each) => each.onDay(day));
        const key = (): string =>
          `${rules.indexOf(rule)}:${exceptions.map((each) => this.#exceptions.indexOf(each))}`;
        if (barren?.has(key())) continue;
        const time = firstTimeOf(rule, exceptions, from);
        if (time !== undefined) first = Math.min(first, time);
        else if (from === 0) barren = (barren ?? new Set<string>()).add(key());
      }
      if (Number.isFinite(first)) return number * DAY + first * SECOND;
    }
    return undefined;
  }
}
