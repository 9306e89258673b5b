import type { ProcessRecord } from '../../base/programs/journal.ts';
import type { EventState, RunRecord } from '../event-state.ts';
import type { Changes, SchedulerStore, Stored } from './store.ts';

export class MemoryStore implements SchedulerStore {
  readonly #states = new Map<string, EventState>();
  readonly #processes = new Map<string, ProcessRecord>();
  /** For each event by run number, oldest first. */
  readonly #runs = new Map<string, Map<number, RunRecord>>();

  async load(): Promise<Stored> {
    return { states: new Map(this.#states), processes: [...this.#processes.values()] };
  }

  async write({ states, runs, processes, maxHistory }: Changes): Promise<void> {
    for (const [name, state] of states) this.#states.set(name, state);
    for (const [token, record] of processes) {
      if (record) this.#processes.set(token, record);
      else this.#processes.delete(token);
    }
    for (const run of runs) {
      const kept = this.#runs.get(run.event) ?? new Map<number, RunRecord>();
      this.#runs.set(run.event, kept.set(run.number, run));
      for (const number of kept.keys()) {
        if (number > run.number - maxHistory) break;
        kept.delete(number);
      }
    }
  }

  async history(event: string | undefined, limit: number): Promise<RunRecord[]> {
    if (event !== undefined) return [...(this.#runs.get(event)?.values() ?? [])].reverse().slice(0, limit);
    const all = [...this.#runs.values()].flatMap((runs) => [...runs.values()]);
    return all.sort((a, b) => b.startedAt - a.startedAt || b.number - a.number).slice(0, limit);
  }
}
