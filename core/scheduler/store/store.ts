import type { EventState, RunRecord } from '../event-state.ts';

/** A process id, with what tells that process from a later one of the same id. */
export interface ProcessIdentity {
  readonly pid: number;
  readonly birth: string;
}

/** A command that may be running, kept so that the next start can end it if this process dies. */
export interface ProcessRecord {
  /** Random, and in the command's environment. */
  readonly token: string;
  readonly owner: ProcessIdentity | undefined;
  readonly leader: ProcessIdentity | undefined;
}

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
