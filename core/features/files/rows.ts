// Entries into the tables and out of them. No ACS applies here.
import { join, sep } from 'node:path';
import type { Queries, SqlValue } from '../../base/storage/database.ts';
import { EACH } from '../../base/storage/rows.ts';
import { indexedText } from '../../base/text/words.ts';
import type { FileConfig } from './file-config.ts';
import type { ArchiveListing, FileEntry } from './file-entry.ts';

export interface NewEntry extends Omit<FileEntry, 'id' | 'hasDescLong' | 'downloadCount' | 'rating'> {
  readonly id?: number | undefined;
  readonly descLong: string;
  readonly listing: ArchiveListing | undefined;
  readonly modifiedAt: number | undefined;
  readonly downloadCount?: number | undefined;
}

export type FilePlace = Pick<FileEntry, 'storageTag' | 'subfolder' | 'name'>;

type Row = Omit<FileEntry, 'tags' | 'meta' | 'hasDescLong'> & {
  tags: string;
  meta: string;
  hasDescLong: number;
};

const MAX_INDEXED_TEXT = 64 * 1024;

/** One word of the index, whatever the text holds. */
export const labelOf = (kind: 'area' | 'tag', text: string): string =>
  `${kind}${Buffer.from(text).toString('hex')}`;

/** The `id` of each row, in the order that the statement gives. */
export async function orderedIds(
  queries: Queries,
  sql: string,
  params: readonly SqlValue[],
): Promise<number[]> {
  return (await queries.all<{ id: number }>(sql, params)).map(({ id }) => id);
}

/** In the order asked, without those that are gone. */
export async function selectEntries(queries: Queries, ids: readonly number[]): Promise<FileEntry[]> {
  if (ids.length === 0) return [];
  const rows = await queries.all<Row>(
    `SELECT id, area_tag AS areaTag, storage_tag AS storageTag, subfolder, name, byte_size AS byteSize,
       description AS "desc", typeof(long_description) = 'text' AS hasDescLong, tags, sha256, meta,
       uploaded_at AS uploadedAt, uploader_id AS uploaderId, uploader_name AS uploaderName,
       download_count AS downloadCount, rating, year
     FROM files JOIN file_details USING (id) WHERE id IN ${EACH}`,
    [JSON.stringify(ids)],
  );
  const byId = new Map(
    rows.map((row): [number, FileEntry] => [
      row.id,
      { ...row, hasDescLong: row.hasDescLong === 1, tags: JSON.parse(row.tags), meta: JSON.parse(row.meta) },
    ]),
  );
  return ids.flatMap((id) => byId.get(id) ?? []);
}

/** Writes, or writes again, all of an entry that is not in its row of `files`. */
export async function writeDetails(transaction: Queries, id: number, entry: NewEntry): Promise<void> {
  const { name, desc, descLong, tags, listing } = entry;
  await transaction.run('REPLACE INTO file_details VALUES (?, ?, ?, ?, ?, ?, ?)', [
    id,
    entry.sha256,
    JSON.stringify(tags),
    JSON.stringify(entry.meta),
    desc,
    descLong || null,
    listing ? JSON.stringify(listing) : null,
  ]);
  await transaction.run('REPLACE INTO file_words (rowid, words, labels) VALUES (?, ?, ?)', [
    id,
    indexedText([name, ...tags, desc, descLong.slice(0, MAX_INDEXED_TEXT)].join('\n')),
    [labelOf('area', entry.areaTag), ...tags.map((tag) => labelOf('tag', tag))].join(' '),
  ]);
}

export async function insertEntry(transaction: Queries, entry: NewEntry): Promise<number> {
  const { lastId } = await transaction.run(
    'INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0, ?)',
    [
      entry.id ?? null,
      entry.areaTag,
      entry.storageTag,
      entry.subfolder,
      entry.name,
      entry.byteSize,
      entry.modifiedAt ?? null,
      entry.uploadedAt,
      entry.uploaderId,
      entry.uploaderName,
      entry.downloadCount ?? 0,
      entry.year,
    ],
  );
  await writeDetails(transaction, lastId, entry);
  return lastId;
}

/** The files with these contents in these areas, oldest first. */
export function idsWithHash(
  queries: Queries,
  sha256: string,
  areaTags: readonly string[],
): Promise<number[]> {
  return orderedIds(
    queries,
    `SELECT id FROM file_details CROSS JOIN files USING (id) WHERE sha256 = ? AND area_tag IN ${EACH}
     ORDER BY id LIMIT 100`,
    [sha256, JSON.stringify(areaTags)],
  );
}

export interface Listed {
  readonly id: number;
  readonly areaTag: string;
  readonly byteSize: number;
  readonly modifiedAt: number | null;
}

/** The entries for one file on disk. Areas that share a storage tag may each have one. */
export function entriesAt(queries: Queries, { storageTag, subfolder, name }: FilePlace): Promise<Listed[]> {
  return queries.all(
    `SELECT id, area_tag AS areaTag, byte_size AS byteSize, modified_at AS modifiedAt FROM files
     WHERE name = ?1 COLLATE NOCASE AND name = ?1 AND storage_tag = ?2 AND subfolder = ?3`,
    [name, storageTag, subfolder],
  );
}

/** Undefined if the storage tag has left the config, or if what is stored would lead out of its folder. */
export function pathOf(
  { storage }: FileConfig,
  { storageTag, subfolder, name }: FilePlace,
): string | undefined {
  const folder = storage.get(storageTag)?.folder;
  if (folder === undefined) return undefined;
  const path = join(folder, subfolder, name);
  return path.startsWith(join(folder, sep)) && !path.includes('\0') ? path : undefined;
}
