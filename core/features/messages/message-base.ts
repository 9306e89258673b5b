import type { Clock, Timer } from '../../base/runtime/clock.ts';
import { Lock } from '../../base/runtime/lock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Database, Queries } from '../../base/storage/database.ts';
import { selectNumber } from '../../base/storage/rows.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { Contributions } from '../../engine/feature/contributions.ts';
import type { Stats } from '../../engine/stats/stats.ts';
import { SystemStat } from '../../engine/stats/system-stat.ts';
import type { Reader } from '../../engine/users/reader.ts';
import { Addressing } from './addressing.ts';
import { type Catalog, catalogOf, PRIVATE_AREA, publicAmong } from './conferences.ts';
import { MessageExchange } from './exchange.ts';
import type { Insertion } from './insertion.ts';
import type { MessageHeader, NewMessage, Post, Posted } from './message.ts';
import { keyText } from './message-rules.ts';
import { type MessageNetwork, networksIn } from './network.ts';
import { NetworkExchange } from './network-exchange.ts';
import { ReaderView, type ViewServices } from './reader-view.ts';
import { trimMessages } from './trimming.ts';
import { indexWords } from './word-index.ts';

export interface MessageBaseOptions {
  readonly database: Database;
  readonly clock: Clock;
  readonly log: Log;
  readonly stats: Stats;
  /** Asked each time, as the config can be reloaded. */
  readonly config: () => BoardConfig;
  /** The message networks are among them. */
  readonly contributions?: readonly Contributions[];
}

export type StoredListener = (headers: readonly MessageHeader[]) => void | Promise<void>;

// Long enough for most tosses to finish first.
const INDEX_DELAY_MS = 3000;

/** The board's messages. */
export class MessageBase {
  readonly exchange: MessageExchange;
  readonly addressing: Addressing;
  readonly #networks: readonly MessageNetwork[];
  readonly #options: MessageBaseOptions;
  readonly #viewServices: ViewServices;
  readonly #listeners = new Set<StoredListener>();
  readonly #indexing = new Lock();

  constructor(options: MessageBaseOptions) {
    this.#options = options;
    this.exchange = new MessageExchange(options.clock, () => this.catalog);
    this.#networks = networksIn(options.contributions ?? []);
    this.addressing = new Addressing(this.#networks, options.config);
    this.#viewServices = {
      ...options,
      catalog: (): Catalog => this.catalog,
      updateTotal: (): Promise<void> => this.#updateTotal(),
      indexWords: (): Promise<void> => this.indexWords(),
      store: (message, alongside): Promise<Posted> => this.#store(message, alongside),
    };
  }

  /** Also mends the total of messages, which a crash may have left behind. */
  static async open(options: MessageBaseOptions): Promise<MessageBase> {
    const messages = new MessageBase(options);
    await messages.#updateTotal();
    return messages;
  }

  get catalog(): Catalog {
    return catalogOf(this.#options.config().messageConferences);
  }

  /** The only way to a list, a count, a search or a user's mail. */
  for(reader: Reader): ReaderView {
    return new ReaderView(this.#viewServices, reader);
  }

  /** What a network has to send. Its arrivals come in through `exchange`. */
  exchangeWith({ name }: MessageNetwork): NetworkExchange {
    return new NetworkExchange(name, this.#networks, this.#options.clock);
  }

  /** Posts for the board itself: no ACS applies, and it counts for no user. Throws `MessageError` to refuse. */
  post(message: Post): Promise<Posted> {
    return this.#store(message);
  }

  async #store(
    { onceKey, ...message }: Post,
    alongside?: (transaction: Queries) => Promise<void>,
  ): Promise<Posted> {
    const key = onceKey === undefined ? undefined : keyText(onceKey, 'once key');
    const posted = await this.#options.database.transaction(async (transaction): Promise<Posted> => {
      const earlierId =
        key !== undefined &&
        (await selectNumber(transaction, 'SELECT message_id FROM message_once_keys WHERE key = ?', [key]));
      if (earlierId) return { id: earlierId, header: undefined };
      await alongside?.(transaction);
      const header = await this.#insertOne(transaction, message);
      if (key !== undefined)
        await transaction.run('INSERT INTO message_once_keys VALUES (?, ?)', [key, header.id]);
      return { id: header.id, header };
    });
    if (posted.header) await this.announce([posted.header]);
    return posted;
  }

