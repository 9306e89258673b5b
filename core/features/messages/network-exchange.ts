// What one network has yet to send, and the record of what it has sent.
import type { Clock } from '../../base/runtime/clock.ts';
import type { Queries } from '../../base/storage/database.ts';
import { selectNumber } from '../../base/storage/rows.ts';
import { PRIVATE_AREA } from './conferences.ts';
import type { Message, MessageMeta } from './message.ts';
import { keyText, metaText } from './message-rules.ts';
import { type MessageNetwork, ownerOf } from './network.ts';
import { selectMessages } from './rows.ts';

/** What a message is given as it goes out. */
export interface ExportedMessage {
  readonly id: number;
  /** So that replies find it. */
  readonly networkId?: string | undefined;
  /** So that it is known if it comes back. */
  readonly duplicateKey?: string | undefined;
  /** Added to what it has. */
  readonly meta?: MessageMeta | undefined;
}

const MESSAGES_PER_BATCH = 100;
const IN_UNOWNED_FOLDER =
  'folder_id = (SELECT id FROM message_folders WHERE area_tag = ?1 AND owner_id IS NULL)';
// Of the network ?2. What came from no known network goes out on none.
const IS_UNSENT = `NOT (coalesce(m.network, ?2) = ?2 AND (is_imported OR network_id IS NOT NULL))
  AND NOT EXISTS (SELECT 1 FROM message_other_ids other WHERE message_id = m.id AND other.network = ?2)`;

export async function setExportMark(
  queries: Queries,
  network: string,
  areaTag: string,
  messageId: number,
): Promise<void> {
  await queries.run('REPLACE INTO message_export_marks VALUES (?, ?, ?)', [network, areaTag, messageId]);
}

/**
 * The message base as one network's exporter sees it. Each method runs in the `Queries` it is given, so that it
 * commits with the network's own records. No ACS applies, and no user's mailbox can be read.
 */
export class NetworkExchange {
  readonly #name: string;
  readonly #networks: readonly MessageNetwork[];
  readonly #clock: Clock;

  constructor(name: string, networks: readonly MessageNetwork[], clock: Clock) {
    this.#name = name;
    this.#networks = networks;
    this.#clock = clock;
  }

  /** The id of the last message of an area that needs no more exporting; 0 at first. */
  exportMark(queries: Queries, areaTag: string): Promise<number> {
    const sql = 'SELECT message_id FROM message_export_marks WHERE network = ? AND area_tag = ?';
    return selectNumber(queries, sql, [this.#name, areaTag]);
  }

  /** Trimming spares every message above the mark, so move it past those that the network brought in too. */
  setExportMark(queries: Queries, areaTag: string, messageId: number): Promise<void> {
    return setExportMark(queries, this.#name, areaTag, messageId);
  }

  /** The highest id in a public area; 0 if it is empty. */
  newestId(queries: Queries, areaTag: string): Promise<number> {
    return selectNumber(queries, `SELECT max(id) FROM messages WHERE ${IN_UNOWNED_FOLDER}`, [areaTag]);
  }

  /** When the first message of a public area above `afterId` reached the board. */
  async nextArrival(queries: Queries, areaTag: string, afterId: number): Promise<number | undefined> {
    const sql = `SELECT stored_at AS at FROM messages WHERE ${IN_UNOWNED_FOLDER} AND id > ?2 ORDER BY id LIMIT 1`;
    return (await queries.get<{ at: number }>(sql, [areaTag, afterId]))?.at;
  }

  /**
   * A public area's messages above `afterId` that were written here or came from another network, and have no id
   * on this one. They come in batches, oldest first.
   */
  unsent(queries: Queries, areaTag: string, afterId: number): AsyncGenerator<Message[]> {
    return this.#batches(queries, IS_UNSENT, areaTag, afterId);
  }

  /**
   * Private mail to other systems that `recordSent` has not been told of. It is never trimmed. Mail to an address
   * that is no network's is offered to each, so that the sysop hears why it is stuck.
   */
  async *waitingMail(queries: Queries): AsyncGenerator<Message[]> {
    const isOurs = ({ toAddress }: Message): boolean =>
      (ownerOf(this.#networks, toAddress)?.name ?? this.#name) === this.#name;
    for await (const batch of this.#batches(queries, 'is_pending', PRIVATE_AREA, 0)) {
      const ours = batch.filter(isOurs);
      if (ours.length > 0) yield ours;
    }
  }

  /** Private mail to another system stops waiting. A public area's export mark does not move. */
  async recordSent(transaction: Queries, messages: readonly ExportedMessage[]): Promise<void> {
    const rows = messages.map(({ id, networkId, duplicateKey, meta }) => [
      id,
      networkId ? keyText(networkId, 'network id') : null,
      duplicateKey ? keyText(duplicateKey, 'duplicate key') : null,
      metaText(meta),
    ]);
    const sent = `WITH sent AS MATERIALIZED (
      SELECT m.id, area_tag, value ->> 1 AS network_id, value ->> 2 AS key, value ->> 3 AS meta,
        coalesce(network, ?2) = ?2 AS is_first_network
      FROM json_each(?1) CROSS JOIN messages m ON m.id = value ->> 0
      CROSS JOIN message_folders f ON f.id = folder_id AND owner_id IS NULL)`;
    const params = [JSON.stringify(rows), this.#name];
    await transaction.run(
      `${sent} UPDATE messages SET is_pending = 0, network = coalesce(network, ?2),
         network_id = coalesce(iif(is_first_network, sent.network_id, NULL), messages.network_id)
       FROM sent WHERE messages.id = sent.id`,
      params,
    );
    await transaction.run(
      `${sent} REPLACE INTO message_other_ids
       SELECT id, ?2, network_id FROM sent WHERE NOT is_first_network AND network_id IS NOT NULL`,
      params,
    );
    await transaction.run(
      `${sent} UPDATE message_bodies SET meta = json_patch(message_bodies.meta, sent.meta)
       FROM sent WHERE message_bodies.id = sent.id AND sent.meta <> '{}'`,
      params,
    );
    await transaction.run(
      `${sent} INSERT OR IGNORE INTO message_duplicate_keys
       SELECT area_tag, key, id, ?3 FROM sent WHERE key IS NOT NULL`,
      [...params, this.#clock.now()],
    );
  }

  /** What this network knows these messages by, for those that it knows. */
  async networkIds(queries: Queries, ids: readonly number[]): Promise<Map<number, string>> {
    const rows = await queries.all<{ id: number; networkId: string }>(
      `SELECT m.id, network_id AS networkId FROM json_each(?1) CROSS JOIN messages m ON m.id = value
       WHERE network = ?2 AND network_id IS NOT NULL
       UNION ALL SELECT message_id, network_id FROM json_each(?1)
       CROSS JOIN message_other_ids ON message_id = value AND network = ?2`,
      [JSON.stringify(ids), this.#name],
    );
    return new Map(rows.map(({ id, networkId }) => [id, networkId]));
  }

  async *#batches(
    queries: Queries,
    where: string,
    areaTag: string,
    afterId: number,
  ): AsyncGenerator<Message[]> {
    const sql = `${IN_UNOWNED_FOLDER} AND ${where} AND m.id > ?3 ORDER BY m.id LIMIT ${MESSAGES_PER_BATCH}`;
    for (let lastId = afterId; ; ) {
      const batch = await selectMessages(queries, sql, [areaTag, this.#name, lastId]);
      const last = batch.at(-1);
      if (!last) return;
      lastId = last.id;
      yield batch;
    }
  }
}
