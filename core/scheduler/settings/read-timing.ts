import type { Timing } from '../plan.ts';
import { NEVER, parseInterval, parseSchedule } from '../when/cadence.ts';
import { ScheduleError } from '../when/schedule-error.ts';
import { parseStart } from '../when/start.ts';
import { type Zone, zoneNamed } from '../when/zone.ts';
import type { Block, Values } from './block.ts';
import type { timingSchema } from './schema.ts';

export type TimingKeys = Values<typeof timingSchema> & { readonly reschedule?: string };

export interface ReadTiming extends Omit<Timing, 'catchUp' | 'retry' | 'reschedule'> {
  readonly when: string;
  readonly watches: readonly string[];
  readonly runOnStart: boolean;
}

/** A `Date`, a moment from `@environment` and a number of milliseconds are all times. */
function startText(value: unknown): string {
  if (typeof value === 'string') return value;
  // A small number is more likely a year, an hour or seconds.
  if (!(Number(value) > 1e11 && Number(value) < 1e14)) {
    throw new ScheduleError(JSON.stringify(value), 'is not a date and time, such as "2030-01-31 18:00"');
  }
  return new Date(Number(value)).toISOString();
}

export function readTiming(block: Block<TimingKeys>, defaultZone: Zone | undefined): ReadTiming {
  const { values } = block;
  const { enabled = true, skipFirst = false, runOnStart = false, count = -1 } = values;
  const zone = block.read('timezone', zoneNamed) ?? defaultZone ?? zoneNamed(undefined);
  const schedule = block.read('schedule', parseSchedule);
  const interval = block.read('interval', parseInterval);
  const start = block.read('start', (value) => parseStart(startText(value), zone));
  if (schedule?.cadence && interval)
    block.refuse('interval', ' cannot go with times in "schedule". Keep one.');

  const written = [values.interval, values.schedule].filter((each) => each !== undefined);
  if (written.length === 0 && !values.start && !values.reschedule && !runOnStart) {
    block.refuse(
      undefined,
      ' has no "schedule" or "interval". To run it only by hand, add "interval: never".',
    );
  }
  const cadence = schedule?.cadence ?? interval ?? NEVER;
  // By meaning where it can be, so that rewording "hourly" as "every hour" keeps a time that is owed.
  const times = cadence.ms ?? (cadence.kind === 'calendar' ? values.schedule : '');
  const where = cadence.kind === 'calendar' || start ? zone.signature : '';
  return {
    enabled,
    cadence,
    zone,
    start,
    count: count < 0 ? Number.POSITIVE_INFINITY : count,
    skipFirst,
    runOnStart,
    watches: schedule?.watches ?? [],
    when: written.join(' or ') || (start?.text ?? (values.reschedule ? 'rescheduled' : 'on start')),
    key: enabled
      ? [cadence.kind, times, where, start?.text, count, skipFirst, values.reschedule].join('|')
      : 'off',
  };
}
