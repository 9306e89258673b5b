// Whether a board has data of its own.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SysopError } from '../../base/runtime/errors.ts';
import { Database } from '../../base/storage/database.ts';
import { BOARD_DATABASE_FILE } from '../../base/storage/storage.ts';
import type { ImportReport } from '../../engine/import/report.ts';

export type OwnData =
  | { readonly status: 'own data' }
  | { readonly status: 'imported earlier'; readonly at: number; readonly report: ImportReport };

async function inspect(database: Database): Promise<OwnData | undefined> {
  const tables = await database.all<{ name: string }>("SELECT name FROM sqlite_master WHERE type = 'table'");
  const firstRow = async <Row>(table: string, where: string = '1'): Promise<Row | undefined> =>
    tables.some(({ name }) => name === table)
      ? database.get(`SELECT * FROM ${table} WHERE ${where} LIMIT 1`)
      : undefined;
  const done = await firstRow<{ at: number; report: string }>('imports');
  if (done) return { status: 'imported earlier', at: done.at, report: JSON.parse(done.report) };
  const isUsed = await firstRow('sqlite_sequence', "name IN ('users', 'messages')");
  return isUsed ? { status: 'own data' } : undefined;
}

/**
 * Undefined if it has none. A database that never held an account or a message counts as none: the sysop
 * tried the board before copying the old files in.
 */
export async function findOwnData(dbFolder: string): Promise<OwnData | undefined> {
  const path = join(dbFolder, BOARD_DATABASE_FILE);
  if (!existsSync(path)) return undefined;
  const database = await Database.open(path);
  const found = await inspect(database).finally(() => database.close());
  // The last connection to close removes the log.
  if (!found && existsSync(`${path}-wal`)) {
    throw new SysopError(
      `ENiGMA½'s databases are waiting to be imported, but ${path} is in use. Stop the board first.`,
    );
  }
  return found;
}
