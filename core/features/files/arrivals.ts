// Moves an upload into its area. The name is written down before the file, so a crash can be cleaned up after.

import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { chmod, link, lstat, mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { errorCode } from '../../base/runtime/errors.ts';
import { syncToDisk } from '../../base/runtime/sync-to-disk.ts';
import type { Queries } from '../../base/storage/database.ts';
import type { FileArea } from './areas.ts';
import { FileError } from './file-entry.ts';
import { numberedName } from './file-text.ts';
import type { FileServices } from './reader-scope.ts';
import { entriesAt, type FilePlace, pathOf } from './rows.ts';

export interface Arrival extends FilePlace {
  readonly modifiedAt: number;
}

const MAX_SAME_NAMES = 1000;

/**
 * Over the empty file that holds the name. It keeps that file's mode, whatever mode the sender asked for. `from` stays,
 * so that a fault or a crash before the entry is committed loses nothing.
 */
async function placeOnto(from: string, to: string): Promise<void> {
  await chmod(from, (await stat(to)).mode);
  const twin = join(dirname(from), `.${randomUUID()}`);
  try {
    await link(from, twin);
    await rename(twin, to);
  } catch {
    // Another file system, or one without links.
    await rm(twin, { force: true });
    await pipeline(createReadStream(from), createWriteStream(to));
  }
  await syncToDisk(to);
}

export async function isArriving(queries: Queries, path: string): Promise<boolean> {
  return (await queries.get('SELECT 1 FROM file_arrivals WHERE path = ?', [path])) !== undefined;
}

export class Arrivals {
  readonly #services: FileServices;
  /** The paths that this process is still working on. */
  readonly #underWay = new Set<string>();

  constructor(services: FileServices) {
    this.#services = services;
  }

  /** Puts the file in the area under a free name, then has `record` enter it. If anything fails, it goes again. */
  async admit<T>(
    from: string,
    area: FileArea,
    wanted: string,
    record: (transaction: Queries, arrival: Arrival) => Promise<T>,
  ): Promise<T> {
    const [{ tag: storageTag, folder }] = area.storage;
    await mkdir(folder, { recursive: true });
    for (let number = 0; number < MAX_SAME_NAMES; number++) {
      const place = { storageTag, subfolder: '', name: numberedName(wanted, number) };
      const path = join(folder, place.name);
      if (this.#underWay.has(path)) continue;
      this.#underWay.add(path);
      try {
        if (await this.#claim(path, place, area.tag)) return await this.#fill(from, path, place, record);
      } finally {
        this.#underWay.delete(path);
      }
    }
    throw new FileError('limit', 'Too many files have that name. Give it another.');
  }

  /** Removes what a crash left half in. Only the process that holds the board's lock may. Gives how many. */
  async undoAbandoned(): Promise<number> {
    const { database, config } = this.#services;
    let count = 0;
    for (const { path } of await database.all<{ path: string }>('SELECT path FROM file_arrivals')) {
      if (this.#underWay.has(path)) continue;
      // The row is read again, as its upload may have finished since.
      await database.transaction(async (transaction) => {
        const place = await transaction.get<FilePlace>(
          "SELECT storage_tag AS storageTag, '' AS subfolder, name FROM file_arrivals WHERE path = ?",
          [path],
        );
        if (!place || this.#underWay.has(path)) return;
        // By its storage tag, because the old path may belong to the board that this one is a copy of.
        const now = pathOf(config(), place);
        if (now && (await entriesAt(transaction, place)).length === 0) await rm(now, { force: true });
        await this.#forget(transaction, path);
        count++;
      });
    }
    return count;
  }

  /** Makes an empty file at the path, unless the name is taken on disk or, in any letter case, in the area. */
  async #claim(path: string, place: FilePlace, areaTag: string): Promise<boolean> {
    const { database } = this.#services;
    if (await lstat(path).catch(() => undefined)) return false;
    const { changes } = await database.run(
      `INSERT OR IGNORE INTO file_arrivals SELECT ?1, ?2, ?3 WHERE NOT EXISTS (
         SELECT 1 FROM files INDEXED BY files_by_name
         WHERE name = ?3 COLLATE NOCASE AND (area_tag = ?4 OR storage_tag = ?2))`,
      [path, place.storageTag, place.name, areaTag],
    );
    if (changes === 0) return false;
    try {
      await writeFile(path, '', { flag: 'wx' });
      return true;
    } catch (error) {
      await this.#forget(database, path);
      if (errorCode(error) === 'EEXIST') return false;
      throw error;
    }
  }

  async #fill<T>(
    from: string,
    path: string,
    place: FilePlace,
    record: (transaction: Queries, arrival: Arrival) => Promise<T>,
  ): Promise<T> {
    const { database } = this.#services;
    try {
      await placeOnto(from, path);
      const modifiedAt = Math.trunc((await stat(path)).mtimeMs);
      const recorded = await database.transaction(async (transaction) => {
        await this.#forget(transaction, path);
        return record(transaction, { ...place, modifiedAt });
      });
      // If it stays, it goes with its staging folder.
      await rm(from).catch(() => {});
      return recorded;
    } catch (error) {
      // Should this fail too, the row stays, and `undoAbandoned` tries again.
      await rm(path, { force: true })
        .then(() => this.#forget(database, path))
        .catch(() => {});
      throw error;
    }
  }

  async #forget(queries: Queries, path: string): Promise<void> {
    await queries.run('DELETE FROM file_arrivals WHERE path = ?', [path]);
  }
}
