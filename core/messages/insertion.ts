// The one way in which messages get into the tables. The number of statements hardly grows with the batch.
import { randomUUID } from 'node:crypto';
import type { Queries, SqlValue } from '../storage/database.ts';
import { nameKey } from '../users/account-rules.ts';
import { PRIVATE_AREA } from './conferences.ts';
import { MessageError, type MessageHeader, TO_ALL } from './message.ts';
import type { CheckedMessage } from './message-rules.ts';
import { insertRows, selectNumber } from './rows.ts';
import { folderLabel, indexedText, nameLabels } from './search-words.ts';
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

const folderKey = ({ areaTag, toUserId }: CheckedMessage): string =>
  keyInArea(areaTag, String(toUserId ?? ''));

/** Makes the folders that are missing. There is none for mail to an account that does not exist. */
async function foldersFor(queries: Queries, batch: readonly CheckedMessage[]): Promise<Map<string, number>> {
  const folders = new Map<string, number>();
  for (const [key, { areaTag, toUserId = null }] of new Map(batch.map((each) => [folderKey(each), each]))) {
    const find = 'SELECT id FROM message_folders WHERE area_tag = ? AND owner_id IS ?';
    const make = `INSERT INTO message_folders (area_tag, owner_id) SELECT ?1, ?2
                  WHERE ?2 IS NULL OR EXISTS (SELECT 1 FROM users WHERE id = ?2) RETURNING id`;
    const params = [areaTag, toUserId];
    folders.set(
      key,
      (await selectNumber(queries, find, params)) || (await selectNumber(queries, make, params)),
    );
  }
  return folders;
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

function wordsRow({ header, message, folderId }: Entry): SqlValue[] {
  const labels = [folderLabel(folderId), ...nameLabels('from', header.from), ...nameLabels('to', header.to)];
  return [header.id, indexedText(header.subject), indexedText(message.body), labels.join(' ')];
}

async function write(queries: Queries, entries: readonly Entry[], now: number): Promise<void> {
  const bodies = entries.map(({ header, message }) => [header.id, message.body, message.metaJson]);
  const keys = entries.flatMap(({ header, message }) =>
    message.duplicateKey ? [[header.areaTag, message.duplicateKey, header.id, now]] : [],
  );
  await insertRows(queries, INSERT_HEADERS, entries.map(headerRow));
  await insertRows(queries, 'INSERT INTO message_bodies', bodies);
  await insertRows(queries, 'INSERT INTO message_duplicate_keys', keys);
  await insertRows(
    queries,
    'INSERT INTO message_words (rowid, subject, body, labels)',
    entries.map(wordsRow),
  );
  await adoptEarlyReplies(
    queries,
    entries.map(({ header }) => header),
  );
}

/** Must run in a transaction. Gives one outcome for each message, in order. */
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
