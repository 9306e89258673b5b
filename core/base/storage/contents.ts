// Whether a database file has anything in it that a sysop would miss.
import type { Queries } from './database.ts';

export type Contents = 'no tables' | 'no data' | 'data';

type Reader = Pick<Queries, 'all'>;

async function tablesOf(reader: Reader): Promise<string[]> {
  const rows = await reader.all<{ name: string }>(
    "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 AND name NOT GLOB 'sqlite_*'",
  );
  return rows.map(({ name }) => name);
}

async function hasRows(reader: Reader, table: string): Promise<boolean> {
  return (await reader.all(`SELECT 1 FROM "${table.replaceAll('"', '""')}" LIMIT 1`)).length > 0;
}

/** A new board writes rows of its own at once, so only an account counts as data. */
export async function boardContents(reader: Reader): Promise<Contents> {
  const tables = await tablesOf(reader);
  if (!tables.includes('schema_versions')) return 'no tables';
  return tables.includes('users') && (await hasRows(reader, 'users')) ? 'data' : 'no data';
}

export async function modContents(reader: Reader): Promise<Contents> {
  const tables = (await tablesOf(reader)).filter((table) => table !== 'schema_versions');
  for (const table of tables) if (await hasRows(reader, table)) return 'data';
  return tables.length > 0 ? 'no data' : 'no tables';
}
