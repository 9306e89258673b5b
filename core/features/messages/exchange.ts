import type { Clock } from '../../base/runtime/clock.ts';
import type { Queries } from '../../base/storage/database.ts';
import { type Catalog, unknownAreaText } from './conferences.ts';
import { type Insertion, insertMessages } from './insertion.ts';
import { type ArrivingMessage, MessageError } from './message.ts';
import { type CheckedMessage, checkMessage } from './message-rules.ts';

export type Checked = CheckedMessage | MessageError;

interface InsertOptions {
  readonly keepUnknownAreas?: boolean;
}

/** This bounds how long the event loop is held between two statements. */
export const MESSAGES_PER_STEP = 500;

/**
 * The message base as whatever brings in many messages sees it. Each method runs in the `Queries` it is given, so
 * that it commits with their own records. No ACS applies.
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
}
