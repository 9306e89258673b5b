// The value of `start`.
import { parseSchedule } from './cadence.ts';
import { ScheduleError } from './schedule-error.ts';
import type { Zone } from './zone.ts';

export interface Start {
  /** Tells one setting from another. */
  readonly text: string;
  /** A date with no time of day: it opens a schedule, and is not itself one of its times. */
  readonly dateOnly: boolean;
  /** The time, for an event that is first seen at `now`. */
  at(now: number): number | undefined;
}

const ISO_8601 = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** A date, with or without a time. One with no offset is read in `zone`. */
export function parseInstant(text: string, zone: Zone): number {
  const [, date, time = '00:00', seconds = ':00', offset] = ISO_8601.exec(text.trim()) ?? [];
  const wall = Date.parse(`${date}T${time}${seconds}Z`);
  const instant = offset ? Date.parse(`${date}T${time}${seconds}${offset.toUpperCase()}`) : wall;
  // Date.parse rolls 30 February over into March.
  if (Number.isNaN(instant) || new Date(wall).toISOString().slice(0, 10) !== date) {
    throw new ScheduleError(text, 'is not a date and time, such as "2030-01-31 18:00"');
  }
  return offset ? instant : zone.instantOf(wall);
}

export function parseStart(text: string, zone: Zone): Start {
  if (/^\s*\d+[-/]/.test(text)) {
    const instant = parseInstant(text, zone);
    return { text, dateOnly: !text.includes(':'), at: (): number => instant };
  }
  const { cadence, watches } = parseSchedule(/^\s*(\d|noon|midnight)/i.test(text) ? `at ${text}` : text);
  if (cadence?.kind !== 'calendar' || watches.length > 0) {
    throw new ScheduleError(text, 'is neither a date nor a time, such as "2030-01-31 18:00" or "6:00 pm"');
  }
  return { text, dateOnly: false, at: (now: number): number | undefined => cadence.calendar.next(now, zone) };
}
