import type { Queries } from '../storage/database.ts';

/** A stretch of the accounts, in the order of their names. What is skipped is read from the index alone. */
export async function userIdsByName(queries: Queries, offset: number, limit: number): Promise<number[]> {
  const rows = await queries.all<{ id: number }>('SELECT id FROM users ORDER BY name_key LIMIT ? OFFSET ?', [
    limit,
    offset,
  ]);
  return rows.map(({ id }) => id);
}
