// The one way in which messages get into the tables. The number of statements hardly grows with the batch.
import { randomUUID } from 'node:crypto';
import type { Queries, SqlValue } from '../../base/storage/database.ts';
import { insertRows, insertTextRows } from '../../base/storage/rows.ts';
import { nameKey } from '../../engine/users/account-rules.ts';
import { Arrivals } from './arrivals.ts';
import { PRIVATE_AREA } from './conferences.ts';
import { MessageError, type MessageHeader, TO_ALL } from './message.ts';
import type { CheckedMessage } from './message-rules.ts';
import { BLOCK_BITS } from './schema.ts';
import { adoptEarlyReplies, type Parent } from './threads.ts';

export type Insertion =
  | { readonly status: 'stored'; readonly header: MessageHeader }
  | { readonly status: 'duplicate'; readonly firstId: number }
  | { readonly status: 'refused'; readonly error: MessageError };

/** Version 7 UUIDs (RFC 9562): the time, random bits and a count, so new ones go to the end of their index. */
function uuidsAt(now: number): () => string {
  const time = Math.max(0, now).toString(16).padStart(12, '0');
  const start = `${time.slice(0, 8)}-${time.slice(8, 12)}-7${randomUUID().slice(15, -4)}`;
  let count = 0x1000;
  return (): string => start + (count++).toString(16);
}

/** What "messages to me" are found by. Private mail has none: it is found by its folder alone. */
function addresseeKey({ areaTag, to }: MessageHeader): string | null {
  if (areaTag === PRIVATE_AREA || to === TO_ALL) return null;
  const key = nameKey(to);
  return key === '' || key === 'all' ? null : key;
}

const INSERT_HEADERS = `INSERT INTO messages (
  id, folder_id, uuid, reply_to_id, thread_id, from_name, from_user_id, from_address, to_name, to_key,
  to_address, subject, written_at, stored_at, is_imported, is_pending, network, network_id, awaited_network_id)`;

function headerRow(header: MessageHeader, folderId: number, message: CheckedMessage): SqlValue[] {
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
    message.network ?? null,
    header.networkId ?? null,
    header.replyToId ? null : (message.replyToNetworkId ?? null),
  ];
}

/** Adds every message from `firstId` on to the counts of its block and its folder. */
function addToCounts(queries: Queries, firstId: number): Promise<void> {
  const added = `FROM messages NOT INDEXED WHERE id >= ${firstId}`;
  return queries.exec(
    `INSERT INTO message_blocks SELECT folder_id, id >> ${BLOCK_BITS}, count(*) ${added} GROUP BY 1, 2
     ON CONFLICT DO UPDATE SET message_count = message_count + excluded.message_count;
     UPDATE message_folders SET message_count = message_count + added.count
     FROM (SELECT folder_id, count(*) AS count ${added} GROUP BY 1) added WHERE id = folder_id`,
  );
}

/** The rows of one batch, gathered to be written together. */
class NewRows {
  readonly #now: number;
  readonly #nextUuid: () => string;
  readonly #headers: SqlValue[][] = [];
  readonly #bodies: SqlValue[][] = [];
  readonly #keys: SqlValue[][] = [];
  #firstId = 0;

  constructor(now: number) {
    this.#now = now;
    this.#nextUuid = uuidsAt(now);
  }

  add(message: CheckedMessage, id: number, folderId: number, parent: Parent | undefined): MessageHeader {
    const { areaTag, kept, duplicateKey, isImported = true } = message;
    const header: MessageHeader = {
      id,
      uuid: kept?.uuid ?? this.#nextUuid(),
      areaTag,
      replyToId: parent?.id,
      threadId: parent?.threadId ?? id,
      from: message.from,
      fromUserId: message.fromUserId,
      fromAddress: message.fromAddress,
      to: message.to,
      toUserId: message.toUserId,
      toAddress: message.toAddress,
      subject: message.subject,
      writtenAt: message.writtenAt ?? this.#now,
      storedAt: message.storedAt ?? this.#now,
      isImported,
      isPending: areaTag === PRIVATE_AREA && (kept?.isPending ?? true),
      fromNetwork: isImported ? message.network : undefined,
      networkId: message.networkId,
    };
    this.#firstId ||= id;
    this.#headers.push(headerRow(header, folderId, message));
    this.#bodies.push([id, message.body, message.metaJson]);
    if (duplicateKey) this.#keys.push([areaTag, duplicateKey, id, this.#now]);
    return header;
  }

  async write(queries: Queries): Promise<void> {
    if (this.#headers.length === 0) return;
    await insertRows(queries, INSERT_HEADERS, this.#headers);
    await insertTextRows(queries, 'INSERT INTO message_bodies', this.#bodies);
    await insertRows(queries, 'INSERT INTO message_duplicate_keys', this.#keys);
    await addToCounts(queries, this.#firstId);
    await adoptEarlyReplies(queries, this.#firstId);
  }
}

/** Must run in a transaction, with at most a few thousand messages. Gives one outcome for each message, in order. */
export async function insertMessages(
  transaction: Queries,
  batch: readonly (CheckedMessage | MessageError)[],
  now: number,
): Promise<Insertion[]> {
  const arrivals = await Arrivals.load(
    transaction,
    batch.filter((each): each is CheckedMessage => !(each instanceof MessageError)),
  );
  const rows = new NewRows(now);
  const outcomes = batch.map((message): Insertion => {
    if (message instanceof MessageError) return { status: 'refused', error: message };
    const firstId = arrivals.firstIdOf(message);
    if (firstId) return { status: 'duplicate', firstId };
    const folderId = arrivals.folderOf(message);
    if (!folderId) {
      return { status: 'refused', error: new MessageError('addressee', 'The addressee has no account here') };
    }
    const { lastId } = arrivals;
    const id = message.kept?.id ?? lastId + 1;
    if (!(id > lastId)) {
      return { status: 'refused', error: new MessageError('limit', `The id ${id} is not above ${lastId}`) };
    }
    const header = rows.add(message, id, folderId, arrivals.parentOf(message));
    arrivals.add(message, header);
    return { status: 'stored', header };
  });
  await rows.write(transaction);
  return outcomes;
}
