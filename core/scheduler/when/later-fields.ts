// The constraints that Later's reader yields, by its own short names, and what each means on a calendar.
import { LAST_YEAR } from './calendar.ts';
import { type CalendarDay, calendarDay, isLastInstance, weekdayInstance } from './calendar-day.ts';

export type FieldName = 't' | 's' | 'm' | 'h' | 'd' | 'D' | 'dy' | 'dc' | 'wm' | 'wy' | 'M' | 'Y';

export interface Field {
  readonly title: string;
  readonly min: number;
  readonly max: number;
  /** Smaller is finer. A schedule fires at the start of each period of its finest field. */
  readonly size: number;
  /** A field reads either the second of the day or the day. */
  readonly ofTime?: (second: number) => number;
  readonly ofDay?: (day: CalendarDay) => number;
  /** Later writes "last" as 0 where the last one varies. */
  readonly isLast?: (day: CalendarDay) => boolean;
  /** For periods longer than a day: whether one begins on this day. */
  readonly begins?: (day: CalendarDay) => boolean;
  /** Periods since 1970, which lets "every N" run on across the ends of months and years. */
  readonly serial?: (day: CalendarDay) => number;
  /** After "every", one of these must say when in the period, before anything finer may. */
  readonly narrowedBy?: readonly FieldName[];
}

// ISO 8601: a week belongs to the year of its Thursday.
const thursdayOf = (day: CalendarDay): CalendarDay => calendarDay(day.number + 3 - ((day.weekday + 6) % 7));

export const FIELDS: Readonly<Record<FieldName, Field>> = {
  t: { title: 'time', min: 0, max: 86_399, size: 0, ofTime: (second) => second },
  s: { title: 'second', min: 0, max: 59, size: 0, ofTime: (second) => second % 60 },
  m: { title: 'minute', min: 0, max: 59, size: 1, ofTime: (second) => Math.floor(second / 60) % 60 },
  h: { title: 'hour', min: 0, max: 23, size: 2, ofTime: (second) => Math.floor(second / 3600) },
  d: { title: 'day of the week', min: 1, max: 7, size: 3, ofDay: (day) => day.weekday + 1 },
  D: {
    title: 'day of the month',
    min: 1,
    max: 31,
    size: 3,
    ofDay: (day) => day.date,
    isLast: (day) => day.date === day.daysInMonth,
    serial: (day) => day.number,
    narrowedBy: ['t', 'h'],
  },
  dy: {
    title: 'day of the year',
    min: 1,
    max: 366,
    size: 3,
    ofDay: (day) => day.dayOfYear,
    isLast: (day) => day.dayOfYear === day.daysInYear,
  },
  dc: {
    title: 'day instance',
    min: 1,
    max: 5,
    size: 4,
    ofDay: weekdayInstance,
    isLast: isLastInstance,
    begins: (day) => day.date % 7 === 1,
  },
  wm: {
    title: 'week of the month',
    min: 1,
    max: 6,
    size: 4,
    ofDay: (day) => Math.ceil((day.date + 6 - day.weekday) / 7),
    isLast: (day) => day.date + 6 - day.weekday >= day.daysInMonth,
    begins: (day) => day.date === 1 || day.weekday === 0,
  },
  wy: {
    title: 'week of the year',
    min: 1,
    max: 53,
    size: 4,
    ofDay: (day) => Math.ceil(thursdayOf(day).dayOfYear / 7),
    isLast: (day) => thursdayOf(day).dayOfYear + 7 > thursdayOf(day).daysInYear,
    begins: (day) => day.weekday === 1,
    serial: (day) => thursdayOf(day).number / 7,
    narrowedBy: ['d'],
  },
  M: {
    title: 'month',
    min: 1,
    max: 12,
    size: 5,
    ofDay: (day) => day.month,
    begins: (day) => day.date === 1,
    serial: (day) => (day.year - 1970) * 12 + day.month - 1,
    narrowedBy: ['D', 'dc', 'wm'],
  },
  Y: {
    title: 'year',
    min: 1970,
    max: LAST_YEAR,
    size: 6,
    ofDay: (day) => day.year,
    begins: (day) => day.dayOfYear === 1,
    serial: (day) => day.year - 1970,
    narrowedBy: ['M', 'dy', 'wy'],
  },
};
