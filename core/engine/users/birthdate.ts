import { isRealDay, localDay } from './calendar.ts';

const EARLIEST_BIRTHDATE = '1900-01-01';

/**
 * Turns a form's `YYYY/MM/DD` into the stored form: midnight with no zone, which both `Date` and moment
 * read as local time, so it is the same day everywhere.
 */
export function parseBirthdate(text: string): string | undefined {
  const day = /^(\d{4})[/.-]?(\d\d)[/.-]?(\d\d)$/.exec(text.trim())?.slice(1).join('-');
  return day !== undefined && isRealDay(day) ? `${day}T00:00:00.000` : undefined;
}

export function birthdateProblem(text: string, now: number): string | undefined {
  const day = parseBirthdate(text)?.slice(0, 10);
  if (day === undefined) return 'Enter a real date as YYYY/MM/DD';
  if (day < EARLIEST_BIRTHDATE) return 'Birthdate is before 1900';
  return day > localDay(now) ? 'Birthdate is in the future' : undefined;
}
