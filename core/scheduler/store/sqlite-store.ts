import type { Database, Queries } from '../../storage/database.ts';
import type { Schema } from '../../storage/migrations.ts';
import { type EventState, NO_HISTORY, type RunRecord } from '../event-state.ts';
import type { Changes, ProcessRecord, SchedulerStore, Stored } from './store.ts';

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

// Each statement takes its rows as one JSON array, because a call into SQLite costs far more than a row does.
const SAVE_STATES = 'REPLACE INTO scheduler_events SELECT value ->> 0, value -> 1 FROM json_each(?)';
const SAVE_RUNS = `INSERT INTO scheduler_runs
  (event, number, trigger, due_at, attempt, started_at, duration_ms, result, error, output)
  SELECT value ->> 'event', value ->> 'number', value ->> 'trigger', value ->> 'dueAt', value ->> 'attempt',
    value ->> 'startedAt', value ->> 'durationMs', value ->> 'result', value ->> 'error', value ->> 'output'
  FROM json_each(?) WHERE true
  ON CONFLICT DO UPDATE SET (duration_ms, result, error, output) =
    (excluded.duration_ms, excluded.result, excluded.error, excluded.output)`;
const TRIM_RUNS = `DELETE FROM scheduler_runs WHERE id IN (SELECT old.id FROM json_each(?)
  CROSS JOIN scheduler_runs AS old ON old.event = value ->> 0 AND old.number <= value ->> 1)`;
const SAVE_PROCESSES = 'REPLACE INTO scheduler_processes SELECT value ->> 0, value -> 1 FROM json_each(?)';
const FORGET_PROCESSES =
  'DELETE FROM scheduler_processes WHERE token IN (SELECT value ->> 0 FROM json_each(?))';

/** Needs `schedulerSchema` in the database. */
export class SqliteStore implements SchedulerStore {
  readonly #database: Database;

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

  write({ states, runs, processes, maxHistory }: Changes): Promise<void> {
    const overflows = runs.filter((run) => run.result === 'running' && run.number > maxHistory);
    const statements: [string, readonly unknown[]][] = [
      [SAVE_STATES, [...states]],
      [SAVE_RUNS, runs],
      [TRIM_RUNS, overflows.map((run) => [run.event, run.number - maxHistory])],
      [SAVE_PROCESSES, [...processes].filter(([, record]) => record)],
      [FORGET_PROCESSES, [...processes].filter(([, record]) => !record)],
    ];
    return this.#database.transaction(async (transaction: Queries) => {
      for (const [sql, rows] of statements) {
        if (rows.length > 0) await transaction.run(sql, [JSON.stringify(rows)]);
      }
    });
  }

  history(event: string | undefined, limit: number): Promise<RunRecord[]> {
    return event === undefined
      ? this.#database.all(`${SELECT_RUNS} ORDER BY id DESC LIMIT ?`, [limit])
      : this.#database.all(`${SELECT_RUNS} WHERE event = ? ORDER BY number DESC LIMIT ?`, [event, limit]);
  }
}
