import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '../runtime/clock.ts';
import type { Queries } from '../storage/database.ts';
import { type Catalog, PRIVATE_AREA, unknownAreaText } from './conferences.ts';
import { type Insertion, insertMessages } from './insertion.ts';
import {
  type ArrivingMessage,
  type Message,
  MessageError,
  type MessageHeader,
  type MessageMeta,
} from './message.ts';
import { type CheckedMessage, checkMessage, keyText, metaText } from './message-rules.ts';
import { insertRows, selectHeaders, selectMessages, selectNumber } from './rows.ts';

/** What a message of this board is given as it leaves. */
export interface Departure {
  readonly id: number;
  /** So that replies find it. */
  readonly networkId?: string | undefined;
  /** So that it is known if it comes back. */
  readonly duplicateKey?: string | undefined;
  /** Added to what it has. */
  readonly meta?: MessageMeta | undefined;
}

const EXPORTER = 'ftn';
const MESSAGES_PER_TURN = 500;
const IN_UNOWNED_FOLDER =
  'folder_id = (SELECT id FROM message_folders WHERE area_tag = ? AND owner_id IS NULL)';

/** The id of the last message of an area that needs no more exporting; 0 at first. */
export function exportMark(queries: Queries, areaTag: string): Promise<number> {
  return selectNumber(
    queries,
    'SELECT message_id FROM message_export_marks WHERE exporter = ? AND area_tag = ?',
    [EXPORTER, areaTag],
  );
}

/**
 * The message base as a tosser or an importer sees it. Each method runs in the `Queries` it is given, so that
 * it commits with their own records. No ACS applies, and no user's mailbox can be read.
 */
export class MessageExchange {
  readonly #clock: Clock;
  readonly #catalog: () => Catalog;

  constructor(clock: Clock, catalog: () => Catalog) {
    this.#clock = clock;
    this.#catalog = catalog;
  }

  /**
   * Gives one outcome for each message, in order; a refused one does not stop the others. Once the
   * transaction has committed, pass the stored headers to `MessageBase.announce`.
   */
  async insert(
    transaction: Queries,
    messages: readonly ArrivingMessage[],
    { keepUnknownAreas = false }: { keepUnknownAreas?: boolean } = {},
  ): Promise<Insertion[]> {
    const now = this.#clock.now();
    const catalog = this.#catalog();
    const check = (message: ArrivingMessage): CheckedMessage | MessageError => {
      if (!keepUnknownAreas && !catalog.areas.has(message.areaTag)) {
        return new MessageError('area', unknownAreaText(catalog, message.areaTag));
      }
      try {
        return checkMessage(message, now);
      } catch (error) {
        if (error instanceof MessageError) return error;
        throw error;
      }
    };

    const outcomes: Insertion[] = [];
    for (let start = 0; start < messages.length; start += MESSAGES_PER_TURN) {
      if (start > 0) await nextTurn();
      const checked = messages.slice(start, start + MESSAGES_PER_TURN).map(check);
      const sound = checked.filter((each): each is CheckedMessage => !(each instanceof MessageError));
      const inserted = (await insertMessages(transaction, sound, now)).values();
      for (const each of checked) {
        outcomes.push(
          each instanceof MessageError
            ? { status: 'refused', error: each }
            : (inserted.next().value as Insertion),
        );
      }
    }
    return outcomes;
  }

  /** A public area's messages with ids above `afterId`, oldest first. `localOnly` leaves out imported ones. */
  after(
    queries: Queries,
    areaTag: string,
    afterId: number,
    { limit, localOnly = false }: { limit: number; localOnly?: boolean },
  ): Promise<Message[]> {
    return selectMessages(
      queries,
      `${IN_UNOWNED_FOLDER} AND m.id > ? AND NOT (is_imported AND ?) ORDER BY m.id LIMIT ?`,
      [areaTag, afterId, localOnly, limit],
    );
  }

