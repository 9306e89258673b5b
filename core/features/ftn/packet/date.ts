// A message's date (FTS-0001 B.1) and its offset from UTC (FTS-4008).

import { MINUTE } from '../../../base/runtime/durations.ts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH_INDEX = new Map(MONTHS.map((name, index) => [name.toLowerCase(), index]));
const DAY = String.raw`(?<day>\d\d?)`;
const MONTH = String.raw`(?<month>[a-z]{3})[a-z]*\.?`;
const YEAR = String.raw`(?<year>\d{1,4})`;
const TIME = String.raw`(?<hour>\d\d?)[:.] ?(?<minute>\d\d?)(?:[:.] ?(?<second>\d\d?))?(?: ?(?<half>[ap])m?)?`;
const ZONE = String.raw`(?: *(?<zone>z|ut|utc|gmt|[-+]\d\d:?\d\d)| +[a-z]{3,4})?`;
// A day and a month that are both numbers could be in either order, so they are read only after the year.
const FORMS = [
  // Fido's "21 Dec 26  04:58:19" and SEAdog's "Mon 21 Dec 26 04:58".
  `${DAY}[ ./-]*${MONTH}[ ,/-]*${YEAR}(?:,? +${TIME}${ZONE})?`,
  `${MONTH} +${DAY},? +${YEAR}(?:,? +${TIME}${ZONE})?`,
  `${MONTH} +${DAY} +${TIME}${ZONE} +${YEAR}`,
  String.raw`(?<year>\d{4})[-/.](?<month>\d\d?)[-/.]${DAY}(?:(?:t| +)${TIME}${ZONE})?`,
].map((form) => new RegExp(`^(?:[a-z]{3,9},? +)??${form}$`, 'i'));
const MAX_TEXT = 64;
const OFFSET = /^([-+]?)([01]?\d):?([0-5]\d)$/;
/** FidoNet is younger than this, so a smaller year of two digits is in the 2000s. */
const OLDEST_YEAR = 80;

const twoDigits = (value: number): string => String(value).padStart(2, '0');

function fullYear(year: number): number {
  if (year < OLDEST_YEAR) return 2000 + year;
  // Programs with the year 2000 fault count on: 100, 101, …
  return year < 1900 ? 1900 + year : year;
}

function partsOf(text: string): Partial<Record<string, string>> | undefined {
  const trimmed = text.length <= MAX_TEXT ? text.trim() : '';
  for (const form of FORMS) {
    const found = form.exec(trimmed);
    if (found) return found.groups;
  }
  return undefined;
}

/** Undefined for no real date. With no usable `tzutc` and no zone of its own, it is the board's local time. */
export function parseDate(text: string, tzutc?: string): number | undefined {
  const parts = partsOf(text);
  if (!parts) return undefined;
  const month = MONTH_INDEX.get(parts.month?.toLowerCase() ?? '') ?? Number(parts.month) - 1;
  const [year, day] = [fullYear(Number(parts.year)), Number(parts.day)];
  const [shown, minute, second] = [
    Number(parts.hour ?? 0),
    Number(parts.minute ?? 0),
    Number(parts.second ?? 0),
  ];
  const hour = parts.half ? (shown % 12) + (/p/i.test(parts.half) ? 12 : 0) : shown;
  const isRealDay = day >= 1 && (day <= 28 || Date.UTC(year, month, day) < Date.UTC(year, month + 1));
  if (!(month >= 0 && month < 12) || !isRealDay || shown > 23 || minute > 59 || second > 60) return undefined;

  const offset = OFFSET.exec(tzutc ?? '') ?? OFFSET.exec(parts.zone?.replace(/^[a-z]+$/i, '0000') ?? '');
  if (!offset) return new Date(year, month, day, hour, minute, second).getTime();
  const minutesEast = (Number(offset[2]) * 60 + Number(offset[3])) * (offset[1] === '-' ? -1 : 1);
  return Date.UTC(year, month, day, hour, minute, second) - minutesEast * MINUTE;
}

/** The time of day that a clock shows at `minutesEast` of UTC. */
function fidoDate(time: number, minutesEast: number): string {
  const at = new Date(time + minutesEast * MINUTE);
  const day = `${twoDigits(at.getUTCDate())} ${MONTHS[at.getUTCMonth()]} ${twoDigits(at.getUTCFullYear() % 100)}`;
  return `${day}  ${[at.getUTCHours(), at.getUTCMinutes(), at.getUTCSeconds()].map(twoDigits).join(':')}`;
}

/** The same day and time of day as Fido writes them. Undefined for no real date. */
export function respellDate(text: string): string | undefined {
  const time = parseDate(text, '0000');
  return time === undefined ? undefined : fidoDate(time, 0);
}

/** The board's local time, and the offset that was in force then. */
export function formatDate(time: number): { date: string; tzutc: string } {
  const minutesWest = Math.round(new Date(time).getTimezoneOffset());
  const minutes = Math.abs(minutesWest);
  return {
    date: fidoDate(time, -minutesWest),
    tzutc: `${minutesWest > 0 ? '-' : ''}${twoDigits(Math.floor(minutes / 60))}${twoDigits(minutes % 60)}`,
  };
}

/** The time stamp of a Via line (FTS-4009 2). */
export function formatViaTime(time: number): string {
  return `@${new Date(time).toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '.')}.UTC`;
}
