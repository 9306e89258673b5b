// Reading accounts from their tables.

import type { Queries } from '../../base/storage/database.ts';
import { selectIds } from '../../base/storage/rows.ts';
import { nameKey } from './account-rules.ts';
import { User, type UserServices } from './user.ts';

export interface Credentials {
  readonly id: number;
  readonly isStaff: 0 | 1;
  readonly hash: string;
}

interface UserRow {
  readonly id: number;
  readonly name: string;
  /** JSON. */
  readonly groups: string;
  /** JSON. */
  readonly properties: string;
}

/** A column for a query of `users`: a JSON array, in the order of joining. */
export const GROUPS_OF_USER =
  '(SELECT json_group_array(g.name ORDER BY g.id) FROM user_groups g WHERE user_id = users.id)';

// One row for each account, as every row crosses from a worker thread.
const SELECT_USERS = `
  SELECT id, name, ${GROUPS_OF_USER} AS groups,
    (SELECT json_group_object(p.name, value) FROM user_properties p WHERE user_id = users.id) AS properties
  FROM users WHERE id IN (SELECT value FROM json_each(?))`;

/** Ids that have no account are left out. */
export async function loadUsers(
  queries: Queries,
  userIds: readonly number[],
  services: UserServices,
): Promise<Map<number, User>> {
  const rows = await queries.all<UserRow>(SELECT_USERS, [JSON.stringify(userIds)]);
  return new Map(
    rows.map((row) => {
      const user = new User(row.id, row.name, services);
      user.groups.push(...JSON.parse(row.groups));
      Object.assign(user.properties, JSON.parse(row.properties));
      return [row.id, user];
    }),
  );
}

export function credentialsOf(queries: Queries, name: string): Promise<Credentials | undefined> {
  return queries.get(
    `SELECT id, password_hash AS hash,
       EXISTS (SELECT 1 FROM user_groups g WHERE user_id = users.id AND g.name = 'sysops') AS isStaff
     FROM users WHERE name_key IN (?1, ?2) ORDER BY name_key = ?1 DESC`,
    // A stray space is forgiven, but a name that came from another engine may really end in one.
    [nameKey(name), nameKey(name.trim())],
  );
}

export async function idByNameOrRealName(queries: Queries, name: string): Promise<number | undefined> {
  if (name === '') return undefined;
  const row = await queries.get<{ id: number | null }>(
    `SELECT coalesce(
       (SELECT id FROM users WHERE name_key = ?),
       (SELECT user_id FROM user_properties INDEXED BY user_real_names
        WHERE name = 'real_name' AND value = ? COLLATE NOCASE ORDER BY user_id)) AS id`,
    [nameKey(name), name],
  );
  return row?.id ?? undefined;
}

/** A stretch of the accounts, in the order of their names. What is skipped is read from the index alone. */
export async function userIdsByName(queries: Queries, offset: number, limit: number): Promise<number[]> {
  const rows = await queries.all<{ id: number }>('SELECT id FROM users ORDER BY name_key LIMIT ? OFFSET ?', [
    limit,
    offset,
  ]);
  return rows.map(({ id }) => id);
}

/** Those with the text in their name or real name, in the order of their names. */
export function userIdsMatching(
  queries: Queries,
  text: string,
  offset: number,
  limit: number,
): Promise<number[]> {
  if (text === '') return userIdsByName(queries, offset, limit);
  return selectIds(
    queries,
    `SELECT id FROM users WHERE instr(name_key, ?) OR EXISTS (
       SELECT 1 FROM user_properties p WHERE user_id = users.id AND p.name = 'real_name' AND instr(lower(value), lower(?)))
     ORDER BY name_key LIMIT ? OFFSET ?`,
    [nameKey(text), text, limit, offset],
  );
}

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** A password hash for each length and set of parameters that accounts have, the commonest first. */
export async function sampleHashes(queries: Queries): Promise<string[]> {
  // A hash ends in its salt and its key, with a $ between them.
  const rows = await queries.all<{ hash: string }>(
    `SELECT min(password_hash) AS hash FROM users WHERE password_hash LIKE '$%'
     GROUP BY rtrim(rtrim(rtrim(password_hash, ?1), '$'), ?1), length(password_hash)
     ORDER BY count(*) DESC LIMIT 100`,
    [BASE64],
  );
  return rows.map(({ hash }) => hash);
}
