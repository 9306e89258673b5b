import { SysopError } from '../runtime/errors.ts';
import type { Database, Queries } from './database.ts';

/** The tables of one part of the board, or of one mod. */
export interface Schema {
  readonly name: string;
  /** SQL scripts; the first is version 1. A released one never changes: add another. */
  readonly migrations: readonly string[];
}

async function storedVersions(queries: Queries): Promise<Map<string, number>> {
  if (!(await queries.get("SELECT 1 FROM sqlite_master WHERE name = 'schema_versions'"))) return new Map();
  const rows = await queries.all<{ name: string; version: number }>(
    'SELECT name, version FROM schema_versions',
  );
  return new Map(rows.map((row) => [row.name, row.version]));
}

/** Brings every schema up to date in one transaction. A database from a newer release is left as it is. */
export function migrate(database: Database, schemas: readonly Schema[]): Promise<void> {
  return database.transaction(async (transaction) => {
    const versions = await storedVersions(transaction);
    for (const { name, migrations } of schemas) {
      const version = versions.get(name) ?? 0;
      if (version > migrations.length) {
        throw new SysopError(
          `${database.path} was written by a newer release ("${name}" is at version ${version}, and this release knows ${migrations.length}). Upgrade, or restore a backup.`,
        );
      }
      if (version === migrations.length) continue;
      await transaction.exec(
        'CREATE TABLE IF NOT EXISTS schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL)',
      );
      for (const script of migrations.slice(version)) await transaction.exec(script);
      await transaction.run('REPLACE INTO schema_versions VALUES (?, ?)', [name, migrations.length]);
    }
  });
}
