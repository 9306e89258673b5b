// A board whose databases are laid out as ENiGMA½'s are.

import { createHash, pbkdf2Sync, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { UNRESTRICTED } from '../../../core/base/acs/clearance.ts';
import { systemClock } from '../../../core/base/runtime/clock.ts';
import { silentLog } from '../../../core/base/runtime/log.ts';
import { Database } from '../../../core/base/storage/database.ts';
import { CHEAP_HASHING } from '../../../core/engine/users/passwords.ts';
import { FileBase } from '../../../core/features/files/file-base.ts';
import { MessageBase } from '../../../core/features/messages/message-base.ts';
import { BOARD_SCHEMAS, openBoardData } from '../../../core/host/board/board-data.ts';
import { loadBoardConfig } from '../../../core/host/board/load-board-config.ts';
import { importIfDue } from '../../../core/tools/import/import-if-due.ts';
import { moveIn } from '../../../core/tools/import/move-in.ts';
import { PASSWORD, writeBoard } from '../../support/board.ts';

export const WALL = 'mods/codes.l33t.enigma.onelinerz';
const BBS_LIST = 'mods/com.magickabbs.enigma.bbslist';
export const WHEN = '2020-03-01T12:00:00.000-07:00';

const WALL_TABLES = { onelinerz: 'id INTEGER PRIMARY KEY, user_id, user_name, oneliner, timestamp' };
const LOG = 'id INTEGER PRIMARY KEY, timestamp DATETIME, log_name TEXT, log_value TEXT';

/** Those of 0.0.12. */
const LAYOUT = {
  user: {
    user: 'id INTEGER PRIMARY KEY, user_name TEXT UNIQUE',
    user_property: 'user_id INTEGER, prop_name TEXT, prop_value TEXT, UNIQUE (user_id, prop_name)',
    user_group_member: 'group_name TEXT, user_id INTEGER',
    user_achievement: 'user_id INTEGER, achievement_tag, timestamp, match TEXT, title, text, points',
    user_temporary_token: 'user_id, token, token_type, timestamp',
  },
  system: {
    system_stat: 'stat_name TEXT PRIMARY KEY, stat_value TEXT',
    system_event_log: LOG,
    user_event_log: `${LOG}, user_id INTEGER, session_id TEXT`,
  },
  message: {
    message: `message_id INTEGER PRIMARY KEY, area_tag TEXT, message_uuid TEXT UNIQUE, reply_to_message_id INTEGER,
      to_user_name TEXT, from_user_name TEXT, subject, message, modified_timestamp DATETIME, view_count DEFAULT 0`,
    message_meta: `message_id INTEGER, meta_category INTEGER, meta_name TEXT, meta_value TEXT,
      UNIQUE (message_id, meta_category, meta_name, meta_value)`,
    user_message_area_last_read: 'user_id INTEGER, area_tag TEXT, message_id INTEGER',
    message_area_last_scan: 'scan_toss TEXT, area_tag TEXT, message_id INTEGER',
  },
  file: {
    file: 'file_id INTEGER PRIMARY KEY, area_tag, file_sha256, file_name, storage_tag, desc, desc_long, upload_timestamp',
    file_meta: 'file_id, meta_name, meta_value',
    hash_tag: 'hash_tag_id INTEGER PRIMARY KEY, hash_tag',
    file_hash_tag: 'hash_tag_id, file_id',
    file_user_rating: 'file_id, user_id, rating',
    file_web_serve: 'hash_id, expire_timestamp',
  },
  [WALL]: WALL_TABLES,
  [`${WALL}.second`]: WALL_TABLES,
  [BBS_LIST]: {
    bbs_list:
      'id INTEGER PRIMARY KEY, bbs_name, sysop, telnet, www, location, software, submitter_user_id, notes',
  },
};

/** Without `params`, the format from before they were stored. */
export function passwordProperties(password = PASSWORD, params = undefined) {
  const salt = 'c0ffee'.repeat(11).slice(0, 64);
  const { iterations, keyLen, digest } = params ?? { iterations: 1000, keyLen: 128, digest: 'sha1' };
  const key = pbkdf2Sync(Buffer.from(password).toString('hex'), salt, iterations, keyLen, digest);
  const properties = { pw_pbkdf2_salt: salt, pw_pbkdf2_dk: key.toString('hex') };
  return params ? { ...properties, pw_hash_params: JSON.stringify(params) } : properties;
}

function rowsOfUsers(users) {
  const propertiesOf = ({ id, properties }) =>
    Object.entries({ account_status: '2', ...passwordProperties(), ...properties }).map((pair) => [
      id,
      ...pair,
    ]);
  return {
    user: users.map(({ id, name }) => [id, name]),
    user_property: users.flatMap(propertiesOf),
    user_group_member: users.flatMap(({ id, groups = ['users'] }) => groups.map((group) => [group, id])),
  };
}

function rowsOfMessages(messages) {
  const metaOf = ({ id, meta = {} }) =>
    Object.entries(meta).flatMap(([category, values]) =>
      Object.entries(values).flatMap(([name, value]) =>
        [value].flat().map((each) => [id, category, name, each]),
      ),
    );
  const rowOf = ({
    id,
    area = 'general',
    uuid = randomUUID(),
    replyTo = 0,
    to = 'All',
    from = 'Ada',
    ...rest
  }) => {
    const { subject = `Number ${id}`, body = 'Some words.', at = WHEN } = rest;
    return [id, area, uuid, replyTo, to, from, subject, body, at, 0];
  };
  return { message: messages.map(rowOf), message_meta: messages.flatMap(metaOf) };
}

/** Opens one of the old databases as ENiGMA½ would, for the length of `work`. */
export async function alter(folder, name, work) {
  const database = await Database.open(join(folder, 'db', `${name}.sqlite3`));
  await database.exec('PRAGMA synchronous = OFF');
  await (typeof work === 'string' ? database.exec(work) : work(database)).finally(() => database.close());
}

export const ADA_AND_BO = [
  { id: 1, name: 'Ada', groups: ['users', 'sysops'] },
  { id: 5, name: 'Bo Diddle' },
];

/** `rows` are those of other tables, by table, or by database for a wall. `rest` is for `writeBoard`. */
export async function writeOldBoard({ users = ADA_AND_BO, messages = [], rows = {}, config, ...rest } = {}) {
  const areas = { general: {}, other: {} };
  const folder = writeBoard({ ...rest, config: { messageConferences: { local: { areas } }, ...config } });
  const all = { ...rowsOfUsers(users), ...rowsOfMessages(messages) };
  for (const [name, tables] of Object.entries(LAYOUT)) {
    await alter(folder, name, (database) =>
      database.transaction(async (transaction) => {
        for (const [table, columns] of Object.entries(tables)) {
          await transaction.exec(`CREATE TABLE ${table} (${columns})`);
          for (const row of [
            ...(all[table] ?? []),
            ...(rows[table] ?? (name in tables ? [] : rows[name]) ?? []),
          ].filter(Array.isArray)) {
            await transaction.run(`INSERT INTO ${table} VALUES (${row.map(() => '?')})`, row);
          }
        }
        if (name === 'message') {
          await transaction.exec(
            'CREATE VIRTUAL TABLE message_fts USING fts4 (content="message", subject, message)',
          );
        }
      }),
    );
  }
  return folder;
}

/** Many plain messages, made in one statement. */
export const addMessages = (folder, count) =>
  alter(
    folder,
    'message',
    `WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < ${count})
     INSERT INTO message SELECT id, 'general', 'u' || id, 0, 'All', 'Ada', 'Number ' || id, hex(zeroblob(200)),
       '${WHEN}', 0 FROM n`,
  );

/** The digest of every file under `db`, or of those that are not Lightbar's. */
export function filesOf(folder, { withOwn = false } = {}) {
  const db = join(folder, 'db');
  const names = readdirSync(db, { recursive: true }).filter((name) => withOwn || !name.includes('lightbar'));
  const digestOf = (path) =>
    statSync(path).isFile() ? createHash('sha256').update(readFileSync(path)).digest('hex') : 'folder';
  return Object.fromEntries(names.map((name) => [name, digestOf(join(db, name))]));
}

export const hasMovedIn = (folder) => existsSync(join(folder, 'db/lightbar.sqlite3'));

export function runImport(folder, step = () => {}) {
  const config = loadBoardConfig(folder).value;
  return moveIn({ config, clock: systemClock, schemas: BOARD_SCHEMAS, progress: { step, say() {} } });
}

/** Keeps the report of an import that happens by itself out of the test's output. */
export function quietly() {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
}

export async function openData(folder) {
  const config = loadBoardConfig(folder).value;
  const data = await openBoardData({
    config: () => config,
    clock: systemClock,
    log: silentLog,
    passwordCost: CHEAP_HASHING,
    moveIn: importIfDue,
  });
  onTestFinished(() => data.storage.close());
  const parts = {
    ...data,
    database: data.storage.board,
    clock: systemClock,
    log: silentLog,
    config: () => config,
  };
  const messages = await MessageBase.open(parts);
  const viewOf = async (userId) =>
    messages.for({ user: await data.users.byId(userId), acsSubject: UNRESTRICTED });
  return { ...parts, messages, files: new FileBase(parts), viewOf };
}

/** Writes an old board, imports it and opens the result. */
export async function movedIn(description) {
  const folder = await writeOldBoard(description);
  const { report } = await runImport(folder);
  const counts = Object.fromEntries(report.imported.map(({ what, count }) => [what, count]));
  return { folder, report, counts, ...(await openData(folder)) };
}
