// Makes the board's databases, whole, in a folder apart. Nothing outside that folder is written.
import { join } from 'node:path';
import { formatDiagnostic } from '../../base/config/diagnostic.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { databasePath } from '../../base/storage/backup-sources.ts';
import type { Schema } from '../../base/storage/migrations.ts';
import { Storage, type StoragePaths } from '../../base/storage/storage.ts';
import { checkLayout, type Table } from '../../engine/import/layout.ts';
import { Move, type MoveOptions, type Part } from '../../engine/import/move.ts';
import { listOriginals, requireModuleFolder, USER_FILE } from '../../engine/import/originals.ts';
import type { ImportReport } from '../../engine/import/report.ts';
import { Source, stampOf } from '../../engine/import/source.ts';
import { findForeignPaths } from '../../host/board/foreign-paths.ts';
import { reportLeftovers } from './leftovers.ts';
import { loadParts } from './parts.ts';

export interface DraftOptions extends MoveOptions {
  /** Every table of the board's database. */
  readonly schemas: readonly Schema[];
  readonly isDryRun: boolean;
}

const tablesOf = (parts: readonly Part[]): Table[] => parts.flatMap(({ tables }) => tables);
// A draft that fails is thrown away, and one that succeeds is flushed once, so it needs no journal.
const FOR_DRAFTING = 'PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -32000';

export const pathsOfDraft = (folder: string): StoragePaths => ({ db: folder, modsDb: join(folder, 'mods') });

async function runParts(move: Move, parts: readonly Part[], isDryRun: boolean): Promise<ImportReport> {
  const { database, tally, config, clock } = move;
  await database.exec(FOR_DRAFTING);
  for (const part of parts) if (!(isDryRun && part.isUnreported)) await part.run(move);
  await reportLeftovers(move, tablesOf(parts));
  tally.notes.push(...findForeignPaths(config).map((each) => formatDiagnostic(each, config.paths.board)));
  const { report } = tally;
  await database.run('INSERT INTO imports (at, parts, report) VALUES (?, ?, ?)', [
    clock.now(),
    JSON.stringify(parts.map(({ name }) => name)),
    JSON.stringify(report),
  ]);
  await database.exec('PRAGMA journal_mode = WAL');
  // Closing does this too, but says nothing if the disk is full.
  await move.storage.optimize();
  return report;
}

async function readInto(
  folder: string,
  names: readonly string[],
  options: DraftOptions,
): Promise<ImportReport> {
  const { config, progress, signal, schemas, isDryRun } = options;
  const parts = await loadParts();
  const sources: Source[] = [];
  let storage: Storage | undefined;
  try {
    // All are checked before any is read, so that a damaged one does not show only after an hour's work.
    for (const name of names) {
      signal.throwIfAborted();
      progress.step(`checking ${name}`, 0, 0);
      const source = await Source.open(name, databasePath(config.paths, name), folder);
      sources.push(source);
      await checkLayout(source, tablesOf(parts));
    }
    storage = await Storage.open(pathsOfDraft(folder), schemas);
    return await runParts(new Move(options, sources, storage), parts, isDryRun);
  } finally {
    await storage?.close();
    for (const source of sources) await source.close();
  }
}

/** `folder` exists and is empty. */
export async function writeDraft(folder: string, options: DraftOptions): Promise<ImportReport> {
  const { paths } = options.config;
  const names = listOriginals(paths);
  if (!names.includes(USER_FILE)) {
    throw new SysopError(`${join(paths.db, USER_FILE)} is missing. Copy all of ENiGMA½'s db folder.`);
  }
  requireModuleFolder(paths);
  const stamps = names
    .map((name) => databasePath(paths, name))
    .map((path) => ({ path, stamp: stampOf(path) }));
  // They are read without locks. A write in the meantime also explains whatever else went wrong.
  return readInto(folder, names, options).finally(() => {
    const written = stamps.find(({ path, stamp }) => stampOf(path) !== stamp);
    if (written) throw new SysopError(`${written.path} changed while it was being read. Stop ENiGMA½ first.`);
  });
}
