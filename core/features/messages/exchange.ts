import type { Clock } from '../../base/runtime/clock.ts';
import type { Queries } from '../../base/storage/database.ts';
import { selectNumber } from '../../base/storage/rows.ts';
import { type Catalog, PRIVATE_AREA, unknownAreaText } from './conferences.ts';
import { type Insertion, insertMessages } from './insertion.ts';
import { type ArrivingMessage, type Message, MessageError, type MessageMeta } from './message.ts';
import { type CheckedMessage, checkMessage, keyText, metaText } from './message-rules.ts';
import { selectMessages } from './rows.ts';

/** What a message of this board is given as it leaves. */
export interface SentMessage {
  readonly id: number;
  /** So that replies find it. */
  readonly networkId?: string | undefined;
  /** So that it is known if it comes back. */
  readonly duplicateKey?: string | undefined;
  /** Added to what it has. */
  readonly meta?: MessageMeta | undefined;
}

export type Checked = CheckedMessage | MessageError;

interface InsertOptions {
  readonly keepUnknownAreas?: boolean;
}

/** This bounds how long the event loop is held between two statements. */
export const MESSAGES_PER_STEP = 500;

const EXPORTER = 'ftn';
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

  /** The message in the form that it is stored in, or why it cannot be. This needs no transaction. */
  check(message: ArrivingMessage, { keepUnknownAreas = false }: InsertOptions = {}): Checked {
    const catalog = this.#catalog();
    if (!keepUnknownAreas && !catalog.areas.has(message.areaTag)) {
      return new MessageError('area', unknownAreaText(catalog, message.areaTag));
    }
    try {
      return checkMessage(message);
    } catch (error) {
      if (error instanceof MessageError) return error;
      throw error;
    }
  }

  /**
   * Gives one outcome for each message, in order; a refused one does not stop the others. Once the
   * transaction has committed, pass the stored headers to `MessageBase.announce`.
   */
  async insert(
    transaction: Queries,
    messages: readonly ArrivingMessage[],
    options?: InsertOptions,
  ): Promise<Insertion[]> {
    const outcomes: Insertion[] = [];
    for (let start = 0; start < messages.length; start += MESSAGES_PER_STEP) {
      const step = messages.slice(start, start + MESSAGES_PER_STEP).map((each) => this.check(each, options));
      outcomes.push(...(await this.insertChecked(transaction, step)));
    }
    return outcomes;
  }

  /** The same for at most `MESSAGES_PER_STEP` that `check` has seen. */
  insertChecked(transaction: Queries, step: readonly Checked[]): Promise<Insertion[]> {
    return insertMessages(transaction, step, this.#clock.now());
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
  async recordSent(transaction: Queries, sentMessages: readonly SentMessage[]): Promise<void> {
    const rows = sentMessages.map(({ id, networkId, duplicateKey, meta }) => [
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
}
