import { stat } from 'node:fs/promises';
import type { Queries } from '../../base/storage/database.ts';
import { EACH, selectNumber } from '../../base/storage/rows.ts';
import type { Reader } from '../../engine/users/reader.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { readArchive } from './archive.ts';
import type { FileArea, FileRight } from './areas.ts';
import type { Arrivals } from './arrivals.ts';
import { DownloadQueue } from './download-queue.ts';
import { type ArchiveListing, type FileEntry, FileError } from './file-entry.ts';
import { descriptionFromName, descriptionOf, MAX_DESC, safeFileName, tagsOf } from './file-text.ts';
import { SavedFilters } from './filters.ts';
import { estimateYear } from './inspection.ts';
import { type FileList, matchingIds, openList, ShortList } from './lists.ts';
import type { FileQuery } from './query.ts';
import { FileScope, type FileServices } from './reader-scope.ts';
import { idsWithHash, insertEntry, orderedIds, pathOf, selectEntries } from './rows.ts';
import type { StagedFile } from './staging.ts';
import { createToken, type DownloadToken } from './tokens.ts';
import type { Transfer } from './transfer-counts.ts';

export interface FileViewServices extends FileServices {
  readonly arrivals: Arrivals;
  /** Counts a transfer and tells of it. It never fails. */
  announce(transfer: Transfer): Promise<void>;
}

/** What the uploader says of a file. What is left out comes from the file itself. */
export interface UploadDetails {
  readonly name?: string | undefined;
  readonly desc?: string | undefined;
  readonly tags?: string | readonly string[] | undefined;
  readonly year?: number | undefined;
}

export interface Download {
  readonly entry: FileEntry;
  readonly path: string;
}

export interface AreaTotals {
  readonly files: number;
  readonly bytes: number;
}

export const MAX_RATING = 5;

/** Of every area that has held a file, whoever may read it. */
export async function selectTotals(queries: Queries): Promise<Map<string, AreaTotals>> {
  const rows = await queries.all<AreaTotals & { tag: string }>(
    'SELECT area_tag AS tag, file_count AS files, byte_count AS bytes FROM file_totals',
  );
  return new Map(rows.map(({ tag, files, bytes }) => [tag, { files, bytes }]));
}

/** The file base as one reader may use it. Rights are checked anew by each call. Refusals are `FileError`s. */
export class FileView {
  readonly queue: DownloadQueue;
  readonly #services: FileViewServices;
  readonly #scope: FileScope;

