import type { Queries } from '../../base/storage/database.ts';
import type { Schema } from '../../base/storage/migrations.ts';

/** The BBS list's mod database. Not ENiGMA½'s package name, so that its file beside ours is never written. */
export const bbsListSchema: Schema = {
  name: 'lightbar.bbslist',
  migrations: [
    `-- AUTOINCREMENT, so that removing an entry which is already gone never removes a newer one.
     CREATE TABLE bbs_list (
       id INTEGER PRIMARY KEY AUTOINCREMENT,
       name TEXT NOT NULL,
       sysop TEXT NOT NULL,
       telnet TEXT NOT NULL,
       www TEXT NOT NULL,
       location TEXT NOT NULL,
       software TEXT NOT NULL,
       notes TEXT NOT NULL,
       submitter_id INTEGER NOT NULL
     )`,
  ],
};

/** In the order of the form's views. */
export const BBS_FIELDS = ['name', 'sysop', 'telnet', 'www', 'location', 'software', 'notes'] as const;

export type BbsDetails = Readonly<Record<(typeof BBS_FIELDS)[number], string>>;

export interface BbsEntry extends BbsDetails {
  readonly id: number;
  readonly submitterId: number;
}

/** Keeps the entry's `id` if it has one, and gives the id that it got. */
export async function insertBbs(
  queries: Queries,
  entry: BbsDetails & { readonly id?: number; readonly submitterId: number },
): Promise<number> {
  const { lastId } = await queries.run(
    `INSERT INTO bbs_list (id, ${BBS_FIELDS.join(', ')}, submitter_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    [entry.id ?? null, ...BBS_FIELDS.map((field) => entry[field]), entry.submitterId],
  );
  return lastId;
}

/** All entries, or those of one user. */
export async function countBbses(queries: Queries, submitterId?: number): Promise<number> {
  const row = await queries.get<{ count: number }>(
    'SELECT count(*) AS count FROM bbs_list WHERE submitter_id = coalesce(?, submitter_id)',
    [submitterId ?? null],
  );
  return row?.count ?? 0;
}

/** Oldest first. */
export function readBbses(queries: Queries): Promise<BbsEntry[]> {
  return queries.all(
    `SELECT id, ${BBS_FIELDS.join(', ')}, submitter_id AS submitterId FROM bbs_list ORDER BY id`,
  );
}

export async function removeBbs(queries: Queries, id: number): Promise<void> {
  await queries.run('DELETE FROM bbs_list WHERE id = ?', [id]);
}
