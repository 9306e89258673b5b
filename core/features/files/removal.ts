import { readdir, rm, stat } from 'node:fs/promises';
import { errorCode, SysopError, toError } from '../../base/runtime/errors.ts';
import type { FileConfig } from './file-config.ts';
import type { FileEntry } from './file-entry.ts';
import type { FileServices } from './reader-scope.ts';
import { entriesAt, type FilePlace, pathOf } from './rows.ts';

const ROWS_PER_BATCH = 1000;

/** Only if the file is known to be gone: one that merely cannot be reached is not. */
export async function isMissing(config: FileConfig, place: FilePlace): Promise<boolean> {
  const path = pathOf(config, place);
  return path !== undefined && (await stat(path).then(() => undefined, errorCode)) === 'ENOENT';
}

/** The entries of an area whose files are gone. */
export async function findMissing(
  { database, config }: FileServices,
  areaTag: string,
): Promise<(FilePlace & { id: number })[]> {
  const missing: (FilePlace & { id: number })[] = [];
  for (let after = 0; ; ) {
    const rows: typeof missing = await database.all(
      `SELECT id, storage_tag AS storageTag, subfolder, name FROM files WHERE area_tag = ? AND id > ?
       ORDER BY id LIMIT ${ROWS_PER_BATCH}`,
      [areaTag, after],
    );
    for (const row of rows) if (await isMissing(config(), row)) missing.push(row);
    const last = rows.at(-1);
    if (!last) return missing;
    after = last.id;
  }
}

/** Throws if one of the places is in a folder that is empty or absent, as that of a disk which is not mounted is. */
export async function requireMounted({ storage }: FileConfig, places: readonly FilePlace[]): Promise<void> {
  for (const tag of new Set(places.map(({ storageTag }) => storageTag))) {
    const folder = storage.get(tag)?.folder ?? '';
    if ((await readdir(folder).catch(() => [])).length > 0) continue;
    throw new SysopError(
      `${folder} is empty or absent, so its disk may not be mounted. Nothing was removed. If its files are gone for good, remove them by id.`,
    );
  }
}

/** With `deletesFile`, the file goes too, unless another area lists it. Gives whether it went. */
export function removeEntry(
  { database, config }: FileServices,
  entry: FileEntry,
  deletesFile: boolean,
): Promise<boolean> {
  return database.transaction(async (transaction) => {
    await transaction.run('DELETE FROM files WHERE id = ?', [entry.id]);
    const path = pathOf(config(), entry);
    if (!deletesFile || !path || (await entriesAt(transaction, entry)).length > 0) return false;
    await rm(path, { force: true }).catch((error: unknown) => {
      throw new SysopError(`${entry.name} stays listed, as it cannot be deleted: ${toError(error).message}`);
    });
    return true;
  });
}