  /** Hears of what this process stores, once it is committed. Returns the way to stop listening. */
  onStored(listener: StoredListener): () => void {
    this.#listeners.add(listener);
    return (): void => void this.#listeners.delete(listener);
  }

  /**
   * Counts committed messages and tells the listeners. It never fails, because a failure would have a message
   * that is already stored sent again. One who stores many batches may `tell` of each, and `count` them once.
   */
  async announce(headers: readonly MessageHeader[]): Promise<void> {
    await this.count(publicAmong(headers));
    this.tell(headers);
  }

  async count(newPublicMessages: number): Promise<void> {
    if (newPublicMessages === 0) return;
    const { stats, log } = this.#options;
    try {
      await stats.increment(SystemStat.MessagesToday, newPublicMessages);
      await this.#updateTotal();
    } catch (err) {
      log.error({ err }, 'Counting new messages failed');
    }
  }

  /** Does not wait for the listeners. */
  tell(headers: readonly MessageHeader[]): void {
    if (headers.length === 0) return;
    const { log } = this.#options;
    for (const listener of this.#listeners) {
      (async (): Promise<void> => listener(headers))().catch((err: unknown) =>
        log.error({ err }, 'A listener for new messages failed'),
      );
    }
  }

  /** Brings the word index up to date. A search does so first, so this only spares a caller the wait. */
  indexWords(signal?: AbortSignal): Promise<void> {
    // In turn, so that many searches at once do not crowd out other work with their batches.
    return this.#indexing.run(() => indexWords(this.#options.database, signal));
  }

  /** For a running board: indexes now, and soon after each arrival. Stop it before the database closes. */
  keepIndexed(): { stop(): Promise<void> } {
    const { clock, log } = this.#options;
    const stopping = new AbortController();
    let timer: Timer | undefined;
    const index = (): void => {
      timer = undefined;
      this.indexWords(stopping.signal).catch((err: unknown) =>
        log.error({ err }, 'Indexing messages failed'),
      );
    };
    const stopListening = this.onStored(() => {
      timer ??= clock.after(INDEX_DELAY_MS, index);
    });
    index();
    return {
      stop: async (): Promise<void> => {
        stopListening();
        timer?.cancel();
        stopping.abort();
        await this.#indexing.settled();
      },
    };
  }

  /** Applies each area's limits. Gives how many messages each area lost, leaving out those that lost none. */
  async trim(signal?: AbortSignal): Promise<Map<string, number>> {
    const { database, clock, log, config } = this.#options;
    const removed = await trimMessages({
      database,
      config: config(),
      networks: this.#networks,
      now: clock.now(),
      signal,
    });
    for (const [areaTag, count] of removed) log.info({ areaTag, count }, 'Messages trimmed');
    await this.#updateTotal();
    return removed;
  }

  async #insertOne(transaction: Queries, message: NewMessage): Promise<MessageHeader> {
    const local = { ...message, isImported: false, duplicateKey: undefined, kept: undefined };
    const [outcome] = (await this.exchange.insert(transaction, [local])) as [
      Exclude<Insertion, { status: 'duplicate' }>,
    ];
    if (outcome.status === 'refused') throw outcome.error;
    return outcome.header;
  }

  async #updateTotal(): Promise<void> {
    const { database, stats } = this.#options;
    const total = await selectNumber(
      database,
      'SELECT sum(message_count) FROM message_folders WHERE owner_id IS NULL AND area_tag <> ?',
      [PRIVATE_AREA],
    );
    await stats.set(SystemStat.MessageTotalCount, total);
  }
}
