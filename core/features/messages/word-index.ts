import type { Database, Queries } from '../../base/storage/database.ts';
import { insertTextRows, letOthersWrite, selectNumber } from '../../base/storage/rows.ts';
import { indexedText } from '../../base/text/words.ts';
import { folderLabel, nameLabels, pairLabels } from './search-words.ts';

interface Unindexed {
  readonly id: number;
  readonly folderId: number;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  readonly body: string;
}

const MESSAGES_PER_BATCH = 200;
const BYTES_PER_BATCH = 250_000;

const UNINDEXED = 'id > (SELECT message_id FROM message_words_mark)';
const NEXT_BATCH = `
  WITH sizes AS (SELECT id, octet_length(body) AS size FROM message_bodies WHERE ${UNINDEXED} ORDER BY id LIMIT ${MESSAGES_PER_BATCH}),
  batch AS (SELECT id, sum(size) OVER (ORDER BY id) - size AS bytes_before FROM sizes)
  SELECT id, folder_id AS folderId, from_name AS "from", to_name AS "to", subject, body
  FROM messages JOIN message_bodies USING (id)
  WHERE id IN (SELECT id FROM batch WHERE bytes_before < ${BYTES_PER_BATCH}) ORDER BY id`;

async function indexBatch(transaction: Queries): Promise<void> {
  const batch = await transaction.all<Unindexed>(NEXT_BATCH);
  const last = batch.at(-1);
  if (!last) return;
  const rows = batch.map(({ id, folderId, from, to, subject, body }) => {
    const labels = [folderLabel(folderId), ...nameLabels('from', from), ...nameLabels('to', to)];
    const texts = [indexedText(subject), indexedText(body)];
    return [id, ...texts, [...labels, ...texts.map(pairLabels)].join(' ')];
  });
  await insertTextRows(transaction, 'INSERT INTO message_words (rowid, subject, body, labels)', rows);
  await transaction.run('UPDATE message_words_mark SET message_id = ?', [last.id]);
}

/**
 * Indexes the messages that are stored by now. Words take longer to index than messages take to store, so it
 * is done apart from storing, in short transactions.
 */
export async function indexWords(database: Database, signal?: AbortSignal): Promise<void> {
  const newest = `SELECT max(id) FROM message_bodies WHERE ${UNINDEXED} AND id <= ?`;
  let lastId = await selectNumber(database, newest, [Number.MAX_SAFE_INTEGER]);
  while (lastId > 0 && !signal?.aborted) {
    await database.transaction(indexBatch);
    lastId = await selectNumber(database, newest, [lastId]);
    if (lastId > 0) await letOthersWrite();
  }
}
