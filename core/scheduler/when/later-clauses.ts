// Later reads the text one clause at a time, so that whatever it would drop or misread can be named.
import { createRequire } from 'node:module';
import { memoize } from '../../base/runtime/memo.ts';
import { MONTH_NAMES, numbersFrom, WEEKDAY_NAMES } from './calendar-day.ts';
import { FIELDS, type FieldName } from './later-fields.ts';
import { NUMBER_WORDS } from './phrases.ts';
import { ScheduleError } from './schedule-error.ts';

export interface Clause {
  readonly text: string;
  readonly field: FieldName;
  readonly kind: 'on' | 'every' | 'after' | 'before';
  readonly values: readonly number[];
  /** In place of `values`: every this many periods, counted from 1970. */
  readonly stride?: number;
}

interface Later {
  readonly parse: { text(text: string): { schedules: Record<string, number[]>[]; error: number } };
}

// Only its reader is used, which knows no time zone.
const loadLater = (): Later => createRequire(import.meta.url)('@breejs/later') as Later;
let later: Later | undefined;

const WEEKDAY = '(?:sun|mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?)(?:day)?';
const MONTH =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)';
const TIME = '\\d+:\\d\\d(?: ?[ap]m)?';
const THROUGH = ' ?(?:-|to|through) ?';
const pattern = (source: string): RegExp => new RegExp(`\\b${source}\\b`, 'g');

/** Later reads "fri-mon" as no days at all. */
function spellOut(names: readonly string[], from: string, to: string): string {
  const [first, last] = [names.indexOf(from.slice(0, 3)), names.indexOf(to.slice(0, 3))];
  const indexes = numbersFrom(first, last < first ? last + names.length : last);
  return indexes.map((index) => names[index % names.length]).join(',');
}

/** Plain English that Later lacks, put into its words. */
const REWORDINGS: readonly (readonly [RegExp, (...match: string[]) => string])[] = [
  [/@ ?/g, () => 'at '],
  [pattern('noon'), () => '12:00'],
  [pattern('midnight'), () => '0:00'],
  [pattern('(?<![:.])(\\d\\d?) ?([ap]m)'), (_, hour, half) => `${hour}:00 ${half}`],
  [pattern(`between (${TIME}) and (${TIME})`), (_, from, to) => `after ${from} before ${to}`],
  [pattern('(hour|dai|week|month|year)ly'), (_, unit) => `every ${unit === 'dai' ? 'day' : unit}`],
  [pattern(`every (${NUMBER_WORDS.join('|')})`), (_, word = '') => `every ${NUMBER_WORDS.indexOf(word) + 1}`],
  [pattern('every other(?= (sec|min|hour|day|week\\b|month|year))'), () => 'every 2'],
  [pattern('of (?:every|each) month'), () => 'of the month'],
  [pattern('every (second|minute|hour|day|week|month|year)'), (_, unit) => `every 1 ${unit}`],
  [pattern('(?:on|every) (weekday|weekend)s?'), (_, days) => `every ${days}`],
  [pattern(`(${WEEKDAY})(?<=day)s`), (_, day = '') => day],
  [pattern(`every (${WEEKDAY})`), (_, day) => `on ${day}`],
  [
    pattern(`on the (first|last|\\d(?:st|nd|rd|th)) (${WEEKDAY})(?: of the month)?`),
    (_, which, day) => `on ${day} on the ${which} day instance`,
  ],
  [pattern('(on the \\d+(?:st|nd|rd|th))(?=$| (?:at|of) )'), (_, start) => `${start} day`],
  [
    pattern(`(${WEEKDAY})${THROUGH}(${WEEKDAY})`),
    (_, from = '', to = '') => spellOut(WEEKDAY_NAMES, from, to),
  ],
  [pattern(`(${MONTH})${THROUGH}(${MONTH})`), (_, from = '', to = '') => spellOut(MONTH_NAMES, from, to)],
  [pattern(`in (${MONTH})`), (_, month) => `of ${month}`],
  [pattern('(jun|jul|sep)'), (_, month) => (month === 'jun' ? 'june' : month === 'jul' ? 'july' : 'sept')],
];

const CLAUSE_START =
  /(?<!start(?:ing)? )(?=\b(?:every|after|before|on|of(?! the )|in|at|also|except)\b)|(?<=\b(?:also|except) )/;

