// Built now, since a search waits until every message is indexed, and the first caller to try would wait minutes.

import { selectNumber } from '../../../base/storage/rows.ts';
import type { Move, Part } from '../../../engine/import/move.ts';
import { indexWords } from '../word-index.ts';

const STINT_MS = 500;

export const searchIndexPart: Part = {
  name: 'search index',
  tables: [],
  isUnreported: true,
  async run(move: Move): Promise<void> {
    const { database } = move;
    const total = await selectNumber(database, 'SELECT count(*) FROM messages');
    const markSql = 'SELECT message_id FROM message_words_mark';
    for (let done = 0; done < total; ) {
      const mark = await selectNumber(database, markSql);
      await indexWords(database, AbortSignal.timeout(STINT_MS));
      done += await selectNumber(
        database,
        `SELECT count(*) FROM messages WHERE id > ? AND id <= (${markSql})`,
        [mark],
      );
      move.step('search index', done, total);
    }
  },
};
