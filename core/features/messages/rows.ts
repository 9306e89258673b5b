// Between rows and messages. Nothing here asks who is reading: callers' code goes through `ReaderView`.
import type { Queries, SqlValue } from '../../base/storage/database.ts';
import type { Message, MessageHeader } from './message.ts';

const HEADER_COLUMNS = `
  m.id, uuid, f.area_tag AS areaTag, reply_to_id AS replyToId, coalesce(thread_id, m.id) AS threadId,
  from_name AS "from", from_user_id AS fromUserId, from_address AS fromAddress,
  to_name AS "to", owner_id AS toUserId, to_address AS toAddress, subject,
  written_at AS writtenAt, stored_at AS storedAt, is_imported AS isImported, is_pending AS isPending,
  iif(is_imported, m.network, NULL) AS fromNetwork, network_id AS networkId`;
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
