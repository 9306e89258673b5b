import { DAY } from '../../base/runtime/durations.ts';
import { memoize } from '../../base/runtime/memo.ts';

/** Everything that a schedule can ask about a date. */
export interface CalendarDay {
  /** Days since 1 January 1970. */
  readonly number: number;
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly date: number;
  /** Sunday is 0. */
  readonly weekday: number;
  readonly daysInMonth: number;
  readonly dayOfYear: number;
  readonly daysInYear: number;
}

export const WEEKDAY_NAMES: readonly string[] = 'sun mon tue wed thu fri sat'.split(' ');
export const MONTH_NAMES: readonly string[] = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

export const calendarDay: (number: number) => CalendarDay = memoize(4000, (number: number) => {
  const midnight = new Date(number * DAY);
  const [year, month] = [midnight.getUTCFullYear(), midnight.getUTCMonth() + 1];
  const newYear = Date.UTC(year, 0) / DAY;
  return {
    number,
    year,
    month,
    date: midnight.getUTCDate(),
    weekday: midnight.getUTCDay(),
    daysInMonth: (Date.UTC(year, month) - Date.UTC(year, month - 1)) / DAY,
    dayOfYear: number - newYear + 1,
    daysInYear: Date.UTC(year + 1, 0) / DAY - newYear,
  };
});

/** 2 on the second Monday of a month, and on its second Friday. */
export const weekdayInstance = (day: CalendarDay): number => Math.ceil(day.date / 7);

export const isLastInstance = (day: CalendarDay): boolean => day.date + 7 > day.daysInMonth;

/** The whole numbers from `first` to `last`. */
export function numbersFrom(first: number, last: number, step = 1): number[] {
  const numbers: number[] = [];
  for (let number = first; number <= last; number += step) numbers.push(number);
  return numbers;
}
