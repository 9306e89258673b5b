// Joins the clauses of Later text into a calendar.
import { Calendar, EVERY_HOUR, EVERY_SIXTIETH, type Exception, type Rule } from './calendar.ts';
import type { CalendarDay } from './calendar-day.ts';
import { type Clause, readClause, splitClauses } from './later-clauses.ts';
import { FIELDS, type FieldName } from './later-fields.ts';
import { ScheduleError } from './schedule-error.ts';

const isBound = (clause: Clause): boolean => clause.kind === 'after' || clause.kind === 'before';
const sizeOf = (clause: Clause): number => FIELDS[clause.field].size;

function addClause(group: Clause[], clause: Clause): void {
  const twin = group.find(
    (other) =>
      other.field === clause.field && (isBound(clause) ? other.kind === clause.kind : !isBound(other)),
  );
  // "every day on the 1st" says nothing twice.
  if (!twin || twin.stride === 1 || clause.stride === 1) group.push(clause);
  else if (twin === group.at(-1) && twin.kind === 'on' && clause.kind === 'on') {
    group[group.length - 1] = { ...twin, values: [...twin.values, ...clause.values] };
  } else {
    // Later would pool "at 9:00 on mon and at 17:00 on fri" into four runs.
    throw new ScheduleError(clause.text, `repeats "${twin.text}"; join whole schedules with "also"`);
  }
}

/** A test of one field's value. "after 22:00 before 6:00" wraps round. */
function valueTest(group: readonly Clause[], clause: Clause): (value: number) => boolean {
  if (!isBound(clause)) return (value) => clause.values.includes(value);
  const bound = (kind: Clause['kind']): number | undefined =>
    group.find((other) => other.field === clause.field && other.kind === kind)?.values[0];
  const [from, to] = [
    bound('after') ?? Number.NEGATIVE_INFINITY,
    bound('before') ?? Number.POSITIVE_INFINITY,
  ];
  return (value) => (from > to ? value >= from || value < to : value >= from && value < to);
}

function testsOf(group: readonly Clause[]): Exception {
  const dayTests: ((day: CalendarDay) => boolean)[] = [];
  const timeTests: ((second: number) => boolean)[] = [];
  for (const clause of group) {
    const { ofDay, ofTime, isLast, serial } = FIELDS[clause.field];
    const { stride } = clause;
    const accepts = valueTest(group, clause);
    const orLast = clause.values.includes(0) ? isLast : undefined;
    if (ofTime) timeTests.push((second) => accepts(ofTime(second)));
    else if (stride && serial) dayTests.push((day) => serial(day) % stride === 0);
    else if (ofDay) dayTests.push((day) => accepts(ofDay(day)) || orLast?.(day) === true);
  }
  return {
    onDay: (day) => dayTests.every((test) => test(day)),
    atTime: (second) => timeTests.every((test) => test(second)),
  };
}

/** Refuses clauses that Later would join into something other than what they say. */
function checkSense(group: readonly Clause[]): void {
  const time = group.find((clause) => clause.field === 't' && !isBound(clause));
  for (const clause of group.filter(({ kind }) => kind === 'every')) {
    const { narrowedBy, ofTime } = FIELDS[clause.field];
    if (time && ofTime) {
      throw new ScheduleError(time.text, `contradicts "${clause.text}"; join whole schedules with "also"`);
    }
    const finer = group.find((other) => other.kind === 'on' && sizeOf(other) < sizeOf(clause));
    if (finer && narrowedBy && !group.some((other) => narrowedBy.includes(other.field))) {
      const missing = FIELDS[narrowedBy[0] ?? 't'].title;
      throw new ScheduleError(clause.text, `needs a ${missing} to go with "${finer.text}"`);
    }
  }
}

function ruleOf(group: readonly Clause[]): Rule {
  checkSense(group);
  const pacing = group.filter((clause) => clause.field !== 't' || !isBound(clause));
  const finest = Math.min(...pacing.map(sizeOf));
  const window = group.find((clause) => !pacing.includes(clause));
  if (window && finest > FIELDS.h.size) {
    throw new ScheduleError(window.text, 'needs a pace, such as "every 10 minutes"; for one run write "at"');
  }
  const { onDay, atTime } = testsOf(group);
  const times = pacing.find((clause) => clause.field === 't')?.values;
  const candidates = (name: FieldName, all: readonly number[]): readonly number[] => {
    const { size, ofTime } = FIELDS[name];
    const listed = times?.map((time) => ofTime?.(time) ?? 0);
    const values = listed ?? group.find((clause) => clause.field === name && !isBound(clause))?.values;
    if (values) return [...new Set(values)].sort((a, b) => a - b);
    return size < finest ? [0] : all;
  };
  const longest = pacing.find((clause) => sizeOf(clause) === finest);
  const begins = longest && FIELDS[longest.field].begins;
  return {
    onDay: begins ? (day): boolean => begins(day) && onDay(day) : onDay,
    hours: candidates('h', EVERY_HOUR),
    minutes: candidates('m', EVERY_SIXTIETH),
    seconds: candidates('s', EVERY_SIXTIETH),
    atTime,
  };
}

/** `text` is in lower case, with single spaces. */
export function parseLaterText(text: string): Calendar {
  let group: Clause[] = [];
  const rules = [group];
  const exceptions: Clause[][] = [];
  let joint: string | undefined;
  for (const part of splitClauses(text)) {
    if (part === 'also' || part === 'except') {
      if (group.length === 0) throw new ScheduleError(part, 'needs a schedule before it');
      joint = part;
      group = [];
      (part === 'except' || exceptions.length > 0 ? exceptions : rules).push(group);
      continue;
    }
    const clause = readClause(part);
    if (joint === 'also' && exceptions.length > 0 && !isBound(clause) && /^(at|every \d)/.test(part)) {
      throw new ScheduleError('also', 'would add to the exception here; put "except" last');
    }
    addClause(group, clause);
  }
  if (group.length === 0) throw new ScheduleError(joint ?? text, 'needs a schedule after it');
  return new Calendar(rules.map(ruleOf), exceptions.map(testsOf));
}
