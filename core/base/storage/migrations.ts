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

export interface MigrateOptions {
  /** A stored schema that is not among those given is a newer release's. */
  readonly areAll?: boolean;
}

/**
 * Brings every schema up to date in one transaction, and gives the names of those that were there and older. A
 * database from a newer release is left as it is.
 */
export async function migrate(
  database: Database,
  schemas: readonly Schema[],
  { areAll = false }: MigrateOptions = {},
): Promise<string[]> {
  async function findBehind(queries: Queries): Promise<(Schema & { readonly version: number })[]> {
    const versions = await storedVersions(queries);
    for (const [name, version] of versions) {
      const schema = schemas.find((each) => each.name === name);
      if (schema || areAll) refuseIfNewer(database.path, name, version, schema?.migrations.length ?? 0);
    }
    return schemas
      .map((schema) => ({ ...schema, version: versions.get(schema.name) ?? 0 }))
      .filter(({ version, migrations }) => version < migrations.length);
  }
  if ((await findBehind(database)).length === 0) return [];
  return database.transaction(async (transaction) => {
    const behind = await findBehind(transaction);
    await transaction.exec(
      'CREATE TABLE IF NOT EXISTS schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL)',
    );
    for (const { name, migrations, version } of behind) {
      for (const script of migrations.slice(version)) await transaction.exec(script);
      await transaction.run('REPLACE INTO schema_versions VALUES (?, ?)', [name, migrations.length]);
    }
    return behind.flatMap(({ name, version }) => (version > 0 ? name : []));
  });
}
