import type { Table } from '../../../engine/import/layout.ts';
import type { Move, Part } from '../../../engine/import/move.ts';
import { onelinersSchema } from '../screens/onelinerz.ts';

/** A menu's `dbSuffix` makes a wall in a file of its own. */
const WALL_FILE = /^mods\/codes\.l33t\.enigma\.onelinerz(?:\.([\w-]+(?:\.[\w-]+)*))?\.sqlite3$/;

const ONELINERS = {
  file: WALL_FILE,
  name: 'onelinerz',
  columns: { id: 'number', user_id: 'number', user_name: 'text', oneliner: 'text', timestamp: 'text' },
} as const satisfies Table;

const WHAT = 'oneliners';

export const onelinersPart: Part = {
  name: 'oneliners',
  tables: [ONELINERS],
  async run(move: Move): Promise<void> {
    move.tally.count(WHAT, 0);
    for (const source of move.sourcesOf(ONELINERS)) {
      const suffix = WALL_FILE.exec(source.name)?.[1];
      await move.copy(
        {
          what: WHAT,
          from: ONELINERS,
          insert: 'INSERT INTO onelinerz (id, user_id, user_name, oneliner, written_at)',
          row: ({ id, user_id: userId, user_name: name, oneliner, timestamp }) => [
            id,
            move.authorId(userId),
            name,
            oneliner,
            move.timeOf(timestamp, WHAT),
          ],
        },
        await move.storage.forMod(onelinersSchema.name, onelinersSchema.migrations, suffix),
        source,
      );
    }
  },
};
