import type { ProcessRecord } from '../../base/programs/journal.ts';
import type { Database } from '../../base/storage/database.ts';
import type { Schema } from '../../base/storage/migrations.ts';
import { type EventState, NO_HISTORY, type RunRecord } from '../event-state.ts';
import type { Changes, SchedulerStore, Stored } from './store.ts';

export const schedulerSchema: Schema = {
  name: 'scheduler',
  migrations: [
    `CREATE TABLE scheduler_events (name TEXT PRIMARY KEY, state TEXT NOT NULL) WITHOUT ROWID;
     CREATE TABLE scheduler_runs (
       id INTEGER PRIMARY KEY,
       event TEXT NOT NULL,
       number INTEGER NOT NULL,
       trigger TEXT NOT NULL,
       due_at INTEGER NOT NULL,
       attempt INTEGER NOT NULL,
       started_at INTEGER NOT NULL,
       duration_ms INTEGER,
       result TEXT NOT NULL,
       error TEXT,
       output TEXT NOT NULL,
       UNIQUE (event, number)
     );
     CREATE TABLE scheduler_processes (token TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID;`,
  ],
};

const SELECT_RUNS = `SELECT event, number, trigger, due_at AS dueAt, attempt, started_at AS startedAt,
  duration_ms AS durationMs, result, error, output FROM scheduler_runs`;

// A call into SQLite costs far more than a row does, and a run waits for its write. So all of a write is one
// statement, atomic by itself, whose values are JSON arrays of rows. The view lasts as long as the connection.
const CREATE_WRITER = `
  CREATE TEMP VIEW IF NOT EXISTS scheduler_changes (states, runs, trims, processes) AS SELECT 0, 0, 0, 0;
  CREATE TEMP TRIGGER IF NOT EXISTS scheduler_write INSTEAD OF INSERT ON scheduler_changes BEGIN
    REPLACE INTO scheduler_events SELECT value ->> 0, value -> 1 FROM json_each(new.states);
    INSERT INTO scheduler_runs
      (event, number, trigger, due_at, attempt, started_at, duration_ms, result, error, output)
      SELECT value ->> 'event', value ->> 'number', value ->> 'trigger', value ->> 'dueAt', value ->> 'attempt',
        value ->> 'startedAt', value ->> 'durationMs', value ->> 'result', value ->> 'error', value ->> 'output'
      FROM json_each(new.runs) WHERE true
      ON CONFLICT DO UPDATE SET (duration_ms, result, error, output) =
        (excluded.duration_ms, excluded.result, excluded.error, excluded.output);
    DELETE FROM scheduler_runs WHERE id IN (SELECT run.id FROM json_each(new.trims)
      CROSS JOIN scheduler_runs AS run ON run.event = value ->> 0 AND run.number <= value ->> 1);
    DELETE FROM scheduler_processes WHERE token IN (SELECT value ->> 0 FROM json_each(new.processes));
    INSERT INTO scheduler_processes
      SELECT value ->> 0, value -> 1 FROM json_each(new.processes) WHERE value ->> 1 IS NOT NULL;
  END`;

const STATE_KEYS = Object.keys(NO_HISTORY) as (keyof EventState)[];

/** Most of a state is as it began, and `load` fills that in again. */
function withoutDefaults(state: EventState): object {
  const changed: Record<string, unknown> = {};
  for (const key of STATE_KEYS) if (state[key] !== NO_HISTORY[key]) changed[key] = state[key];
  return changed;
}

/** Needs `schedulerSchema` in the database. */
export class SqliteStore implements SchedulerStore {
  readonly #database: Database;
  #hasWriter = false;

  constructor(database: Database) {
    this.#database = database;
  }

  async load(): Promise<Stored> {
    const events = await this.#database.all<{ name: string; state: string }>(
      'SELECT * FROM scheduler_events',
    );
    const processes = await this.#database.all<{ record: string }>('SELECT record FROM scheduler_processes');
    return {
      states: new Map(
        events.map(({ name, state }) => [name, { ...NO_HISTORY, ...(JSON.parse(state) as EventState) }]),
      ),
      processes: processes.map(({ record }) => JSON.parse(record) as ProcessRecord),
    };
  }

  async write({ states, runs, processes, maxHistory }: Changes): Promise<void> {
    const overflows = runs.filter((run) => run.number > maxHistory);
    const values = [
      Array.from(states, ([name, state]) => [name, withoutDefaults(state)]),
      runs,
      overflows.map((run) => [run.event, run.number - maxHistory]),
      [...processes],
    ].map((rows) => JSON.stringify(rows));
    if (!this.#hasWriter) await this.#database.exec(CREATE_WRITER);
    this.#hasWriter = true;
    await this.#database.run('INSERT INTO scheduler_changes VALUES (?, ?, ?, ?)', values);
  }

  history(event: string | undefined, limit: number): Promise<RunRecord[]> {
    return event === undefined
      ? this.#database.all(`${SELECT_RUNS} ORDER BY id DESC LIMIT ?`, [limit])
      : this.#database.all(`${SELECT_RUNS} WHERE event = ? ORDER BY number DESC LIMIT ?`, [event, limit]);
  }
}
