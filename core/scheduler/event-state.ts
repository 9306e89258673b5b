// These records are stored. Times are milliseconds since the epoch.

export type Trigger = 'schedule' | 'retry' | 'watch' | 'start' | 'manual';

/** `interrupted` is a run that a crash cut off, and `stopped` one that an orderly stop did. */
export type RunResult = 'running' | 'ok' | 'failed' | 'timeout' | 'interrupted' | 'stopped';

export interface RunRecord {
  readonly event: string;
  /** Counted from 1 for each event. */
  readonly number: number;
  readonly trigger: Trigger;
  /** The time that the run stands for. Retries keep it. */
  readonly dueAt: number;
  readonly attempt: number;
  readonly startedAt: number;
  readonly durationMs: number | null;
  readonly result: RunResult;
  readonly error: string | null;
  readonly output: string;
}

export interface PendingRetry {
  readonly at: number;
  readonly dueAt: number;
  readonly attempt: number;
  /** Whether the event's next due time waits for this retry, or takes its place. */
  readonly holds: boolean;
}

export interface EventState {
  /** The `key` and the `start` of the settings that `due` was worked out from. */
  readonly key: string;
  readonly start: string | null;
  readonly due: number | null;
  /** What the clock read when the times here were worked out. An earlier reading means that it was set back. */
  readonly asOf: number;
  /** `due` was named outright, by `start` or by `reschedule`. */
  readonly named: boolean;
  /** The latest stretches of calendar times that have fired, first and last, so that none fires again. */
  readonly spent: readonly (readonly [number, number])[];
  /** `reschedule` has yet to answer for the last run. */
  readonly asking: boolean;
  readonly retry: PendingRetry | null;
  readonly backoffMs: number;
  readonly paused: boolean;
  /** Runs that count towards `count`. */
  readonly counted: number;
  readonly runs: number;
  readonly failures: number;
  readonly failuresInARow: number;
  /** Without its output. */
  readonly last: RunRecord | null;
  readonly alertedAt: number | null;
  /** An alert went out, and no word of recovery has. */
  readonly alertOpen: boolean;
  /** A method's own state, as JSON. */
  readonly data: string;
}

export const NO_HISTORY: EventState = {
  key: '',
  start: null,
  due: null,
  asOf: 0,
  named: false,
  spent: [],
  asking: false,
  retry: null,
  backoffMs: 0,
  paused: false,
  counted: 0,
  runs: 0,
  failures: 0,
  failuresInARow: 0,
  last: null,
  alertedAt: null,
  alertOpen: false,
  data: '{}',
};

export const isFailure = (result: RunResult): boolean => result === 'failed' || result === 'timeout';

export const endOf = (run: RunRecord): number => run.startedAt + (run.durationMs ?? 0);
