// What the scheduler tells of itself, as plain data that survives JSON. Times are ISO 8601, in UTC.
import { SECOND } from '../base/runtime/durations.ts';
import { nextTime } from './due-times.ts';
import { type EventState, endOf, type RunRecord } from './event-state.ts';
import { describeAction, type EventPlan } from './plan.ts';
import { roughLength } from './when/phrases.ts';

export interface Run extends Omit<RunRecord, 'dueAt' | 'startedAt'> {
  readonly dueAt: string;
  readonly startedAt: string;
  /** Null while it runs, and if it was interrupted. */
  readonly finishedAt: string | null;
}

/** What an event is busy with. */
export interface Activity {
  readonly status: 'queued' | 'running' | 'waiting';
  /** A requirement's name, `reschedule` or `database`. */
  readonly waitingFor?: string;
}

export interface EventStatus {
  readonly name: string;
  /** `idle` waits for its time, its file or a hand. `done` has no run left. */
  readonly status: Activity['status'] | 'idle' | 'retrying' | 'paused' | 'disabled' | 'done';
  /** Also while its last run goes on. */
  readonly paused: boolean;
  readonly waitingFor: string | null;
  readonly next: string | null;
  readonly runs: number;
  readonly failures: number;
  readonly failuresInARow: number;
  /** Without its output. */
  readonly last: Run | null;
  /** As it was written. */
  readonly schedule: string;
  readonly intervalSeconds: number | null;
  /** "12 hours", or the schedule when it is no length of time. */
  readonly listedAs: string;
  readonly timezone: string;
  readonly action: string[];
  readonly parallel: boolean;
  readonly require: string[];
}

export interface ServiceStatus {
  readonly name: string;
  readonly status: 'running' | 'restarting' | 'stopped';
  readonly action: string[];
  readonly pid: number | null;
  readonly since: string | null;
  /** When it will be started again. */
  readonly next: string | null;
  readonly restarts: number;
  /** How it last ended. */
  readonly error: string | null;
  readonly output: string;
}

/** Something to look up again: one event, one service, or after a reload, everything. */
export type Change =
  { readonly kind: 'event' | 'service'; readonly name: string } | { readonly kind: 'plan' };

export const isoTime = (time: number | null): string | null =>
  time === null ? null : new Date(time).toISOString();

export function runOf(run: RunRecord): Run {
  return {
    ...run,
    dueAt: new Date(run.dueAt).toISOString(),
    startedAt: new Date(run.startedAt).toISOString(),
    finishedAt: isoTime(run.durationMs === null ? null : endOf(run)),
  };
}

function restingStatus(event: EventPlan, state: EventState): EventStatus['status'] {
  if (!event.enabled) return 'disabled';
  if (state.paused) return 'paused';
  if (state.retry) return 'retrying';
  const hadTimes = event.cadence.kind !== 'never' || event.start || event.reschedule;
  const outOfTimes = hadTimes && state.due === null && !state.asking && event.watches.length === 0;
  return outOfTimes || state.counted >= event.count ? 'done' : 'idle';
}

export function statusOf(event: EventPlan, state: EventState, activity?: Activity): EventStatus {
  const { ms } = event.cadence;
  return {
    name: event.name,
    status: activity?.status ?? restingStatus(event, state),
    paused: state.paused,
    waitingFor: activity?.waitingFor ?? null,
    next: isoTime(nextTime(state)),
    runs: state.runs,
    failures: state.failures,
    failuresInARow: state.failuresInARow,
    last: state.last && runOf(state.last),
    schedule: event.when,
    intervalSeconds: ms === undefined ? null : ms / SECOND,
    listedAs: ms ? roughLength(ms) : event.when,
    timezone: event.zone.name,
    action: describeAction(event.action),
    parallel: event.action.kind === 'shell' && event.action.parallel,
    require: event.requirements.map(({ name }) => name),
  };
}
