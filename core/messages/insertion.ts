// The one way in which messages get into the tables. The number of statements hardly grows with the batch.
import { randomUUID } from 'node:crypto';
import type { Queries, SqlValue } from '../storage/database.ts';
import { nameKey } from '../users/account-rules.ts';
import { PRIVATE_AREA } from './conferences.ts';
import { MessageError, type MessageHeader, TO_ALL } from './message.ts';
import type { CheckedMessage } from './message-rules.ts';
import { insertRows, insertTextRows, selectNumber } from './rows.ts';
import { BLOCK_BITS } from './schema.ts';
import { adoptEarlyReplies, keyInArea, Parents } from './threads.ts';

export type Insertion =
  | { readonly status: 'stored'; readonly header: MessageHeader }
  | { readonly status: 'duplicate'; readonly firstId: number }
  | { readonly status: 'refused'; readonly error: MessageError };

/** A version 7 UUID (RFC 9562). It starts with the time, so new ones land together in their index. */
function timeOrderedUuid(now: number): string {
  const time = Math.max(0, now).toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8, 12)}-7${randomUUID().slice(15)}`;
}

type Folder = Pick<CheckedMessage, 'areaTag' | 'toUserId'>;

const folderKey = ({ areaTag, toUserId }: Folder): string => keyInArea(areaTag, String(toUserId ?? ''));

/** Makes the folders that are missing. There is none for mail to an account that does not exist. */
async function foldersFor(queries: Queries, batch: readonly CheckedMessage[]): Promise<Map<string, number>> {
  const wanted = new Map(batch.map((each) => [folderKey(each), [each.areaTag, each.toUserId ?? null]]));
  const params = [JSON.stringify([...wanted.values()])];
  const isWanted = 'area_tag = value ->> 0 AND owner_id IS value ->> 1';
  const find = (): Promise<(Folder & { id: number })[]> =>
    queries.all(
      `SELECT f.id, area_tag AS areaTag, owner_id AS toUserId FROM json_each(?) CROSS JOIN message_folders f ON ${isWanted}`,
      params,
    );
  let folders = await find();
  if (folders.length < wanted.size) {
    await queries.run(
      `INSERT INTO message_folders (area_tag, owner_id) SELECT value ->> 0, value ->> 1 FROM json_each(?)
       WHERE NOT EXISTS (SELECT 1 FROM message_folders WHERE ${isWanted})
         AND (value ->> 1 IS NULL OR value ->> 1 IN (SELECT id FROM users))`,
      params,
    );
    folders = await find();
  }
  return new Map(folders.map((folder) => [folderKey(folder), folder.id]));
}

async function knownKeys(queries: Queries, batch: readonly CheckedMessage[]): Promise<Map<string, number>> {
  const keys = batch.flatMap(({ areaTag, duplicateKey }) => (duplicateKey ? [[areaTag, duplicateKey]] : []));
  if (keys.length === 0) return new Map();
  const rows = await queries.all<{ areaTag: string; key: string; id: number }>(
    `SELECT area_tag AS areaTag, k.key, message_id AS id FROM json_each(?) wanted
     CROSS JOIN message_duplicate_keys k ON area_tag = wanted.value ->> 0 AND k.key = wanted.value ->> 1`,
    [JSON.stringify(keys)],
  );
  return new Map(rows.map(({ areaTag, key, id }) => [keyInArea(areaTag, key), id]));
}

interface Entry {
  readonly header: MessageHeader;
  readonly message: CheckedMessage;
  readonly folderId: number;
}

function headerFor(message: CheckedMessage, id: number, parents: Parents): MessageHeader {
  const parent = parents.of(message);
  return {
    id,
    uuid: message.kept?.uuid ?? timeOrderedUuid(message.storedAt),
    areaTag: message.areaTag,
    replyToId: parent?.id,
    threadId: parent?.threadId ?? id,
    from: message.from,
    fromUserId: message.fromUserId,
    fromAddress: message.fromAddress,
    to: message.to,
    toUserId: message.toUserId,
    toAddress: message.toAddress,
    subject: message.subject,
    writtenAt: message.writtenAt,
    storedAt: message.storedAt,
    isImported: message.isImported ?? true,
    isPending: message.areaTag === PRIVATE_AREA && (message.kept?.isPending ?? true),
    networkId: message.networkId,
  };
}

/** What "messages to me" are found by. Private mail has none: it is found by its folder alone. */
function addresseeKey({ areaTag, to }: MessageHeader): string | null {
  if (areaTag === PRIVATE_AREA || to === TO_ALL) return null;
  const key = nameKey(to);
  return key === '' || key === 'all' ? null : key;
}

const INSERT_HEADERS = `INSERT INTO messages (
  id, folder_id, uuid, reply_to_id, thread_id, from_name, from_user_id, from_address, to_name, to_key,
  to_address, subject, written_at, stored_at, is_imported, is_pending, network_id, awaited_network_id)`;

function headerRow({ header, message, folderId }: Entry): SqlValue[] {
  return [
    header.id,
    folderId,
    header.uuid,
    header.replyToId ?? null,
    header.replyToId ? header.threadId : null,
    header.from,
    header.fromUserId ?? null,
    header.fromAddress ?? null,
    header.to,
    addresseeKey(header),
    header.toAddress ?? null,
    header.subject,
    header.writtenAt,
    header.storedAt,
    header.isImported,
    header.isPending,
    header.networkId ?? null,
    header.replyToId ? null : (message.replyToNetworkId ?? null),
  ];
}

/** Adds every message from `firstId` on to the counts of its block and its folder. */
async function addToCounts(queries: Queries, firstId: number): Promise<void> {
  const added = 'FROM messages NOT INDEXED WHERE id >= ?';
  await queries.run(
    `INSERT INTO message_blocks SELECT folder_id, id >> ${BLOCK_BITS}, count(*) ${added} GROUP BY 1, 2
     ON CONFLICT DO UPDATE SET message_count = message_count + excluded.message_count`,
    [firstId],
  );
  await queries.run(
    `UPDATE message_folders SET message_count = message_count + added.count
     FROM (SELECT folder_id, count(*) AS count ${added} GROUP BY 1) added WHERE id = folder_id`,
    [firstId],
  );
}

async function write(queries: Queries, entries: readonly Entry[], now: number): Promise<void> {
  const [first] = entries;
  if (!first) return;
  const bodies = entries.map(({ header, message }) => [header.id, message.body, message.metaJson]);
  const keys = entries.flatMap(({ header, message }) =>
    message.duplicateKey ? [[header.areaTag, message.duplicateKey, header.id, now]] : [],
  );
  await insertRows(queries, INSERT_HEADERS, entries.map(headerRow));
  await insertTextRows(queries, 'INSERT INTO message_bodies', bodies);
  await insertRows(queries, 'INSERT INTO message_duplicate_keys', keys);
  await addToCounts(queries, first.header.id);
  await adoptEarlyReplies(
    queries,
    entries.map(({ header }) => header),
  );
}

/** Must run in a transaction, with at most 10,000 messages. Gives one outcome for each message, in order. */
export async function insertMessages(
  transaction: Queries,
  batch: readonly CheckedMessage[],
  now: number,
): Promise<Insertion[]> {
  const folders = await foldersFor(transaction, batch);
  const seen = await knownKeys(transaction, batch);
  const parents = await Parents.load(transaction, batch);
  let lastId = await selectNumber(transaction, "SELECT seq FROM sqlite_sequence WHERE name = 'messages'");

  const entries: Entry[] = [];
  const outcomes = batch.map((message): Insertion => {
    const key = message.duplicateKey && keyInArea(message.areaTag, message.duplicateKey);
    const firstId = key && seen.get(key);
    if (firstId) return { status: 'duplicate', firstId };
    const folderId = folders.get(folderKey(message));
    if (!folderId) {
      return { status: 'refused', error: new MessageError('addressee', 'The addressee has no account here') };
    }
    const id = message.kept?.id ?? lastId + 1;
    if (!(id > lastId)) {
      return { status: 'refused', error: new MessageError('limit', `The id ${id} is not above ${lastId}`) };
    }
    lastId = id;
    const header = headerFor(message, id, parents);
    if (key) seen.set(key, id);
    parents.add(header);
    entries.push({ header, message, folderId });
    return { status: 'stored', header };
  });
  await write(transaction, entries, now);
  return outcomes;
}
