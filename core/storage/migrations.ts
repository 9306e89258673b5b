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

function refuseIfNewer(path: string, name: string, version: number, known: number): void {
  if (version <= known) return;
  throw new SysopError(
    `${path} was written by a newer release ("${name}" is at version ${version}, and this release knows ${known}). Upgrade, or restore a backup.`,
  );
}

/**
 * Brings every schema up to date in one transaction. A database from a newer release is left as it is. With
 * `areAll`, a stored schema that is not among `schemas` is a newer release's too.
 */
export function migrate(
  database: Database,
  schemas: readonly Schema[],
  { areAll = false }: { readonly areAll?: boolean } = {},
): Promise<void> {
  return database.transaction(async (transaction) => {
    const versions = await storedVersions(transaction);
    for (const [name, version] of versions) {
      const schema = schemas.find((each) => each.name === name);
      if (schema || areAll) refuseIfNewer(database.path, name, version, schema?.migrations.length ?? 0);
    }
    for (const { name, migrations } of schemas) {
      const version = versions.get(name) ?? 0;
      if (version === migrations.length) continue;
      await transaction.exec(
        'CREATE TABLE IF NOT EXISTS schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL)',
      );
      for (const script of migrations.slice(version)) await transaction.exec(script);
      await transaction.run('REPLACE INTO schema_versions VALUES (?, ?)', [name, migrations.length]);
    }
  });
}
