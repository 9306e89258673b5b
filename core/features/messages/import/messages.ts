import { selectNumber } from '../../../base/storage/rows.ts';
import { columnsSql } from '../../../engine/import/layout.ts';
import type { Move, Part } from '../../../engine/import/move.ts';
import type { Source } from '../../../engine/import/source.ts';
import { type Catalog, catalogOf, PRIVATE_AREA } from '../conferences.ts';
import { MessageExchange } from '../exchange.ts';
import { type ArrivingMessage, MESSAGE_LIMITS } from '../message.ts';
import type { MessageNetwork } from '../network.ts';
import { setExportMark } from '../network-exchange.ts';
import { MESSAGES, META, READ_POINTERS, SCAN_MARKS } from './message-tables.ts';
import { type Marks, MessageTranslator, type OldMessage, type OldNetwork } from './message-translator.ts';

const MESSAGES_PER_BATCH = 500;
const BYTES_PER_BATCH = 1_000_000;
/** No body of more bytes than this is within the limit, so it is not even read. */
const MAX_BODY_BYTES = 3 * MESSAGE_LIMITS.body;

const NEXT_SIZES = `SELECT json_group_array(json_array(message_id, size) ORDER BY message_id) AS json FROM (
  SELECT message_id, coalesce(octet_length(message), 0) AS size FROM message
  WHERE message_id > ? ORDER BY message_id LIMIT ${MESSAGES_PER_BATCH})`;

// In the order written, which SEEN-BY, PATH and Via lines depend on.
const META_OF_MESSAGE = `SELECT json_group_array(json_array(
    CAST(meta_category AS TEXT), CAST(meta_name AS TEXT), CAST(meta_value AS TEXT)) ORDER BY rowid)
  FROM message_meta WHERE message_meta.message_id = message.message_id`;

/** Each batch is bounded in bytes as well as in rows. */
async function* oldMessages(move: Move, source: Source): AsyncGenerator<OldMessage[]> {
  const select = `SELECT ${columnsSql(MESSAGES, source)}, (${META_OF_MESSAGE}) AS meta FROM message
    WHERE message.message_id IN (SELECT value FROM json_each(?)) ORDER BY message.message_id`;
  const total = await source.count(MESSAGES.name);
  for (let done = 0, after = -Number.MAX_VALUE; done < total; ) {
    const [next] = await source.all<{ json: string }>(NEXT_SIZES, [after]);
    const sizes: [number, number][] = JSON.parse(next?.json ?? '[]');
    if (sizes.length === 0) return;
    const ids: number[] = [];
    let bytes = 0;
    for (const [id, size] of sizes) {
      if (bytes > BYTES_PER_BATCH) break;
      if (size > MAX_BODY_BYTES) move.tally.leftOut.add('messages', 'the text is too long', id);
      else ids.push(id);
      bytes += size;
      after = id;
      done++;
    }
    yield await source.all<OldMessage>(select, [JSON.stringify(ids)]);
    move.step('messages', done, total);
  }
}

async function readMarks(move: Move, registered: readonly MessageNetwork[]): Promise<Marks> {
  const networks: OldNetwork[] = [];
  for (const network of registered) {
    const part = await network.loadImport?.();
    if (!part) continue;
    const scanned = new Map<string, number>();
    for await (const batch of move.batches('export marks', SCAN_MARKS)) {
      for (const mark of batch)
        if (mark.scan_toss === part.scanner) scanned.set(mark.area_tag, mark.message_id);
    }
    networks.push({ ...network, ...part, scanned });
  }
  const mailRead = new Map<number, number>();
  for await (const batch of move.batches('read pointers', READ_POINTERS)) {
    for (const each of batch) if (each.area_tag === PRIVATE_AREA) mailRead.set(each.user_id, each.message_id);
  }
  return { networks, mailRead };
}

async function storeMessages(
  move: Move,
  exchange: MessageExchange,
  marks: Marks,
  catalog: Catalog,
): Promise<void> {
  const { database, tally } = move;
  const translator = new MessageTranslator(move, marks);
  const kindOf = ({ areaTag }: ArrivingMessage): string =>
    areaTag === PRIVATE_AREA ? 'private messages' : 'messages';
  tally.count('messages', 0);
  tally.count('private messages', 0);
  for (const source of move.sourcesOf(MESSAGES)) {
    for await (const batch of oldMessages(move, source)) {
      const messages = batch.map((old) => translator.translate(old));
      // One transaction writes each page once, however many statements touch it.
      const outcomes = await database.transaction((transaction) =>
        exchange.insert(transaction, messages, { keepUnknownAreas: true }),
      );
      for (const [index, message] of messages.entries()) {
        const outcome = outcomes[index];
        if (outcome?.status === 'refused') {
          const why = outcome.error.message.replace(/^./, (letter) => letter.toLowerCase());
          tally.leftOut.add(kindOf(message), why, message.kept?.id);
          continue;
        }
        tally.count(kindOf(message), 1);
        if (!catalog.areas.has(message.areaTag)) {
          tally.changed.add('messages', 'hidden until the area is in messageConferences', message.areaTag);
        }
      }
    }
  }
}

/** Afterwards, as ENiGMA½ may hold two messages with one id, and the second is to be kept too. */
async function rememberNetworkIds(move: Move): Promise<void> {
  move.step('MSGIDs', 0, 0);
  await move.database.run(
    `INSERT OR IGNORE INTO message_duplicate_keys
     SELECT area_tag, network_id, m.id, ? FROM messages m NOT INDEXED CROSS JOIN message_folders f ON f.id = folder_id
     WHERE network_id IS NOT NULL AND area_tag <> ? ORDER BY 1, 2, 3`,
    [move.clock.now(), PRIVATE_AREA],
  );
}

async function restoreExportMarks(move: Move, network: OldNetwork, lastId: number): Promise<void> {
  const { name, scanned } = network;
  const areaTags = new Set([...scanned.keys(), ...network.areas(move.config)]);
  areaTags.delete(PRIVATE_AREA);
  for (const areaTag of areaTags) {
    await setExportMark(move.database, name, areaTag, Math.min(scanned.get(areaTag) ?? 0, lastId));
    await network.adoptArea?.(move.database, areaTag);
  }
}

export const messagesPart = (networks: readonly MessageNetwork[]): Part => ({
  name: 'messages',
  tables: [MESSAGES, META, READ_POINTERS, SCAN_MARKS],
  async run(move: Move): Promise<void> {
    const catalog = catalogOf(move.config.messageConferences);
    const exchange = new MessageExchange(move.clock, () => catalog);
    const marks = await readMarks(move, networks);
    await storeMessages(move, exchange, marks, catalog);
    await rememberNetworkIds(move);

    // A mark beyond the last id, left by a message that was deleted, would hide the next ones to be posted.
    const lastId = await selectNumber(move.database, 'SELECT max(id) FROM messages');
    for (const network of marks.networks) await restoreExportMarks(move, network, lastId);
    await move.copy({
      what: 'read pointers',
      from: READ_POINTERS,
      insert: 'INSERT INTO message_read_pointers',
      row: ({ user_id: userId, area_tag: areaTag, message_id: id }) =>
        areaTag !== PRIVATE_AREA && move.hasAccount(userId, 'read pointers')
          ? [userId, areaTag, Math.min(id, lastId)]
          : undefined,
    });
  },
});
