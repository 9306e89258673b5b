// Cron as crontab(5) has it, with a field for seconds, and with L, W and #. Later's own reader is not used:
// it takes day 7 for Saturday, clamps numbers that are too big, and needs both day fields to match.
import { Calendar, type Rule } from './calendar.ts';
import {
  type CalendarDay,
  isLastInstance,
  MONTH_NAMES,
  numbersFrom,
  WEEKDAY_NAMES,
  weekdayInstance,
} from './calendar-day.ts';
import { ScheduleError } from './schedule-error.ts';

interface Field {
  readonly title: string;
  readonly min: number;
  readonly max: number;
  readonly names?: readonly string[];
}

type DayTest = Rule['onDay'];

const SECONDS: Field = { title: 'second', min: 0, max: 59 };
const MINUTES: Field = { title: 'minute', min: 0, max: 59 };
const HOURS: Field = { title: 'hour', min: 0, max: 23 };
const DATES: Field = { title: 'day of the month', min: 1, max: 31 };
const MONTHS: Field = { title: 'month', min: 1, max: 12, names: MONTH_NAMES };
const WEEKDAYS: Field = { title: 'day of the week', min: 0, max: 7, names: WEEKDAY_NAMES };

const NICKNAMES = new Map([
  ['@yearly', '0 0 1 1 *'],
  ['@annually', '0 0 1 1 *'],
  ['@monthly', '0 0 1 * *'],
  ['@weekly', '0 0 * * 0'],
  ['@daily', '0 0 * * *'],
  ['@midnight', '0 0 * * *'],
  ['@hourly', '0 * * * *'],
]);

export function looksLikeCron(text: string): boolean {
  return /^(@[a-z]+$|\*|\d[\d,/*-]* [\d*?][\d,/*?-]*( [\d*?l]|$))/.test(text);
}

function numberIn(field: Field, word: string, item: string): number {
  const named = field.names?.indexOf(word) ?? -1;
  const number = named >= 0 ? named + field.min : /^\d+$/.test(word) ? Number(word) : Number.NaN;
  if (number >= field.min && number <= field.max) return number;
  throw new ScheduleError(item, `is no ${field.title} in cron, which counts ${field.min} to ${field.max}`);
}

function itemValues(field: Field, item: string): number[] {
  const [, range, from = '', to, step] = /^(\*|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/.exec(item) ?? [];
  const first = range === '*' ? field.min : numberIn(field, from, item);
  let last = to ? numberIn(field, to, item) : range === '*' || step ? field.max : first;
  if (field === WEEKDAYS && last === 0 && first > 0) last = 7;
  if (last < first) throw new ScheduleError(item, 'runs backwards; write it as two ranges with a comma');
  if (step && (Number(step) === 0 || Number(step) > field.max + 1)) {
    throw new ScheduleError(item, `needs a step from 1 to ${field.max + 1}; for longer, write "every N ..."`);
  }
  return numbersFrom(first, last, Number(step ?? 1));
}

function values(field: Field, text: string): number[] {
  if (!text.includes(',')) return itemValues(field, text);
  return [...new Set(text.split(',').flatMap((item) => itemValues(field, item)))].sort((a, b) => a - b);
}

/** Whether `day` is the Monday to Friday nearest to `date`, within the month. */
function isNearestWorkday(day: CalendarDay, date: number): boolean {
  if (date > day.daysInMonth) return false;
  const weekday = (day.weekday + date - day.date + 35) % 7;
  if (weekday === 6) return day.date === (date === 1 ? 3 : date - 1);
  if (weekday === 0) return day.date === (date === day.daysInMonth ? date - 2 : date + 1);
  return day.date === date;
}

function dateTest(item: string): DayTest {
  if (item === 'l') return (day) => day.date === day.daysInMonth;
  if (item === 'lw') return (day) => isNearestWorkday(day, day.daysInMonth);
  if (item.endsWith('w')) {
    const date = numberIn(DATES, item.slice(0, -1), item);
    return (day) => isNearestWorkday(day, date);
  }
  const dates = itemValues(DATES, item);
  return (day) => dates.includes(day.date);
}

function weekdayTest(item: string): DayTest {
  const [, name, instance] = /^(\w+)(?:l|#([1-5]))$/.exec(item) ?? [];
  const weekdays = (name ? [numberIn(WEEKDAYS, name, item)] : itemValues(WEEKDAYS, item)).map((n) => n % 7);
  return (day) =>
    weekdays.includes(day.weekday) &&
    (!name || (instance ? weekdayInstance(day) === Number(instance) : isLastInstance(day)));
}

function anyItem(text: string, read: (item: string) => DayTest): DayTest {
  const tests = (text === '?' ? '*' : text).split(',').map(read);
  return (day) => tests.some((test) => test(day));
}

/** `text` is in lower case, with single spaces. */
export function parseCron(text: string): Calendar {
  if (text === '@reboot') throw new ScheduleError(text, 'is written "runOnStart: true" here');
  const fields = (NICKNAMES.get(text) ?? text).split(' ');
  if (fields.length === 5) fields.unshift('0');
  if (fields.length !== 6) {
    throw new ScheduleError(
      fields[6] ?? text,
      'does not fit cron, which has 5 fields, or 6 with seconds first',
    );
  }
  const [second = '', minute = '', hour = '', date = '', month = '', weekday = ''] = fields;
  const times = {
    seconds: values(SECONDS, second),
    minutes: values(MINUTES, minute),
    hours: values(HOURS, hour),
  };
  const [onDate, months] = [anyItem(date, dateTest), values(MONTHS, month)];
  const onWeekday = anyItem(weekday, weekdayTest);
  // crontab(5): when both day fields are restricted, a match of either is enough.
  const either = !/^[*?]/.test(date) && !/^[*?]/.test(weekday);
  const onDay: DayTest = (day) =>
    months.includes(day.month) && (either ? onDate(day) || onWeekday(day) : onDate(day) && onWeekday(day));
  return new Calendar([{ ...times, onDay, atTime: (): boolean => true }]);
}
