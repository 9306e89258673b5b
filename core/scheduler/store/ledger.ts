import type { Journal, ProcessRecord } from '../../base/programs/journal.ts';
import { Lock } from '../../base/runtime/lock.ts';
import type { Log } from '../../base/runtime/log.ts';
import { type EventState, NO_HISTORY, type RunRecord } from '../event-state.ts';
import type { SchedulerStore } from './store.ts';

// After the promise jobs now waiting, so that all the runs which start or end together share one write.
const afterCurrentWork = (): Promise<void> => new Promise((resolve) => process.nextTick(resolve));

/** The state of every event, in memory, and what of it the store has yet to be told. */
export class Ledger {
  maxHistory = 1;
  readonly #store: SchedulerStore;
  readonly #log: Log;
  #states = new Map<string, EventState>();
  readonly #unsaved = {
    states: new Map<string, EventState>(),
    runs: new Map<string, RunRecord>(),
    processes: new Map<string, ProcessRecord | null>(),
  };
  readonly #writing = new Lock();
  #storedProcesses: readonly ProcessRecord[] = [];
  #nextWrite: Promise<void> | undefined;

  constructor(store: SchedulerStore, log: Log) {
    this.#store = store;
    this.#log = log;
  }

  async load(): Promise<void> {
    const { states, processes } = await this.#store.load();
    this.#states = states;
    this.#storedProcesses = processes;
  }

  /** Commands are recorded with the runs that they belong to. It gives those that were running at `load`. */
  readonly journal: Journal = {
    read: async () => this.#storedProcesses,
    write: (token, record) => {
      this.#unsaved.processes.set(token, record);
      return this.commit();
    },
  };

  get(name: string): EventState {
    return this.#states.get(name) ?? NO_HISTORY;
  }

  set(name: string, state: EventState): void {
    if (state === this.#states.get(name)) return;
    this.#states.set(name, state);
    this.#unsaved.states.set(name, state);
  }

  /** Runs that were left unfinished. */
  unfinishedRuns(): RunRecord[] {
    return [...this.#states.values()].flatMap(({ last }) => (last?.result === 'running' ? last : []));
  }

  setRun(run: RunRecord): void {
    this.#unsaved.runs.set(`${run.number}:${run.event}`, run);
  }

  /** Takes back a run that could not be stored. */
  dropRun(run: RunRecord): void {
    this.#unsaved.runs.delete(`${run.number}:${run.event}`);
  }

  /** Resolves once all changes so far are stored. If it rejects, they go with the next write. */
  commit(): Promise<void> {
    if (!this.#nextWrite) {
      this.#nextWrite = this.#writing.run(() => afterCurrentWork().then(() => this.#write()));
      this.#nextWrite.catch((err: unknown) => {
        this.#log.error({ err }, 'The scheduler cannot write to its database');
      });
    }
    return this.#nextWrite;
  }

  /** Like `commit`, for changes that work need not stop for. A failure is only logged. */
  async save(): Promise<void> {
    await this.commit().catch(() => {});
  }

  async history(event: string | undefined, limit: number): Promise<RunRecord[]> {
    await this.#writing.settled();
    return this.#store.history(event, limit);
  }

  async #write(): Promise<void> {
    this.#nextWrite = undefined;
    const unsaved = this.#unsaved;
    const [states, runs, processes] = [
      new Map(unsaved.states),
      new Map(unsaved.runs),
      new Map(unsaved.processes),
    ];
    if (states.size + runs.size + processes.size === 0) return;
    await this.#store.write({ states, runs: [...runs.values()], processes, maxHistory: this.maxHistory });
    forgetSaved(unsaved.states, states);
    forgetSaved(unsaved.runs, runs);
    forgetSaved(unsaved.processes, processes);
  }
}

function forgetSaved<T>(unsaved: Map<string, T>, saved: ReadonlyMap<string, T>): void {
  for (const [key, value] of saved) if (unsaved.get(key) === value) unsaved.delete(key);
}
