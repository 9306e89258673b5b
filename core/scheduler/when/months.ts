// In `schedule`, a length that is given in months or years keeps to the calendar, as it does in Later.
import { DAY } from '../../base/runtime/durations.ts';
import { Calendar } from './calendar.ts';
import type { CalendarDay } from './calendar-day.ts';
import { FIELDS } from './later-fields.ts';
import { MONTH, unitsIn } from './phrases.ts';

const DAYS_IN_EVERY_MONTH = MONTH / DAY;

const midnights = (onDay: (day: CalendarDay) => boolean): Calendar =>
  new Calendar([{ onDay, hours: [0], minutes: [0], seconds: [0], atTime: (): boolean => true }]);

/** `ms` is the length of `phrase` as an interval. Undefined if no days of the calendar answer to it. */
export function calendarOfMonths(phrase: string, ms: number): Calendar | undefined {
  const units = unitsIn(phrase);
  if (units.length === 0 || units.some((unit) => unit < MONTH)) return undefined;
  if (ms % MONTH === 0)
    return midnights((day) => day.date === 1 && (FIELDS.M.serial?.(day) ?? 0) % (ms / MONTH) === 0);
  // "twice a month". A share is rounded down to a second, so it need not go into the month exactly.
  const times = Math.floor(MONTH / ms);
  if (times < 2 || times > DAYS_IN_EVERY_MONTH || MONTH - times * ms >= times * 1000) return undefined;
  const dates = Array.from(
    { length: times },
    (_, index) => 1 + Math.floor((index * DAYS_IN_EVERY_MONTH) / times),
  );
  return midnights((day) => dates.includes(day.date));
}
