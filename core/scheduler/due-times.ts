// When an event is due: pure functions of its settings, its state and the time.
import { MINUTE, SECOND } from '../base/runtime/durations.ts';
import { type EventState, endOf } from './event-state.ts';
import type { Timing } from './plan.ts';
import { timeAfter } from './when/cadence.ts';

/** A time that is noticed later than this was missed. */
const ON_TIME_MS = MINUTE + SECOND;
const SPENT_STRETCHES = 8;

export function isInterval({ cadence }: Timing): boolean {
  return cadence.kind === 'sinceStart' || cadence.kind === 'sinceFinish';
}

function stretchHolding({ spent }: EventState, time: number): readonly [number, number] | undefined {
  return spent.find(([first, last]) => first <= time && time <= last);
}

/** The first time of a calendar after `instant` that has not fired before. */
function nextUnspent(timing: Timing, state: EventState, instant: number): number | null {
  const time = timeAfter(timing.cadence, timing.zone, instant);
  if (time === undefined) return null;
  const stretch = stretchHolding(state, time);
  return stretch ? nextUnspent(timing, state, stretch[1]) : time;
}

/** The first time after `now`, in step with `due`. */
export function dueAfter(timing: Timing, state: EventState, due: number, now: number): number | null {
  const { kind, ms } = timing.cadence;
  if (kind === 'calendar' || !ms) return nextUnspent(timing, state, now);
  return due + (Math.floor((now - due) / ms) + 1) * ms;
}

/** Of `due` and the times that have passed since, the one that a run at `now` stands for. */
export function latestDue(timing: Timing, due: number, now: number): number {
  const { kind, ms } = timing.cadence;
  if (kind === 'steady') return due + Math.floor((now - due) / ms) * ms;
  if (kind !== 'calendar') return due;
  // Halving, since a year asleep may hold millions of times.
  let [latest, limit] = [due, now];
  for (let probe = due; latest < limit; probe = Math.floor((latest + limit) / 2)) {
    const time = timeAfter(timing.cadence, timing.zone, probe);
    if (time !== undefined && time <= now) latest = time;
    else limit = probe;
  }
  return latest;
}

/** Notes that a calendar's `time` has fired. */
export function spend(timing: Timing, state: EventState, time: number): EventState {
  if (timing.cadence.kind !== 'calendar') return state;
  const stretch = state.spent.at(-1);
  if (stretch && stretch[1] < time) {
    // Times that passed during the last run make no gap.
    const busyUntil = state.last?.dueAt === stretch[1] ? endOf(state.last) : stretch[1];
    if ((timeAfter(timing.cadence, timing.zone, busyUntil) ?? time) >= time) {
      return { ...state, spent: state.spent.with(-1, [stretch[0], time]) };
    }
  }
  return { ...state, spent: [...state.spent.slice(1 - SPENT_STRETCHES), [time, time]] };
}

function firstDue(timing: Timing, state: EventState, now: number): Pick<EventState, 'due' | 'named'> {
  const { cadence, start } = timing;
  const opening = state.counted === 0 ? start?.at(now) : undefined;
  if (opening !== undefined && (opening >= now || cadence.kind !== 'calendar')) {
    const opensCalendar = start?.dateOnly && cadence.kind === 'calendar';
    return { due: opensCalendar ? nextUnspent(timing, state, opening - 1) : opening, named: true };
  }
  const { last } = state;
  if (cadence.kind === 'never') return { due: timing.reschedule ? now : null, named: false };
  if (cadence.kind === 'calendar') return { due: nextUnspent(timing, state, now), named: false };
  if (!last) return { due: cadence.kind === 'steady' ? now + cadence.ms : now, named: false };
  const from = cadence.kind === 'sinceFinish' ? endOf(last) : last.startedAt;
  return { due: Math.min(from, now) + cadence.ms, named: false };
}

/** Mends times that were worked out before the clock was set back. */
function rewind(timing: Timing, state: EventState, now: number): EventState {
  const back = state.asOf - now;
  if (back <= 0) return state;
  let { due } = state;
  if (due !== null && !state.named) {
    due = timing.cadence.kind === 'calendar' ? nextUnspent(timing, state, now) : due - back;
  }
  return { ...state, due, asOf: now, retry: state.retry && { ...state.retry, at: state.retry.at - back } };
}

/** A clock that was set back and then forward again owes nothing for times that had fired before. */
function leaveSpent(timing: Timing, state: EventState, now: number): EventState {
  const { due } = state;
  if (due === null || due > now || state.named || timing.cadence.kind !== 'calendar') return state;
  if (!state.spent.some(([, last]) => last >= due) || !stretchHolding(state, latestDue(timing, due, now)))
    return state;
  return { ...state, due: nextUnspent(timing, state, now), asOf: now };
}

/** Brings a stored state into line with the settings and the clock. One that is in line comes back as it is. */
export function adopt(timing: Timing, stored: EventState, now: number): EventState {
  const keepsRetry =
    !stored.retry || (timing.enabled && stored.retry.attempt <= (timing.retry?.attempts ?? 0));
  const kept = keepsRetry ? stored : { ...stored, retry: null };
  if (kept.key === timing.key) return leaveSpent(timing, rewind(timing, kept, now), now);

  const start = timing.start?.text ?? null;
  const counted = start === kept.start || start === null ? kept.counted : 0;
  const base = { ...kept, key: timing.key, start, counted, asOf: now, asking: false };
  if (!timing.enabled || counted >= timing.count) return { ...base, due: null, named: false };
  const state = { ...base, ...firstDue(timing, base, now) };
  if (!timing.skipFirst || state.runs > 0 || state.due === null) return state;
  const passed = spend(timing, state, state.due);
  return { ...passed, due: dueAfter(timing, passed, state.due, Math.max(now, state.due)) };
}

/** When the event next wants to run, or null if no time is set. */
export function nextTime({ due, retry, paused, asking }: EventState): number | null {
  if (paused || (asking && !retry)) return null;
  if (!retry) return due;
  return retry.holds || due === null ? retry.at : Math.min(retry.at, due);
}

function passOver(timing: Timing, state: EventState, due: number, now: number): EventState {
  const next = dueAfter(timing, state, due, now);
  return { ...state, due: next, named: false, asOf: now, asking: timing.reschedule !== undefined };
}

/** Under `catchUp: skip`, lets go of times that passed while stopped (before `upSince`), asleep or running. */
export function dropMissed(timing: Timing, state: EventState, now: number, upSince: number): EventState {
  const { due, last } = state;
  if (timing.catchUp === 'once' || timing.cadence.ms === 0 || state.retry?.holds) return state;
  if (due === null || due > now) return state;
  const time = latestDue(timing, due, now);
  const cameBefore = (moment: number): boolean => time < moment && moment <= now;
  const missed = now - time > ON_TIME_MS || cameBefore(upSince) || (last !== null && cameBefore(endOf(last)));
  return missed ? passOver(timing, state, due, now) : state;
}

/** A schedule's times during the pause are not made up. An interval that has run out runs at once. */
export function resume(timing: Timing, state: EventState, now: number): EventState {
  if (!state.paused) return state;
  const going = { ...state, paused: false };
  const { due } = state;
  if (due === null || due > now || state.named || isInterval(timing)) return going;
  return passOver(timing, going, due, now);
}
