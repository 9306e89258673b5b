// Between rows and messages. Nothing here asks who is reading: callers' code goes through `ReaderView`.
import { setTimeout as pause } from 'node:timers/promises';
import type { Queries, SqlValue } from '../../base/storage/database.ts';
import type { Message, MessageHeader } from './message.ts';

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

const HEADER_COLUMNS = `
  m.id, uuid, f.area_tag AS areaTag, reply_to_id AS replyToId, coalesce(thread_id, m.id) AS threadId,
  from_name AS "from", from_user_id AS fromUserId, from_address AS fromAddress,
  to_name AS "to", owner_id AS toUserId, to_address AS toAddress, subject,
  written_at AS writtenAt, stored_at AS storedAt, is_imported AS isImported, is_pending AS isPending,
  network_id AS networkId`;
const WITH_FOLDERS = 'messages m CROSS JOIN message_folders f ON f.id = m.folder_id';

type Row = Record<string, unknown>;

export function withoutNulls<Found extends object>(row: Found): Found {
  for (const column in row) (row as Row)[column] ??= undefined;
  return row;
}

function headerOf(row: Row): MessageHeader {
  withoutNulls(row);
  row.isImported = row.isImported === 1;
  row.isPending = row.isPending === 1;
  return row as unknown as MessageHeader;
}

/** `where` may name the message as `m` and its folder as `f`. */
export async function selectHeaders(
  queries: Queries,
  where: string,
  params: readonly SqlValue[],
): Promise<MessageHeader[]> {
  const rows = await queries.all<Row>(`SELECT ${HEADER_COLUMNS} FROM ${WITH_FOLDERS} WHERE ${where}`, params);
  return rows.map(headerOf);
}

export async function selectMessages(
  queries: Queries,
  where: string,
  params: readonly SqlValue[],
): Promise<Message[]> {
  const rows = await queries.all<Row & { body: string; meta: string }>(
    `SELECT ${HEADER_COLUMNS}, body, meta FROM ${WITH_FOLDERS} CROSS JOIN message_bodies b ON b.id = m.id
     WHERE ${where}`,
    params,
  );
  return rows.map((row) => ({ ...headerOf(row), body: row.body, meta: JSON.parse(row.meta) }));
}
