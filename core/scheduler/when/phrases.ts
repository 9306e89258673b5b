// Lengths of time in words: "90 minutes", "every other day", "3 times per week".
import { DAY, HOUR, MINUTE, SECOND } from '../../base/runtime/durations.ts';
import { counted } from '../../base/text/plural.ts';
import { ScheduleError } from './schedule-error.ts';

const WEEK = 7 * DAY;
export const MONTH: number = 4 * WEEK;
const YEAR = 12 * MONTH;
const MAX_MS = 1000 * YEAR;

/** Largest first: the name, the length, and other spellings. */
const UNITS: readonly (readonly [string, number, ...string[]])[] = [
  ['year', YEAR, 'yearly', 'annually'],
  ['month', MONTH, 'monthly'],
  ['week', WEEK, 'weekly', 'w'],
  ['day', DAY, 'daily', 'd'],
  ['hour', HOUR, 'hourly', 'h', 'hr', 'hrs'],
  ['minute', MINUTE, 'm', 'min', 'mins'],
  ['second', SECOND, 's', 'sec', 'secs'],
  ['millisecond', 1, 'ms'],
];

const UNIT_LENGTHS = new Map(
  UNITS.flatMap(([name, ms, ...others]) => [name, `${name}s`, ...others].map((word) => [word, ms] as const)),
);

export const NUMBER_WORDS: readonly string[] = 'one two three four five six seven eight nine ten'.split(' ');
const PER: readonly (string | undefined)[] = ['per', 'a', 'an', 'each'];

function numberOf(word: string | undefined = ''): number | undefined {
  if (NUMBER_WORDS.includes(word)) return NUMBER_WORDS.indexOf(word) + 1;
  if (!/^\d+(\.\d+)?$/.test(word)) return undefined;
  if (Number(word) === 0) throw new ScheduleError(word, 'must be more than zero');
  return Number(word);
}

/** Reads `words` from `at` to their end. */
function lengthOf(words: readonly string[], at: number): number {
  const [word, second] = [words[at], words[at + 1]];
  if (word === undefined) {
    throw new ScheduleError(words[at - 1] ?? '', 'needs a length of time after it, such as "5 minutes"');
  }
  const rest = (skipped: number): number => lengthOf(words, at + skipped);
  const shared = (times: number, skipped: number): number => {
    const whole = rest(PER.includes(words[at + skipped]) ? skipped + 1 : skipped);
    const seconds = Math.floor(whole / times / SECOND);
    if (seconds === 0) throw new ScheduleError(word, 'would leave less than a second between runs');
    return seconds * SECOND;
  };

  if (word === 'every') return second === 'other' ? 2 * rest(2) : rest(1);
  if (word === 'once') return shared(1, 1);
  if (word === 'twice') return shared(2, 1);

  const number = numberOf(word);
  if (number === undefined) {
    const unit = UNIT_LENGTHS.get(word);
    if (unit !== undefined && second === undefined) return unit;
    throw new ScheduleError((unit === undefined ? word : second) ?? word, 'is not part of a length of time');
  }
  if (second === undefined) return number * SECOND;
  if (second === 'times' || second === 'time') return shared(number, 2);
  const unit = UNIT_LENGTHS.get(second);
  if (unit === undefined) throw new ScheduleError(second, 'is not a unit of time, such as "minutes"');
  if (words.length === at + 2) return number * unit;

  // "1 hour and 30 minutes". Only a smaller unit may follow, so that no stray number passes as seconds.
  const next = words[at + 2] === 'and' ? 3 : 2;
  if (numberOf(words[at + next]) && (UNIT_LENGTHS.get(words[at + next + 1] ?? '') ?? unit) < unit) {
    return number * unit + rest(next);
  }
  throw new ScheduleError(words[at + next] ?? 'and', 'is not part of a length of time');
}

function wordsOf(text: string): string[] {
  return text.split(/\s+/).flatMap((word) => {
    const [, number = '', unit = ''] = /^([\d.]+)([a-z]+)$/.exec(word) ?? [];
    return UNIT_LENGTHS.has(unit) ? [number, unit] : [word];
  });
}

/** The lengths of the units that a lower-case phrase names. */
export function unitsIn(phrase: string): number[] {
  return wordsOf(phrase).flatMap((word) => UNIT_LENGTHS.get(word) ?? []);
}

/** The milliseconds that a phrase stands for. A bare number is seconds. */
export function parseLength(phrase: string | number): number {
  const text = String(phrase).trim().toLowerCase();
  const ms = Math.round(lengthOf(wordsOf(text), 0));
  if (ms < 1) throw new ScheduleError(text, 'is shorter than a millisecond');
  if (ms > MAX_MS) throw new ScheduleError(text, 'is longer than 1000 years');
  return ms;
}

/** A length in its largest whole unit, rounded down: 27,182 seconds is "7 hours". */
export function roughLength(ms: number): string {
  const [name, length] = UNITS.find(([, unit]) => ms >= unit) ?? ['second', SECOND];
  const count = Math.floor(ms / length);
  return counted(count, name);
}
