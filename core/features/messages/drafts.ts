import type { Clock } from '../../base/runtime/clock.ts';
import type { Database, Queries } from '../../base/storage/database.ts';
import { selectNumber } from '../../base/storage/rows.ts';
import type { Reader } from '../../engine/users/reader.ts';
import { type Addressee, MESSAGE_LIMITS } from './message.ts';
import { bodyText, headerText, keyText, optionalAddress } from './message-rules.ts';
import { withoutNulls } from './rows.ts';

/** A message as a caller writes it. The board says whom it is from. */
export interface Composition extends Addressee {
  readonly areaTag: string;
  readonly subject: string;
  readonly body: string;
  readonly replyToId?: number | undefined;
  /** The draft that it was last saved as. */
  readonly draftId?: number | undefined;
}

export interface Draft extends Composition {
  readonly draftId: number;
  readonly savedAt: number;
}

const MAX_DRAFTS = 20;

export async function discardDraft(queries: Queries, userId: number, draftId: number): Promise<void> {
  await queries.run('DELETE FROM message_drafts WHERE id = ? AND user_id = ?', [draftId, userId]);
}

/** One user's unfinished messages. */
export class Drafts {
  readonly #database: Database;
  readonly #clock: Clock;
  readonly #reader: Reader;

  constructor(database: Database, clock: Clock, reader: Reader) {
    this.#database = database;
    this.#clock = clock;
    this.#reader = reader;
  }

  /** Replaces the draft `draftId` if there still is one, or adds one. Gives the id to save under next time. */
  async save(draft: Composition): Promise<number> {
    const { userId } = this.#reader.user;
    const values = [
      draft.draftId ?? null,
      userId,
      keyText(draft.areaTag, 'area tag'),
      draft.replyToId ?? null,
      headerText(draft.to, "addressee's name", MESSAGE_LIMITS.name),
      draft.toUserId ?? null,
      optionalAddress(draft.toAddress) ?? null,
      headerText(draft.subject, 'subject', MESSAGE_LIMITS.subject),
      bodyText(draft.body),
      this.#clock.now(),
    ];
    return this.#database.transaction(async (transaction) => {
      const draftId = await selectNumber(
        transaction,
        `REPLACE INTO message_drafts
         VALUES ((SELECT id FROM message_drafts WHERE id = ?1 AND user_id = ?2), ?2, ?, ?, ?, ?, ?, ?, ?, ?)
         RETURNING id`,
        values,
      );
      await transaction.run(
        `DELETE FROM message_drafts WHERE id IN (
           SELECT id FROM message_drafts WHERE user_id = ? AND id <> ?
           ORDER BY saved_at DESC, id DESC LIMIT -1 OFFSET ?)`,
        [userId, draftId, MAX_DRAFTS - 1],
      );
      return draftId;
    });
  }

  /** The last one saved comes first. */
  async list(): Promise<Draft[]> {
    const rows = await this.#database.all<Draft>(
      `SELECT id AS draftId, area_tag AS areaTag, reply_to_id AS replyToId, to_name AS "to",
         to_user_id AS toUserId, to_address AS toAddress, subject, body, saved_at AS savedAt
       FROM message_drafts WHERE user_id = ? ORDER BY saved_at DESC, id DESC`,
      [this.#reader.user.userId],
    );
    return rows.map(withoutNulls);
  }

  discard(draftId: number): Promise<void> {
    return discardDraft(this.#database, this.#reader.user.userId, draftId);
  }
}
