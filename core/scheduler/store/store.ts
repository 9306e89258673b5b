import type { ProcessRecord } from '../../base/programs/journal.ts';
import type { EventState, RunRecord } from '../event-state.ts';

export interface Stored {
  readonly states: Map<string, EventState>;
  readonly processes: readonly ProcessRecord[];
}

export interface Changes {
  readonly states: ReadonlyMap<string, EventState>;
  /** Each replaces any run with the same event and number. */
  readonly runs: readonly RunRecord[];
  /** By token. Null removes one. */
  readonly processes: ReadonlyMap<string, ProcessRecord | null>;
  /** How many runs to keep of each event in `runs`. */
  readonly maxHistory: number;
}

export interface SchedulerStore {
  load(): Promise<Stored>;
  /** All or nothing. */
  write(changes: Changes): Promise<void>;
  /** Newest first. */
  history(event: string | undefined, limit: number): Promise<RunRecord[]>;
}
