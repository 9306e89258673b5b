// Accounts, with their passwords, properties and groups.

import { tryParseJson } from '../../../base/runtime/json.ts';
import { insertRows } from '../../../base/storage/rows.ts';
import type { Table } from '../../../engine/import/layout.ts';
import type { Move, Part } from '../../../engine/import/move.ts';
import { USER_FILE } from '../../../engine/import/originals.ts';
import { nameKey } from '../../../engine/users/account-rules.ts';
import { formatEnigmaHash } from '../../../engine/users/enigma-password.ts';
import { SYSOP_USER_ID } from '../../../engine/users/user.ts';

const USERS = {
  file: USER_FILE,
  name: 'user',
  columns: { id: 'number', user_name: 'text' },
  isRequired: true,
} as const satisfies Table;

const PROPERTIES = {
  file: USER_FILE,
  name: 'user_property',
  columns: { user_id: 'number', prop_name: 'text', prop_value: 'text or null' },
  isRequired: true,
} as const satisfies Table;

const GROUPS = {
  file: USER_FILE,
  name: 'user_group_member',
  columns: { group_name: 'text', user_id: 'number' },
  isRequired: true,
} as const satisfies Table;

const PASSWORD_PROPERTIES = {
  salt: 'pw_pbkdf2_salt',
  key: 'pw_pbkdf2_dk',
  params: 'pw_hash_params',
} as const;
const FIRST_PARAMS = { digest: 'sha1', iterations: 1000 };
const FORMER_NAME_PROPERTY = 'name_before_import';

type Password = Readonly<Record<keyof typeof PASSWORD_PROPERTIES, string | null>>;

/** The salt is its hex digits, and not the bytes that they spell. */
function hashOf({ salt, key, params }: Password): string | undefined {
  const { digest, iterations } = (tryParseJson(params) ?? FIRST_PARAMS) as typeof FIRST_PARAMS;
  return formatEnigmaHash({
    digest,
    iterations,
    salt: Buffer.from(salt ?? ''),
    key: Buffer.from(key ?? '', 'hex'),
  });
}

async function passwordHashes(move: Move, userIds: readonly number[]): Promise<(string | undefined)[]> {
  const columns = Object.entries(PASSWORD_PROPERTIES).map(
    ([alias, name]) =>
      `(SELECT CAST(prop_value AS TEXT) FROM user_property WHERE user_id = ids.value AND prop_name = '${name}') AS ${alias}`,
  );
  const sql = `SELECT ${columns.join()} FROM json_each(?) ids ORDER BY ids.key`;
  return (
    (await move.sourcesOf(PROPERTIES)[0]?.all<Password>(sql, [JSON.stringify(userIds)]))?.map(hashOf) ?? []
  );
}

/** Short enough to be typed at the login form. */
function freeName(name: string, userId: number, taken: ReadonlySet<string>, lengthMax: number): string {
  for (let attempt = 1; ; attempt++) {
    const ending = attempt === 1 ? `_${userId}` : `_${userId}_${attempt}`;
    const candidate = [...name].slice(0, Math.max(1, lengthMax - ending.length)).join('') + ending;
    if (!taken.has(nameKey(candidate))) return candidate;
  }
}

/** Of names that differ only in case, the oldest account keeps its own. Gives the others' former names. */
async function settleNames(move: Move): Promise<Map<number, string>> {
  const { userNames, tally, config } = move;
  const taken = new Set<string>();
  const clashing = new Map<number, string>();
  for await (const batch of move.batches('names', USERS)) {
    for (const { id, user_name: name } of batch) {
      if (id < SYSOP_USER_ID) tally.leftOut.add('users', 'the id is below 1', name);
      else if (taken.has(nameKey(name))) clashing.set(id, name);
      else userNames.set(id, name.normalize('NFC'));
      taken.add(nameKey(name));
    }
  }
  for (const [id, name] of clashing) {
    const newName = freeName(name.normalize('NFC'), id, taken, config.users.usernameMax);
    taken.add(nameKey(newName));
    userNames.set(id, newName);
    tally.notes.push(
      `User ${id}, "${name}", now logs in as "${newName}": an older account has that name but for letter case. Tell them.`,
    );
  }
  return clashing;
}

async function copyAccounts(move: Move): Promise<void> {
  const { userNames, tally, database } = move;
  for await (const batch of move.batches('users', USERS)) {
    const ids = batch.map(({ id }) => id).filter((id) => userNames.has(id));
    const hashes = await passwordHashes(move, ids);
    const rows = ids.map((id, index) => {
      const name = userNames.get(id) ?? '';
      if (!hashes[index])
        tally.leftOut.add('passwords', 'missing or unreadable, so a new one must be set', name);
      return [id, name, nameKey(name), hashes[index] ?? ''];
    });
    await insertRows(database, 'INSERT INTO users (id, name, name_key, password_hash)', rows);
  }
  tally.count('users', userNames.size);
}

export const usersPart: Part = {
  name: 'users',
  tables: [USERS, PROPERTIES, GROUPS],
  async run(move: Move): Promise<void> {
    const formerNames = await settleNames(move);
    await copyAccounts(move);
    const secrets: readonly string[] = Object.values(PASSWORD_PROPERTIES);
    await move.copy({
      what: 'user properties',
      from: PROPERTIES,
      insert: 'INSERT INTO user_properties',
      row: ({ user_id: id, prop_name: name, prop_value: value }) =>
        value !== null && !secrets.includes(name) && move.hasAccount(id, 'user properties')
          ? [id, name, value]
          : undefined,
    });
    const renamed = [...formerNames].map(([id, name]) => [id, FORMER_NAME_PROPERTY, name]);
    await insertRows(move.database, 'REPLACE INTO user_properties', renamed);
    await move.copy({
      what: 'group memberships',
      from: GROUPS,
      insert: 'INSERT INTO user_groups (user_id, name)',
      row: ({ user_id: id, group_name: name }) =>
        move.hasAccount(id, 'group memberships') ? [id, name] : undefined,
    });
  },
};
