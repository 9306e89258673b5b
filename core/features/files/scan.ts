// Lists the files that lie in an area's folders. Each is committed as it is read, so a scan can be stopped.
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../../base/runtime/errors.ts';
import type { Queries } from '../../base/storage/database.ts';
import type { FileArea } from './areas.ts';
import { isArriving } from './arrivals.ts';
import { catalogKey, readCatalogs } from './catalog.ts';
import type { FileEntry } from './file-entry.ts';
import { descriptionFromName, descriptionOf, MAX_DESC, tagsOf } from './file-text.ts';
import { estimateYear, inspect } from './inspection.ts';
import type { FileServices } from './reader-scope.ts';
import { findMissing, isMissing } from './removal.ts';
import {
  entriesAt,
  type FilePlace,
  idsWithHash,
  insertEntry,
  type NewEntry,
  selectEntries,
  writeDetails,
} from './rows.ts';
import { type WalkedFolder, walkStorage } from './storage-walk.ts';

export interface ScanOptions {
  /** For each file that is added. */
  readonly tags?: string | undefined;
  /** Stops it before the next file. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

type Change = 'added' | 'updated' | 'unchanged';

export interface Skipped {
  readonly path: string;
  readonly why: string;
  /** It could not be read, as opposed to being of no use. */
  readonly isFailure: boolean;
}

export interface ScanReport extends Record<Change, number> {
  readonly area: string;
  /** Entries whose file is gone. They are kept. */
  missing: number;
  readonly skipped: Skipped[];
  /** Archives and lists of descriptions that could not be read in full. Their files are listed all the same. */
  readonly warnings: { readonly path: string; readonly why: string }[];
}

type Outcome = Change | { readonly why: string };

/** Gives an entry a file's new contents or place. Its id, tags, counts and ratings stay. */
async function update(
  transaction: Queries,
  old: FileEntry,
  entry: NewEntry,
  ownDesc: string,
): Promise<Change> {
  await transaction.run(
    'UPDATE files SET storage_tag = ?, subfolder = ?, name = ?, byte_size = ?, modified_at = ? WHERE id = ?',
    [entry.storageTag, entry.subfolder, entry.name, entry.byteSize, entry.modifiedAt ?? null, old.id],
  );
  const desc = (old.sha256 !== entry.sha256 && ownDesc) || old.desc;
  const kept = await transaction.get<{ text: string | null }>(
    'SELECT long_description AS text FROM file_details WHERE id = ?',
    [old.id],
  );
  const descLong = entry.descLong || (kept?.text ?? '');
  const meta = { ...old.meta, ...entry.meta };
  await writeDetails(transaction, old.id, { ...entry, desc, descLong, tags: old.tags, meta });
  return 'updated';
}

async function scanFile(
  services: FileServices,
  area: FileArea,
  file: FilePlace & { readonly path: string; readonly listedDesc: string; readonly tags: string[] },
  warn: (path: string, why: string) => void,
): Promise<Outcome> {
  const { database, clock, log } = services;
  const entryIn = async (queries: Queries): ReturnType<typeof entriesAt> =>
    (await entriesAt(queries, file)).filter(({ areaTag }) => areaTag === area.tag);
  if (/\p{Cc}/u.test(file.name)) return { why: 'its name holds a control character' };
  const found = await stat(file.path);
  if (!found.isFile()) return { why: 'it is not a plain file' };
  if (found.size === 0) return { why: 'it is empty' };
  const modifiedAt = Math.trunc(found.mtimeMs);
  const [listed] = await entryIn(database);
  if (listed?.byteSize === found.size && (listed.modifiedAt ?? modifiedAt) === modifiedAt) return 'unchanged';
  // Before it is read: an upload may be whole, or refused, by the time that half of it has been hashed.
  if (await isArriving(database, file.path)) return { why: 'it is being uploaded' };

  const inspection = await inspect(services, file.path);
  for (const problem of inspection.problems) warn(file.path, problem);
  const desc = inspection.desc || descriptionOf(file.listedDesc, MAX_DESC);
  const entry: NewEntry = {
    ...file,
    ...inspection,
    areaTag: area.tag,
    desc: desc || descriptionFromName(file.name),
    year: inspection.year || estimateYear(services, [desc]),
    modifiedAt,
    uploadedAt: clock.now(),
    uploaderId: 0,
    uploaderName: '',
  };
  return database.transaction(async (transaction): Promise<Outcome> => {
    const [here] = await entryIn(transaction);
    const ids = here ? [here.id] : await idsWithHash(transaction, entry.sha256, [area.tag]);
    const [old] = await selectEntries(transaction, ids.slice(0, 1));
    if (old && here) return update(transaction, old, entry, desc);
    if (old && (await isMissing(services.config(), old))) {
      log.info(
        { fileId: old.id, was: old.name, file: file.path },
        'A listed file has moved, and its entry follows',
      );
      return update(transaction, old, entry, desc);
    }
    if (old) return { why: `it is a copy of ${old.name} (${old.id})` };
    await insertEntry(transaction, entry);
    return 'added';
  });
}

export async function scanArea(
  services: FileServices,
  area: FileArea,
  options: ScanOptions = {},
): Promise<ScanReport> {
  const report: ScanReport = {
    area: area.tag,
    added: 0,
    updated: 0,
    unchanged: 0,
    missing: 0,
    skipped: [],
    warnings: [],
  };
  const warn = (path: string, why: string): void => void report.warnings.push({ path, why });
  const tags = tagsOf([...area.tags, options.tags ?? '']);
  const folders: (WalkedFolder & { storageTag: string })[] = [];
  for (const location of area.storage)
    for await (const folder of walkStorage(services.config(), location))
      folders.push({ ...folder, storageTag: location.tag });

  const total = folders.reduce((sum, { names }) => sum + names.length, 0);
  let done = 0;
  for (const { storageTag, subfolder, names, catalogs, fault, path: folder } of folders) {
    if (fault) report.skipped.push({ path: folder, why: fault, isFailure: true });
    const descriptions = await readCatalogs(catalogs, names, (file, why) => {
      services.log.warn({ file, why }, 'A list of descriptions cannot be read');
      warn(file, why);
    });
    for (const name of names) {
      options.signal?.throwIfAborted();
      const path = join(folder, name);
      const listedDesc = descriptions.get(catalogKey(name)) ?? '';
      try {
        const file = { storageTag, subfolder, name, path, listedDesc, tags };
        const outcome = await scanFile(services, area, file, warn);
        if (typeof outcome === 'string') report[outcome]++;
        else report.skipped.push({ path, why: outcome.why, isFailure: false });
      } catch (error) {
        // One file that cannot be read does not stop the rest. A database that fails does.
        const code = errorCode(error);
        if (!code?.startsWith('E')) throw error;
        const hint = name.includes('\ufffd') ? ', as its name is not UTF-8' : '';
        report.skipped.push({ path, why: `it cannot be read${hint} (${code})`, isFailure: true });
      }
      options.onProgress?.(++done, total);
    }
  }
  report.missing = (await findMissing(services, area.tag)).length;
  return report;
}
