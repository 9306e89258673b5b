// What the start and the end of a run do to an event's state. Pure, like due-times.ts.
import { SECOND } from '../base/runtime/durations.ts';
import { dueAfter, isInterval, latestDue, nextTime, spend } from './due-times.ts';
import { type EventState, isFailure, type RunRecord, type Trigger } from './event-state.ts';
import { nextDelay, type Timing } from './plan.ts';

/** A reason to run other than the time. */
export interface Request {
  readonly trigger: Extract<Trigger, 'watch' | 'start' | 'manual'>;
  readonly at: number;
}

type Cause = Pick<RunRecord, 'trigger' | 'dueAt' | 'attempt'>;

// Rests between back-to-back runs, so that an event which ends at once cannot take the whole processor.
const REST_MS = 10;
const REST_AFTER_FAILURE_MS = SECOND;

function causeOf(timing: Timing, state: EventState, now: number, request?: Request): Cause | undefined {
  const requested = request && { trigger: request.trigger, dueAt: request.at, attempt: 1 };
  if (request?.trigger === 'manual') return requested;
  if (!timing.enabled || state.paused) return undefined;
  const { due, retry } = state;
  const repeat = retry
    ? ({ trigger: 'retry', dueAt: retry.dueAt, attempt: retry.attempt } as const)
    : undefined;
  if ((nextTime(state) ?? Number.POSITIVE_INFINITY) > now) {
    // A run that was cut off may be half done, so a request brings its repeat forward and does not replace it.
    if (requested && repeat && state.last && !isFailure(state.last.result)) return repeat;
    return state.counted < timing.count ? requested : undefined;
  }
  if (due !== null && due <= now && !retry?.holds) {
    return { trigger: 'schedule', dueAt: latestDue(timing, due, now), attempt: 1 };
  }
  return repeat;
}

function isFloating(timing: Timing, state: EventState): boolean {
  return isInterval(timing) && state.due !== null && !state.named;
}

/** Starts the run that is called for at `now`, if any is. Its due time is used up here, before it runs. */
export function begin(
  timing: Timing & { readonly name: string },
  before: EventState,
  now: number,
  request?: Request,
): { state: EventState; run: RunRecord } | undefined {
  const cause = causeOf(timing, before, now, request);
  if (!cause) return undefined;
  const run: RunRecord = {
    event: timing.name,
    number: before.runs + 1,
    ...cause,
    startedAt: now,
    durationMs: null,
    result: 'running',
    error: null,
    output: '',
  };
  const scheduled = cause.trigger === 'schedule';
  const automatic = cause.trigger !== 'manual';
  const state = scheduled ? spend(timing, before, cause.dueAt) : before;
  const counted = state.counted + (automatic && cause.trigger !== 'retry' ? 1 : 0);
  const more = counted < timing.count;

  let { due } = state;
  if (!more) due = null;
  else if (scheduled ? isInterval(timing) : isFloating(timing, state)) due = now + (timing.cadence.ms ?? 0);
  else if (scheduled) due = dueAfter(timing, state, cause.dueAt, now);
  return {
    run,
    state: {
      ...state,
      due,
      counted,
      asOf: now,
      named: state.named && !scheduled,
      asking: automatic ? more && timing.reschedule !== undefined : state.asking,
      retry: automatic ? null : state.retry,
      runs: run.number,
      last: run,
    },
  };
}

function retryAfter(
  timing: Timing,
  state: EventState,
  run: RunRecord,
  now: number,
): Pick<EventState, 'retry' | 'backoffMs'> {
  const done = { retry: null, backoffMs: 0 };
  if (run.result === 'ok') return done;
  if (run.trigger === 'manual') return { retry: state.retry, backoffMs: state.backoffMs };
  const { retry: policy } = timing;
  const cutOff = !isFailure(run.result);
  if (!policy || !timing.enabled || run.attempt >= policy.attempts) return done;
  if (cutOff && !policy.interrupted) return done;
  const backoffMs = nextDelay(policy, state.backoffMs);
  const holds = cutOff || isInterval(timing);
  return { backoffMs, retry: { at: now + backoffMs, dueAt: run.dueAt, attempt: run.attempt + 1, holds } };
}

export function countFailure(state: EventState): EventState {
  return { ...state, failures: state.failures + 1, failuresInARow: state.failuresInARow + 1 };
}

/** Takes in the result of the run that `begin` started. */
export function finish(timing: Timing, before: EventState, run: RunRecord, now: number): EventState {
  const failed = isFailure(run.result);
  const state = failed ? countFailure(before) : before;
  let { due } = state;
  // Nobody knows when an interrupted run ended, so its start stands in.
  if (timing.cadence.kind === 'sinceFinish' && isFloating(timing, state) && run.result !== 'interrupted') {
    due = now + (timing.cadence.ms || (failed ? REST_AFTER_FAILURE_MS : REST_MS));
  }
  return {
    ...state,
    ...retryAfter(timing, state, run, now),
    due,
    failuresInARow: run.result === 'ok' ? 0 : state.failuresInARow,
    last: { ...run, output: '' },
  };
}

/** Takes in what `reschedule` said: the next time, or null to stop. */
export function answer(state: EventState, time: number | null, now: number): EventState {
  const due = time === null ? null : Math.max(time, now + REST_MS);
  return { ...state, due, named: true, asking: false, asOf: now };
}
