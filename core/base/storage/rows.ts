// Reading and writing many rows with few statements.
import { setTimeout as pause } from 'node:timers/promises';
import type { Queries, SqlValue } from './database.ts';

/** SQL for the members of a list that is bound as JSON. */
export const EACH = '(SELECT value FROM json_each(?))';

/** A gap between batches, in which another process can take the write lock. So it is real time, not the board's. */
export function letOthersWrite(): Promise<void> {
  return pause(3);
}

type Rows = readonly (readonly SqlValue[])[];

/** Writes many rows of short values in one statement, as each statement crosses to a worker thread. */
export async function insertRows(queries: Queries, insertInto: string, rows: Rows): Promise<void> {
  const columns = rows[0]?.map((_, index) => `value ->> ${index}`).join();
  if (columns)
    await queries.run(`${insertInto} SELECT ${columns} FROM jsonb_each(?)`, [JSON.stringify(rows)]);
}

/** The same for long text, which is quicker bound than parsed. SQLite binds at most 32,766 values. */
export async function insertTextRows(queries: Queries, insertInto: string, rows: Rows): Promise<void> {
  const bound: SqlValue[] = [];
  const place = (value: SqlValue): number | string => {
    // The driver is slow to bind a number.
    if (Number.isSafeInteger(value)) return value as number;
    bound.push(value);
    return '?';
  };
  const values = rows.map((row) => `(${row.map(place).join()})`).join();
  if (values) await queries.run(`${insertInto} VALUES ${values}`, bound);
}

/** The `id` of each row of a query, in rising order. They cross from the worker thread as one row. */
export async function selectIds(
  queries: Queries,
  sql: string,
  params: readonly SqlValue[],
): Promise<number[]> {
  const row = await queries.get<{ ids: string }>(
    `SELECT json_group_array(id ORDER BY id) AS ids FROM (${sql})`,
    params,
  );
  return JSON.parse(row?.ids ?? '[]');
}

/** The first column of a query's one row; 0 for NULL, or for no row. */
export async function selectNumber(
  queries: Queries,
  sql: string,
  params?: readonly SqlValue[],
): Promise<number> {
  const row = await queries.get<Record<string, number | null>>(sql, params);
  return Object.values(row ?? {})[0] ?? 0;
}
