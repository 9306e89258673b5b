import { systemClock } from '../../base/runtime/clock.ts';
import { SECOND } from '../../base/runtime/durations.ts';
import { counted } from '../../base/text/plural.ts';
import { NEVER, parseSchedule, timeAfter } from './cadence.ts';
import { roughLength } from './phrases.ts';
import { ScheduleError } from './schedule-error.ts';
import { parseInstant } from './start.ts';
import { zoneNamed } from './zone.ts';

export interface DescribeOptions {
  /** Times after this one are listed; by default, now. Text is ISO 8601, read in `timezone` if it has no offset. */
  readonly from?: Date | number | string;
  readonly timezone?: string;
  /** How many times to list, up to 1,000; by default, 5. */
  readonly count?: number;
}

export interface ScheduleDescription {
  /** Null unless the text is a length of time. A month counts as 28 days here, as it does in `interval`. */
  readonly intervalSeconds: number | null;
  /** "27182 seconds", or null with `intervalSeconds`. */
  readonly parsedAs: string | null;
  /** "7 hours", or the text itself when it is no length of time. */
  readonly listedAs: string;
  /** ISO 8601, in UTC. Runs are taken to last no time. */
  readonly next: string[];
}

const MAX_TIMES = 1000;
const END_OF_TIME = Date.UTC(10_000, 0);

/** How the value of a `schedule` is read. Throws a `ScheduleError` if it is refused. */
export function describeSchedule(text: string, options: DescribeOptions = {}): ScheduleDescription {
  const { from = systemClock.now(), count = 5 } = options;
  if (!Number.isInteger(count) || count < 0 || count > MAX_TIMES) {
    throw new ScheduleError(String(count), `is not a count from 0 to ${MAX_TIMES}`);
  }
  const zone = zoneNamed(options.timezone);
  const cadence = parseSchedule(text).cadence ?? NEVER;
  let time: number | undefined = typeof from === 'string' ? parseInstant(from, zone) : Number(from);
  if (!(Math.abs(time) < END_OF_TIME)) throw new ScheduleError(String(from), 'is not a time');

  const next: string[] = [];
  while (next.length < count && cadence.ms !== 0) {
    time = timeAfter(cadence, zone, time);
    if (time === undefined || time >= END_OF_TIME) break;
    next.push(new Date(time).toISOString());
  }
  const seconds = cadence.ms === undefined ? null : cadence.ms / SECOND;
  return {
    intervalSeconds: seconds,
    parsedAs: seconds === null ? null : counted(seconds, 'second'),
    listedAs: cadence.ms ? roughLength(cadence.ms) : text.trim(),
    next,
  };
}
