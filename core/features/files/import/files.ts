// The file base's entries. The files themselves stay where they are, and are not read.
import { member } from '../../../base/config/tree.ts';
import { printable } from '../../../base/text/width.ts';
import type { RowOf, Table } from '../../../engine/import/layout.ts';
import type { Move, Part } from '../../../engine/import/move.ts';
import { FILE_BASE_FILE } from '../../../engine/import/originals.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';
import { withAnsiColours } from '../colour-codes.ts';
import { MAX_QUEUE } from '../download-queue.ts';
import { fileConfigOf } from '../file-config.ts';
import { descriptionOf, MAX_DESC, MAX_DESC_LONG, tagsOf } from '../file-text.ts';
import { MAX_RATING } from '../reader-view.ts';
import { insertEntry, type NewEntry } from '../rows.ts';

const FILES = {
  file: FILE_BASE_FILE,
  name: 'file',
  columns: {
    file_id: 'number',
    area_tag: 'text',
    file_sha256: 'text',
    file_name: 'text',
    storage_tag: 'text',
    storage_tag_rel_path: 'text',
    desc: 'text',
    desc_long: 'text',
    upload_timestamp: 'text',
  },
  addedLater: ['storage_tag_rel_path'],
} as const satisfies Table;

const META = {
  file: FILE_BASE_FILE,
  name: 'file_meta',
  columns: { file_id: 'number', meta_name: 'text', meta_value: 'text' },
} as const satisfies Table;

const TAGS = {
  file: FILE_BASE_FILE,
  name: 'hash_tag',
  columns: { hash_tag_id: 'number', hash_tag: 'text' },
} as const satisfies Table;

const TAGGINGS = {
  file: FILE_BASE_FILE,
  name: 'file_hash_tag',
  columns: { hash_tag_id: 'number', file_id: 'number' },
} as const satisfies Table;

const RATINGS = {
  file: FILE_BASE_FILE,
  name: 'file_user_rating',
  columns: { file_id: 'number', user_id: 'number', rating: 'number' },
} as const satisfies Table;

const WHAT = 'file entries';
const TEMPORARY_AREA = 'system_temporary_download';

type Pairs = Map<number, [name: string, value: string][]>;

/** `sql` gives `id`, `name` and `value` for the files between two ids. */
async function pairsOf(move: Move, tables: readonly Table[], sql: string, ids: number[]): Promise<Pairs> {
  const pairs: Pairs = new Map(ids.map((id) => [id, []]));
  const [source] = move.sourcesOf(FILES);
  if (!source || !tables.every(({ name }) => source.tables.has(name))) return pairs;
  type Row = { id: number; name: unknown; value: unknown };
  for (const { id, name, value } of await source.all<Row>(sql, [Math.min(...ids), Math.max(...ids)]))
    pairs.get(id)?.push([String(name), String(value)]);
  return pairs;
}

const whole = (text: string | undefined): number =>
  Math.min(Math.max(0, Math.trunc(Number(text)) || 0), Number.MAX_SAFE_INTEGER);

function entryOf(
  move: Move,
  old: RowOf<typeof FILES>,
  stored: Record<string, string>,
  tags: string[],
): NewEntry {
  const {
    byte_size,
    dl_count,
    est_release_year,
    upload_by_user_id,
    upload_by_username = '',
    ...meta
  } = stored;
  return {
    id: old.file_id,
    areaTag: old.area_tag,
    storageTag: old.storage_tag,
    subfolder: old.storage_tag_rel_path.replaceAll('\\', '/'),
    name: old.file_name,
    byteSize: whole(byte_size),
    desc: descriptionOf(withAnsiColours(old.desc), MAX_DESC),
    descLong: descriptionOf(withAnsiColours(old.desc_long), MAX_DESC_LONG),
    tags: tagsOf(tags),
    sha256: old.file_sha256,
    meta,
    listing: undefined,
    modifiedAt: undefined,
    uploadedAt: move.timeOf(old.upload_timestamp, WHAT),
    uploaderId: move.authorId(whole(upload_by_user_id)),
    uploaderName: printable(upload_by_username),
    downloadCount: whole(dl_count),
    year: whole(est_release_year),
  };
}