/** Cuts lower-case text into clauses, with "also" and "except" as items of their own. */
export function splitClauses(text: string): string[] {
  const reworded = REWORDINGS.reduce((result, [from, to]) => result.replace(from, to), text);
  // Every clause but the last still ends in a space, so a dangling "and" stays and is refused.
  return reworded.split(CLAUSE_START).map((clause) => clause.replace(/(?<=\S)(,? and| ?,) $/, '').trim());
}

function askLater(text: string): [string, number[]] {
  later ??= loadLater();
  // It throws where "starting" or "between" follows no period, so what comes before them is tried first.
  const [, head] = /^(every.*?) (?:start|between)/.exec(text) ?? [];
  if (head) askLater(head);
  const { schedules, error } = later.parse.text(text);
  const constraint = Object.entries(schedules[0] ?? {})[0];
  if (error < 0 && constraint) return constraint;
  const word = /[^ ,]+/.exec(text.slice(Math.max(0, error)))?.[0];
  if (word) throw new ScheduleError(word, 'is not understood at that place in a schedule');
  throw new ScheduleError(text.split(' ').at(-1) ?? text, 'needs something after it');
}

/** Later counts "every N" afresh in each hour, day or month. Keep that only where it is what was said. */
function readEvery(clause: Clause, step: string): Clause {
  const { min, max, serial, title } = FIELDS[clause.field];
  const count = Number.parseInt(step, 10);
  if (count === 0) throw new ScheduleError(step, 'must be more than zero');
  const bounded = / (start|between|of the )/.test(clause.text);
  if (serial && !bounded) return { ...clause, values: [], stride: count };
  const span = max - min + 1;
  if (bounded ? count > span : span % count !== 0) {
    throw new ScheduleError(
      step,
      `does not divide ${span}, so "every ${step} ${title}s" keeps to no clock and must stand alone`,
    );
  }
  return { ...clause, values: clause.values.filter((value) => value <= max) };
}

function checkBetween(text: string, field: FieldName, unit: string | undefined): void {
  if (!text.includes(' between ')) return;
  const [, the, from, to] = /between (the )?(\w+) and (\w+)/.exec(text) ?? [];
  if (!to) throw new ScheduleError('between', 'needs two ends, as in "between the 10th and 40th minute"');
  if (unit ? askLater(`every 1 ${unit}`)[0] !== field : !the && FIELDS[field].size < 2 && /^\d+$/.test(to)) {
    throw new ScheduleError(
      unit ?? `${from} and ${to}`,
      `would count ${FIELDS[field].title}s here; for times of day write "between 9:00 and 17:00"`,
    );
  }
}

export const readClause: (text: string) => Clause = memoize(4000, (text: string): Clause => {
  const huge = /\d{5,}/.exec(text);
  if (huge) throw new ScheduleError(huge[0], 'is too large');
  for (const [range, from, to] of text.matchAll(/(\d+)\w* ?(?:-|to|through) ?(\d+)\w*/g)) {
    if (Number(from) > Number(to) && !text.includes(':')) throw new ScheduleError(range, 'runs backwards');
  }
  const [, withoutUnit = text, unit] = /^(.* between .* and \d\w*) ([a-z ]+)$/.exec(text) ?? [];
  const [key, values] = askLater(withoutUnit);
  const [field, bound] = key.split('_') as [FieldName, string?];
  checkBetween(text, field, unit);

  const { min, max, title } = FIELDS[field];
  const step = /^every (\d\w*)/.exec(text)?.[1];
  const numbers = field === 't' ? [] : (text.replace(/^every \d+/, '').match(/\d+\w*/g) ?? []);
  const highest = bound === 'b' ? max + 1 : max;
  const outside = numbers.find(
    (word) => Number.parseInt(word, 10) < min || Number.parseInt(word, 10) > highest,
  );
  if (outside) throw new ScheduleError(outside, `is no ${title}, which counts ${min} to ${max}`);
  if (values.length === 0) throw new ScheduleError(text, 'runs backwards');

  const kind = bound === 'a' ? 'after' : bound === 'b' ? 'before' : step ? 'every' : 'on';
  const clause: Clause = { text, field, kind, values };
  return step ? readEvery(clause, step) : clause;
});