  constructor(services: FileViewServices, reader: Reader) {
    this.#services = services;
    this.#scope = new FileScope(services, reader);
    this.queue = new DownloadQueue(this.#scope);
  }

  get filters(): SavedFilters {
    return new SavedFilters(this.#scope.reader.user);
  }

  /** In the order shown. */
  areas(right: FileRight = 'read'): FileArea[] {
    return this.#scope.areas(right);
  }

  area(tag: string, right: FileRight = 'read'): FileArea | undefined {
    return this.#scope.area(tag, right);
  }

  /** For each area that the reader may read. */
  async totals(): Promise<Map<string, AreaTotals>> {
    const totals = await selectTotals(this.#scope.database);
    return new Map(this.areas().map(({ tag }) => [tag, totals.get(tag) ?? { files: 0, bytes: 0 }]));
  }

  /** An area, a search or a saved filter. */
  list(query: FileQuery = {}): Promise<FileList> {
    return openList(this.#scope, query);
  }

  /** These files in this order, without those that the reader may not see. */
  async listOf(ids: readonly number[]): Promise<FileList> {
    const seen = await orderedIds(
      this.#scope.database,
      `SELECT f.id FROM json_each(?) j CROSS JOIN files f ON f.id = j.value WHERE area_tag IN ${EACH} ORDER BY j.key`,
      [JSON.stringify(ids), JSON.stringify(this.#areaTags())],
    );
    return new ShortList(this.#scope, seen);
  }

  /** Every match at once. A screen should use `list`. */
  ids(query: FileQuery = {}): Promise<number[]> {
    return matchingIds(this.#scope, query);
  }

  /** What has come since the reader's mark, oldest first. */
  newFiles(omitAreaTags: readonly string[] = []): Promise<FileList> {
    return this.list({
      areaTag: this.#areaTags().filter((tag) => !omitAreaTags.includes(tag)),
      newerThanFileId: this.lastSeenId,
      order: 'ascending',
    });
  }

  get lastSeenId(): number {
    return this.#scope.reader.user.getPropertyAsNumber(UserProperty.FileBaseLastViewedId);
  }

  /** Moves the new-scan mark, but only forward. */
  async markSeen(id: number): Promise<void> {
    if (id > this.lastSeenId)
      await this.#scope.reader.user.persistProperty(UserProperty.FileBaseLastViewedId, id);
  }

  /** Sets the mark so that the files from this time on are new. */
  async markNewSince(time: number): Promise<void> {
    const id = await selectNumber(
      this.#scope.database,
      `SELECT coalesce(
         (SELECT min(id) - 1 FROM files INDEXED BY files_by_uploaded_at WHERE uploaded_at >= ?),
         (SELECT max(id) FROM files))`,
      [time],
    );
    await this.#scope.reader.user.persistProperty(UserProperty.FileBaseLastViewedId, id);
  }

  async get(id: number): Promise<FileEntry | undefined> {
    return (await this.#scope.entries([id]))[0];
  }

  /** The NFO or README; empty without one. */
  async descLong(id: number): Promise<string> {
    return (await this.#detail(id, 'long_description')) ?? '';
  }

  /** Undefined for a file that is no ZIP archive. An imported one is read now. */
  async listing(id: number): Promise<ArchiveListing | undefined> {
    const stored = await this.#detail(id, 'listing');
    if (stored !== undefined) return JSON.parse(stored);
    const entry = await this.get(id);
    const config = this.#services.config();
    const path = entry?.meta.archive_type === 'application/zip' && pathOf(config, entry);
    if (!path) return undefined;
    try {
      return (await readArchive(path, config)).listing;
    } catch (err) {
      this.#services.log.warn({ err, fileId: id, path }, 'A listed file cannot be read');
      return undefined;
    }
  }

  /** From 1 to `MAX_RATING`. It replaces the reader's earlier one. */
  async rate(id: number, rating: number): Promise<void> {
    const userId = this.#scope.requireUserId();
    if (!Number.isInteger(rating) || rating < 1 || rating > MAX_RATING)
      throw new FileError('invalid', `A rating is a whole number from 1 to ${MAX_RATING}.`);
    await this.#scope.require(id, 'read');
    await this.#scope.database.run('REPLACE INTO file_ratings VALUES (?, ?, ?)', [id, userId, rating]);
  }

  /** The only way to a file's path. Ask just before sending. */
  async download(id: number): Promise<Download> {
    const entry = await this.#scope.require(id, 'download');
    const path = pathOf(this.#services.config(), entry);
    if (path && (await stat(path).catch(() => undefined))?.isFile()) return { entry, path };
    this.#services.log.warn(
      { fileId: id, storageTag: entry.storageTag, path },
      'A listed file is not on disk',
    );
    throw new FileError('missing', `${entry.name} is listed, but the board cannot find it.`);
  }

  /** For files that were sent whole: counts them, and takes them off the queue. */
  async recordDownloads(ids: readonly number[]): Promise<void> {
    const { database, reader } = this.#scope;
    await database.run(`UPDATE files SET download_count = download_count + 1 WHERE id IN ${EACH}`, [
      JSON.stringify(ids),
    ]);
    await this.queue.remove(ids);
    const entries = await selectEntries(database, [...new Set(ids)]);
    if (entries.length > 0) await this.#services.announce({ direction: 'download', reader, entries });
  }

  createToken(ids: readonly number[]): Promise<DownloadToken> {
    return createToken(this.#scope, ids);
  }

  /** Copies in areas that the reader may not read do not count, or an upload would tell what those hold. */
  async duplicatesOf({ sha256 }: { readonly sha256: string }): Promise<FileEntry[]> {
    return this.#scope.entries(await idsWithHash(this.#scope.database, sha256, this.#areaTags()));
  }

  /** Moves a staged file into an area, and counts the upload. The entry has the name that it was given. */
  async accept(areaTag: string, staged: StagedFile, details: UploadDetails = {}): Promise<FileEntry> {
    const { reader } = this.#scope;
    const area = this.area(areaTag, 'write');
    if (!area) throw new FileError('access', 'You may not upload to this area.');
    const wanted = safeFileName(details.name ?? staged.name);
    const desc = descriptionOf(details.desc ?? '', MAX_DESC) || staged.desc;
    const { year = 0 } = details;
    const isYear = Number.isInteger(year) && year >= 1900 && year <= 9999;

    const entries = await this.#services.arrivals.admit(
      staged.path,
      area,
      wanted,
      async (transaction, arrival) => {
        if ((await idsWithHash(transaction, staged.sha256, this.#areaTags())).length > 0)
          throw new FileError('duplicate', 'The board already has this file.');
        const id = await insertEntry(transaction, {
          ...staged,
          ...arrival,
          areaTag,
          desc: desc || descriptionFromName(wanted),
          tags: tagsOf([area.tags, details.tags ?? []].flat()),
          year: isYear ? year : staged.year || estimateYear(this.#services, [desc]),
          uploadedAt: this.#services.clock.now(),
          uploaderId: reader.user.userId,
          uploaderName: reader.user.username,
        });
        return selectEntries(transaction, [id]);
      },
    );
    await this.#services.announce({ direction: 'upload', reader, entries });
    return entries[0] as FileEntry;
  }

  #areaTags(): string[] {
    return this.areas().map(({ tag }) => tag);
  }

  async #detail(id: number, column: 'long_description' | 'listing'): Promise<string | undefined> {
    if (!(await this.get(id))) return undefined;
    const sql = `SELECT ${column} AS text FROM file_details WHERE id = ?`;
    return (await this.#scope.database.get<{ text: string | null }>(sql, [id]))?.text ?? undefined;
  }
}
