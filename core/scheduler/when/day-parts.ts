// "nightly", "every night at 3am", "every Monday evening at 7": put into words that name days and times.
import { ScheduleError } from './schedule-error.ts';

const DAY_PART = /\b(night|morning|afternoon|evening)(?:s|ly)?\b/;
const PART = '(?:night|morning|afternoon|evening)s?';
/** An hour with no am or pm. One with a leading zero is on the 24-hour clock. */
const BARE_TIME = /(?<=(?:\bat|\band|,) )(\d\d?)(:\d\d)?(?![\w:]| ?[ap]m\b)/g;

const AM = /\b(?!12)\d\d?(?::\d\d)? ?am\b/;
const CONTRARY_TIMES: Readonly<Record<string, RegExp>> = {
  morning: /\b\d\d?(?::\d\d)? ?pm\b/,
  afternoon: AM,
  evening: AM,
};

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/\b(?:nightly|once (?:a|per|each) night)\b/, 'every day'],
  [new RegExp(`(?<=day|weekend)(s?) ${PART}\\b`), '$1'],
  [new RegExp(`\\b(every (?:\\w+ )?)${PART}\\b`), '$1day'],
  [new RegExp(`\\b(?:at|in the) ${PART}\\b`), 'every day'],
];

function clockTime(part: string, written: string, minutes: string): string {
  const hour = Number(written);
  if (hour > 12 || written.startsWith('0')) return written + minutes;
  const isEarly = part === 'morning' || (part === 'night' && (hour < 6 || hour === 12));
  return `${hour}${minutes} ${isEarly ? 'am' : 'pm'}`;
}

/** `text` is in lower case, with single spaces. Text that names no part of the day comes back as it is. */
export function withoutDayParts(text: string): string {
  const spelt = text
    .replace(/\bweeknight(s?)\b/, 'weekday night$1')
    .replace(/^weekday nights?\b/, 'every weekday night');
  const [word, part] = DAY_PART.exec(spelt) ?? [];
  if (!word || !part) return text;
  const contrary = CONTRARY_TIMES[part]?.exec(spelt)?.[0];
  if (contrary) throw new ScheduleError(contrary, `is not in the ${part}`);
  const timed = spelt
    .replace(/\beach(?! month)\b/, 'every')
    .replace(BARE_TIME, (_, hour: string, minutes = ':00') => clockTime(part, hour, minutes));
  const days = REWORDINGS.reduce(
    (result, [from, to]) => result.replace(from, to),
    timed.replace('once every', 'every'),
  );
  if (/\d:\d|\d ?[ap]m\b|\b(?:noon|midnight)\b/.test(days)) return days;
  // Midnight begins a day, so it is not what anyone means by "Monday night".
  if (part === 'night' && !/(?:day|weekend)s? night/.test(spelt)) return `at 0:00 ${days}`;
  throw new ScheduleError(word, 'needs a time to go with it, such as "at 11pm" or "at 6am"');
}
