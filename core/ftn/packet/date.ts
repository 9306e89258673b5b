// A message's date (FTS-0001 B.1) and its offset from UTC (FTS-4008).

import { MINUTE } from '../../runtime/durations.ts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH_INDEX = new Map(MONTHS.map((name, index) => [name.toLowerCase(), index]));
// Fido's "21 Dec 26  04:58:19" and SEAdog's "Mon 21 Dec 26 04:58".
const DATE = /^ *(?:[a-z]{3},? +)?(\d\d?) +([a-z]{3}) +(\d{2,4}) +(\d\d?):(\d\d)(?::(\d\d))? *$/i;
const OFFSET = /^([-+]?)([01]\d)([0-5]\d)$/;
/** FidoNet is younger than this, so a smaller year of two digits is in the 2000s. */
const OLDEST_YEAR = 80;

const twoDigits = (value: number): string => String(value).padStart(2, '0');

function fullYear(year: number): number {
  if (year < OLDEST_YEAR) return 2000 + year;
  // Programs with the year 2000 fault count on: 100, 101, …
  return year < 1900 ? 1900 + year : year;
}

/** Undefined for no real date. Without a usable `tzutc`, the time is taken as the board's local time. */
export function parseDate(text: string, tzutc?: string): number | undefined {
  const found = DATE.exec(text);
  const month = MONTH_INDEX.get(found?.[2]?.toLowerCase() ?? '');
  if (!found || month === undefined) return undefined;
  const [year, day] = [fullYear(Number(found[3])), Number(found[1])];
  const [hour, minute, second] = [Number(found[4]), Number(found[5]), Number(found[6] ?? 0)];
  const isRealDay = day >= 1 && (day <= 28 || Date.UTC(year, month, day) < Date.UTC(year, month + 1));
  if (!isRealDay || hour > 23 || minute > 59 || second > 60) return undefined;

  const offset = OFFSET.exec(tzutc ?? '');
  if (!offset) return new Date(year, month, day, hour, minute, second).getTime();
  const minutesEast = (Number(offset[2]) * 60 + Number(offset[3])) * (offset[1] === '-' ? -1 : 1);
  return Date.UTC(year, month, day, hour, minute, second) - minutesEast * MINUTE;
}

/** The board's local time, and the offset that was in force then. */
export function formatDate(time: number): { date: string; tzutc: string } {
  const at = new Date(time);
  const day = `${twoDigits(at.getDate())} ${MONTHS[at.getMonth()]} ${twoDigits(at.getFullYear() % 100)}`;
  const clock = [at.getHours(), at.getMinutes(), at.getSeconds()].map(twoDigits).join(':');
  const minutesWest = Math.round(at.getTimezoneOffset());
  const minutes = Math.abs(minutesWest);
  return {
    date: `${day}  ${clock}`,
    tzutc: `${minutesWest > 0 ? '-' : ''}${twoDigits(Math.floor(minutes / 60))}${twoDigits(minutes % 60)}`,
  };
}

/** The time stamp of a Via line (FTS-4009 2). */
export function formatViaTime(time: number): string {
  return `@${new Date(time).toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '.')}.UTC`;
}
