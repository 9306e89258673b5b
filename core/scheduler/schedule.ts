// A schedule as a value: it has no timer and runs nothing, for programs that keep their own loop and history.
import type { Diagnostic } from '../base/config/diagnostic.ts';
import { SysopError } from '../base/runtime/errors.ts';
import { adopt } from './due-times.ts';
import { NO_HISTORY, type RunRecord } from './event-state.ts';
import { Block } from './settings/block.ts';
import { type ReadTiming, readTiming } from './settings/read-timing.ts';
import { timingSchema } from './settings/schema.ts';

/** The keys that say when, as in `eventScheduler.events`. */
export interface When {
  readonly schedule?: string;
  readonly interval?: string | number;
  readonly timezone?: string;
  readonly runOnStart?: boolean;
  readonly skipFirst?: boolean;
  readonly start?: string | Date;
  readonly count?: number;
  readonly enabled?: boolean;
}

export interface ScheduleEvent<Command = unknown> extends When {
  readonly name: string;
  /** Whatever the program wants to run. */
  readonly command?: Command;
  readonly lastStarted?: Date;
  /** While this is missing or before `lastStarted`, the event is running and not due. */
  readonly lastFinished?: Date;
  /** Runs so far, for `count`. */
  readonly runs?: number;
}

export interface Schedule<Command = unknown> {
  events(): ScheduleEvent<Command>[];
  event(name: string): ScheduleEvent<Command> | undefined;
  command(name: string): Command | undefined;
  /** A schedule in which `event` replaces the one of its name. If there is none, this schedule. */
  adjust(event: ScheduleEvent<Command>): Schedule<Command>;
  /** When it is next due, which may be in the past. */
  nextDue(name: string): Date | undefined;
  couldStart(name: string, now?: Date): boolean;
  /** Of the events that could start, the one that has been due longest. */
  dueFirst(now?: Date): ScheduleEvent<Command> | undefined;
}

interface Entry<Command> {
  readonly event: ScheduleEvent<Command>;
  readonly due: number | null;
}

/** Throws everything that was found: in code, a key with no effect is a mistake too. */
export function refuseAny(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) throw new SysopError(diagnostics.map(({ message }) => message).join('\n'));
}

function dueOf(event: ScheduleEvent, timing: ReadTiming, madeAt: number): number | null {
  const { name, lastStarted, lastFinished, runs = lastStarted ? 1 : 0 } = event;
  const startedAt = lastStarted?.getTime();
  const finishedAt = lastFinished?.getTime() ?? Number.NEGATIVE_INFINITY;
  if (!timing.enabled || runs >= timing.count || (startedAt !== undefined && finishedAt < startedAt))
    return null;
  if (timing.runOnStart && (startedAt === undefined || startedAt < madeAt)) return madeAt;
  const last: RunRecord | null =
    startedAt === undefined
      ? null
      : {
          event: name,
          number: runs,
          trigger: 'schedule',
          dueAt: startedAt,
          attempt: 1,
          startedAt,
          durationMs: finishedAt - startedAt,
          result: 'ok',
          error: null,
          output: '',
        };
  const history = { ...NO_HISTORY, start: timing.start?.text ?? null, runs, counted: runs, last };
  const from = timing.cadence.kind === 'sinceFinish' && last ? finishedAt : (startedAt ?? madeAt);
  return adopt({ ...timing, catchUp: 'once', retry: undefined, reschedule: undefined }, history, from).due;
}

function entryOf<Command>(event: ScheduleEvent<Command>, madeAt: number): Entry<Command> {
  const { name, command, lastStarted, lastFinished, runs, ...when } = event;
  const found: Diagnostic[] = [];
  const block = Block.of(timingSchema, when, [name], found);
  const timing = block && readTiming(block, undefined);
  if (timing?.watches.length)
    block?.refuse('schedule', ': "@watch:" needs a scheduler. Use createScheduler.');
  refuseAny(found);
  return { event: Object.freeze({ ...event }), due: timing ? dueOf(event, timing, madeAt) : null };
}

function scheduleOf<Command>(
  entries: ReadonlyMap<string, Entry<Command>>,
  madeAt: number,
): Schedule<Command> {
  const dueTime = (name: string): number => entries.get(name)?.due ?? Number.POSITIVE_INFINITY;
  const schedule: Schedule<Command> = {
    events: () => [...entries.values()].map(({ event }) => event),
    event: (name) => entries.get(name)?.event,
    command: (name) => entries.get(name)?.event.command,
    adjust: (event) =>
      entries.has(event.name)
        ? scheduleOf(new Map(entries).set(event.name, entryOf(event, madeAt)), madeAt)
        : schedule,
    nextDue: (name) => (Number.isFinite(dueTime(name)) ? new Date(dueTime(name)) : undefined),
    couldStart: (name, now = new Date()) => dueTime(name) <= now.getTime(),
    dueFirst(now = new Date()) {
      let first: ScheduleEvent<Command> | undefined;
      for (const { event } of entries.values()) {
        if (schedule.couldStart(event.name, now) && (!first || dueTime(event.name) < dueTime(first.name)))
          first = event;
      }
      return first;
    },
  };
  return schedule;
}

/** `now` is the moment that first times count from. Throws if an event is refused. */
export function makeSchedule<Command>(
  events: readonly ScheduleEvent<Command>[],
  now: Date = new Date(),
): Schedule<Command> {
  const entries = new Map<string, Entry<Command>>();
  for (const event of events) {
    if (entries.has(event.name)) throw new SysopError(`Two events are named ${JSON.stringify(event.name)}.`);
    entries.set(event.name, entryOf(event, now.getTime()));
  }
  return scheduleOf(entries, now.getTime());
}
