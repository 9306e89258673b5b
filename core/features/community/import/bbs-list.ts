import type { Table } from '../../../engine/import/layout.ts';
import type { Move, Part } from '../../../engine/import/move.ts';
import { bbsListSchema, insertBbs } from '../bbs-store.ts';

const BBS_LIST = {
  file: 'mods/com.magickabbs.enigma.bbslist.sqlite3',
  name: 'bbs_list',
  columns: {
    id: 'number',
    bbs_name: 'text',
    sysop: 'text',
    telnet: 'text',
    www: 'text',
    location: 'text',
    software: 'text',
    submitter_user_id: 'number',
    notes: 'text',
  },
} as const satisfies Table;

const WHAT = 'BBS list entries';

export const bbsListPart: Part = {
  name: 'BBS list',
  tables: [BBS_LIST],
  async run(move: Move): Promise<void> {
    move.tally.count(WHAT, 0);
    for await (const batch of move.batches(WHAT, BBS_LIST)) {
      const database = await move.storage.forMod(bbsListSchema.name, bbsListSchema.migrations);
      for (const old of batch) {
        await insertBbs(database, {
          ...old,
          name: old.bbs_name,
          submitterId: move.authorId(old.submitter_user_id),
        });
      }
      move.tally.count(WHAT, batch.length);
    }
  },
};