  /** The highest id in a public area; 0 if it is empty. */
  newestId(queries: Queries, areaTag: string): Promise<number> {
    return selectNumber(queries, `SELECT max(id) FROM messages WHERE ${IN_UNOWNED_FOLDER}`, [areaTag]);
  }

  exportMark(queries: Queries, areaTag: string): Promise<number> {
    return exportMark(queries, areaTag);
  }

  /** In an area that `messageNetworks.ftn.areas` lists, trimming spares every message above the mark. */
  async setExportMark(queries: Queries, areaTag: string, messageId: number): Promise<void> {
    await queries.run('REPLACE INTO message_export_marks VALUES (?, ?, ?)', [EXPORTER, areaTag, messageId]);
  }

  /** Private mail to other systems that `recordSent` has not been told of, oldest first. It is never trimmed. */
  waitingMail(
    queries: Queries,
    { afterId = 0, limit }: { afterId?: number; limit: number },
  ): Promise<Message[]> {
    return selectMessages(queries, `${IN_UNOWNED_FOLDER} AND is_pending AND m.id > ? ORDER BY m.id LIMIT ?`, [
      PRIVATE_AREA,
      afterId,
      limit,
    ]);
  }

  /** Private mail to another system stops waiting. A public area's export mark does not move. */
  async recordSent(transaction: Queries, departures: readonly Departure[]): Promise<void> {
    const rows = departures.map(({ id, networkId, duplicateKey, meta }) => [
      id,
      networkId ? keyText(networkId, 'network id') : null,
      duplicateKey ? keyText(duplicateKey, 'duplicate key') : null,
      metaText(meta),
    ]);
    const sent = `WITH sent AS MATERIALIZED (
      SELECT m.id, area_tag, value ->> 1 AS network_id, value ->> 2 AS key, value ->> 3 AS meta
      FROM json_each(?) CROSS JOIN messages m ON m.id = value ->> 0
      CROSS JOIN message_folders f ON f.id = folder_id AND owner_id IS NULL)`;
    const json = JSON.stringify(rows);
    await transaction.run(
      `${sent} UPDATE messages SET is_pending = 0, network_id = coalesce(sent.network_id, messages.network_id)
       FROM sent WHERE messages.id = sent.id`,
      [json],
    );
    await transaction.run(
      `${sent} UPDATE message_bodies SET meta = json_patch(message_bodies.meta, sent.meta)
       FROM sent WHERE message_bodies.id = sent.id AND sent.meta <> '{}'`,
      [json],
    );
    await transaction.run(
      `${sent} INSERT OR IGNORE INTO message_duplicate_keys
       SELECT area_tag, key, id, ? FROM sent WHERE key IS NOT NULL`,
      [json, this.#clock.now()],
    );
  }

  /** The network ids of those of these messages that have one: what their replies' REPLY lines say. */
  async networkIds(queries: Queries, ids: readonly number[]): Promise<Map<number, string>> {
    const rows = await queries.all<{ id: number; networkId: string }>(
      `SELECT m.id, network_id AS networkId FROM json_each(?) CROSS JOIN messages m ON m.id = value
       WHERE network_id IS NOT NULL`,
      [JSON.stringify(ids)],
    );
    return new Map(rows.map(({ id, networkId }) => [id, networkId]));
  }

  async byNetworkId(
    queries: Queries,
    areaTag: string,
    networkId: string,
  ): Promise<MessageHeader | undefined> {
    const where = 'network_id = ? AND area_tag = ? AND owner_id IS NULL ORDER BY m.id DESC LIMIT 1';
    return (await selectHeaders(queries, where, [networkId, areaTag]))[0];
  }

  /** For a board that moves in. */
  restoreReadPointers(
    transaction: Queries,
    pointers: readonly { userId: number; areaTag: string; messageId: number }[],
  ): Promise<void> {
    const rows = pointers.map(({ userId, areaTag, messageId }) => [userId, areaTag, messageId]);
    return insertRows(transaction, 'REPLACE INTO message_read_pointers', rows);
  }
}
