// The values of `schedule` and `interval`.
import { memoize } from '../../base/runtime/memo.ts';
import { Calendar } from './calendar.ts';
import { looksLikeCron, parseCron } from './cron.ts';
import { withoutDayParts } from './day-parts.ts';
import { parseLaterText } from './later-text.ts';
import { calendarOfMonths } from './months.ts';
import { parseLength } from './phrases.ts';
import { ScheduleError } from './schedule-error.ts';
import type { Zone } from './zone.ts';

export type Cadence =
  /** Readings of the clock. `ms` is there when they were given as a length of time, and is that length as an interval. */
  | { readonly kind: 'calendar'; readonly calendar: Calendar; readonly ms?: number }
  /** Counted from the last due time, from the last start, or from the last finish. */
  | { readonly kind: 'steady' | 'sinceStart' | 'sinceFinish'; readonly ms: number }
  | { readonly kind: 'never'; readonly ms?: undefined };

export interface ScheduleText {
  readonly cadence: Cadence | undefined;
  readonly watches: readonly string[];
}

export const NEVER: Cadence = { kind: 'never' };
const MAX_TEXT_LENGTH = 500;

/** The time that follows a run at `instant`. */
export function timeAfter(cadence: Cadence, zone: Zone, instant: number): number | undefined {
  if (cadence.kind === 'never') return undefined;
  return cadence.kind === 'calendar' ? cadence.calendar.next(instant, zone) : instant + cadence.ms;
}

function tidy(text: string): string {
  if (text.length > MAX_TEXT_LENGTH) {
    throw new ScheduleError(`${text.slice(0, 20)}...`, `is longer than ${MAX_TEXT_LENGTH} characters`);
  }
  const tidied = text.trim().toLowerCase().replace(/\s+/g, ' ');
  if (tidied === '') throw new ScheduleError('', 'is empty');
  return tidied;
}

function readInterval(text: string): Cadence {
  if (text === 'never') return NEVER;
  if (text === 'always') return { kind: 'sinceFinish', ms: 0 };
  const [, beforeFinish] = /^(.+) after (?:finish|finishing|it finishes)$/.exec(text) ?? [];
  return { kind: beforeFinish ? 'sinceFinish' : 'sinceStart', ms: parseLength(beforeFinish ?? text) };
}

function readCalendar(text: string): Calendar {
  const calendar = looksLikeCron(text) ? parseCron(text) : parseLaterText(text);
  if (!calendar.everComes()) throw new ScheduleError(text, 'never comes');
  return calendar;
}

function attempt<T>(read: (text: string) => T, text: string): T | ScheduleError {
  try {
    return read(text);
  } catch (error) {
    if (error instanceof ScheduleError) return error;
    throw error;
  }
}

const CALENDAR_WORD = /(^| )(at|on|of|in|before|between|except|also|starting)( |$)|^after |\d:\d|[*@]/;

/** Of two readings that failed, the one that got further knows the word at fault. */
function furthest(text: string, asLength: ScheduleError, asCalendar: ScheduleError): ScheduleError {
  return text.indexOf(asCalendar.word) > text.indexOf(asLength.word) ? asCalendar : asLength;
}

const SYNONYMS: readonly (readonly [RegExp, string])[] = [
  [/^each /, 'every '],
  [/\b([ap])\.m\b\.?/g, '$1m'],
  [/\b(?:quarterly|every quarter(?= at |$))/, 'every 3 months'],
  [/\b(?:fortnightly|every fortnight)\b/, 'every 2 weeks'],
  [/^(?=(?:midnight|noon)$)/, 'at '],
  [/^(?:monthly|every (?:1 )?month)(?= at [^ ]+(?: [ap]m)?$)/, 'on the first day of the month'],
];

const readSchedule = memoize(20_000, (written: string): Cadence => {
  const text = withoutDayParts(SYNONYMS.reduce((result, [from, to]) => result.replace(from, to), written));
  if (CALENDAR_WORD.test(text) || looksLikeCron(text))
    return { kind: 'calendar', calendar: readCalendar(text) };
  const interval = attempt(readInterval, text);
  if (interval instanceof ScheduleError) {
    const calendar = attempt(readCalendar, text);
    if (calendar instanceof ScheduleError) throw furthest(text, interval, calendar);
    return { kind: 'calendar', calendar };
  }
  if (interval.kind !== 'sinceStart') return interval;
  const calendar = calendarOfMonths(text, interval.ms) ?? Calendar.every(interval.ms);
  return calendar ? { kind: 'calendar', calendar, ms: interval.ms } : { kind: 'steady', ms: interval.ms };
});

export function parseSchedule(text: string): ScheduleText {
  // The lookbehind keeps a long run of spaces from being read again from each of them.
  const [times = '', ...watches] = text.trim().split(/(?:^|(?<!\s)\s+or\s+)@watch:/i);
  if (watches.some((path) => path.trim() === '' || path.includes('\0'))) {
    throw new ScheduleError('@watch:', 'needs the path of a file after it');
  }
  if (/@watch/i.test(times)) throw new ScheduleError('@watch', 'is written "... or @watch:path"');
  const trailing = watches.map((path) => /\sor\s+((?:every|at|on)\s.*)/i.exec(path)?.[1]).find(Boolean);
  if (trailing) throw new ScheduleError(trailing, 'must come before "or @watch:"');
  return {
    cadence: times === '' && watches.length > 0 ? undefined : readSchedule(tidy(times)),
    watches: watches.map((path) => path.trim()),
  };
}

export function parseInterval(value: string | number): Cadence {
  const text = tidy(String(value));
  const interval = attempt(readInterval, text);
  if (!(interval instanceof ScheduleError)) return interval;
  if (attempt(parseSchedule, text) instanceof ScheduleError) throw interval;
  throw new ScheduleError(interval.word, 'belongs in "schedule": an interval is only a length of time');
}