/** Gives the ids of those that were stored. */
async function importEntries(move: Move): Promise<Set<number>> {
  const { areas } = fileConfigOf(move.config);
  const stored = new Set<number>();
  for await (const batch of move.batches(WHAT, FILES)) {
    const ids = batch.map(({ file_id }) => file_id);
    // In the order written, as ENiGMA½ keeps a changed value beside the old one.
    const metaSql = `SELECT file_id AS id, meta_name AS name, meta_value AS value FROM file_meta
      WHERE file_id BETWEEN ? AND ? ORDER BY rowid`;
    const tagSql = `SELECT file_id AS id, hash_tag AS name, '' AS value
      FROM file_hash_tag JOIN hash_tag USING (hash_tag_id) WHERE file_id BETWEEN ? AND ?`;
    const meta = await pairsOf(move, [META], metaSql, ids);
    const tags = await pairsOf(move, [TAGS, TAGGINGS], tagSql, ids);
    await move.database.transaction(async (transaction) => {
      for (const old of batch) {
        const { file_id: id, area_tag: areaTag } = old;
        if (areaTag === TEMPORARY_AREA) {
          move.tally.leftOut.add(WHAT, 'they were made for one download', id);
          continue;
        }
        if (!areas.has(areaTag))
          move.tally.changed.add(WHAT, 'they are hidden until the area is in the config', areaTag);
        const tagNames = (tags.get(id) ?? []).map(([name]) => name);
        await insertEntry(transaction, entryOf(move, old, Object.fromEntries(meta.get(id) ?? []), tagNames));
        stored.add(id);
      }
    });
  }
  move.tally.count(WHAT, stored.size);
  return stored;
}

async function importRatings(move: Move, fileIds: ReadonlySet<number>): Promise<void> {
  const what = 'file ratings';
  for await (const batch of move.batches(what, RATINGS)) {
    for (const { file_id: fileId, user_id: userId, rating } of batch) {
      if (!fileIds.has(fileId) || !move.hasAccount(userId, what)) continue;
      const stars = Math.min(Math.max(rating, 1), MAX_RATING);
      await move.database.run('REPLACE INTO file_ratings VALUES (?, ?, ?)', [fileId, userId, stars]);
      move.tally.count(what, 1);
    }
  }
}

/** ENiGMA½ keeps a queue as a JSON list in a user property. */
async function importQueues({ database }: Move, fileIds: ReadonlySet<number>): Promise<void> {
  const queues = await database.all<{ userId: number; value: string }>(
    'SELECT user_id AS userId, value FROM user_properties WHERE name = ? AND json_valid(value)',
    [UserProperty.DownloadQueue],
  );
  for (const { userId, value } of queues) {
    const ids = [JSON.parse(value)].flat().map((item) => Number(member(item, 'fileId')));
    for (const id of ids.filter((each) => fileIds.has(each)).slice(0, MAX_QUEUE))
      await database.run('INSERT OR IGNORE INTO file_queue (user_id, file_id) VALUES (?, ?)', [userId, id]);
  }
}

export const filesPart: Part = {
  name: 'files',
  tables: [FILES, META, TAGS, TAGGINGS, RATINGS],
  async run(move: Move): Promise<void> {
    const fileIds = await importEntries(move);
    await importRatings(move, fileIds);
    await importQueues(move, fileIds);
    // A new-scan mark may name a file that was removed. The next file to come must still be past it.
    await move.database.run(
      `UPDATE user_properties SET value = (SELECT coalesce(max(id), 0) FROM files)
       WHERE name = ? AND CAST(value AS INTEGER) > (SELECT coalesce(max(id), 0) FROM files)`,
      [UserProperty.FileBaseLastViewedId],
    );
  },
};
