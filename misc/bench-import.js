// Imports a made-up ENiGMA½ board with the real command, and gives the time taken and the most memory held.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const { values: flags } = parseArgs({
  options: {
    dist: { type: 'string', default: fileURLToPath(new URL('../dist', import.meta.url)) },
    messages: { type: 'string', default: '1000000' },
    users: { type: 'string', default: '10000' },
  },
});
const { Database } = await import(pathToFileURL(resolve(flags.dist, 'base/storage/database.js')).href);

const AREAS = 50;
const upTo = (count) =>
  `WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < ${Number(count)})`;
const prose = Array.from(
  { length: 20_000 },
  () => `w${Math.floor(50_000 ** Math.random()).toString(36)}`,
).join(' ');

const USERS = `
  CREATE TABLE user (id INTEGER PRIMARY KEY, user_name TEXT);
  CREATE TABLE user_property (user_id INTEGER, prop_name TEXT, prop_value TEXT, UNIQUE (user_id, prop_name));
  CREATE TABLE user_group_member (group_name TEXT, user_id INTEGER);
  ${upTo(flags.users)} INSERT INTO user SELECT id, 'Caller ' || id FROM n;
  ${upTo(20)} INSERT INTO user_property SELECT user.id, 'property_' || n.id, 'Some value' FROM user, n;
  INSERT INTO user_property SELECT user.id, value, hex(randomblob(64)) FROM user, json_each('["pw_pbkdf2_salt", "pw_pbkdf2_dk"]');
  INSERT INTO user_group_member SELECT 'users', id FROM user`;

const MESSAGES = `
  CREATE TABLE message (message_id INTEGER PRIMARY KEY, area_tag, message_uuid, reply_to_message_id, to_user_name,
    from_user_name, subject, message, modified_timestamp, view_count);
  CREATE TABLE message_meta (message_id INTEGER, meta_category, meta_name, meta_value,
    UNIQUE (message_id, meta_category, meta_name, meta_value));
  ${upTo(flags.messages)} INSERT INTO message
    SELECT id, 'area' || (id % ${AREAS}), lower(hex(randomblob(18))), iif(id % 3, max(0, id - ${AREAS}), 0), 'All',
      'Writer ' || (id % 2000), 'Subject ' || id,
      CAST(substr(CAST('${prose}' AS BLOB), 1 + id * 7919 % ${prose.length - 600}, 600) AS TEXT),
      strftime('%FT%T.000+00:00', 1500000000 + id * 100, 'unixepoch'), 0 FROM n;
  INSERT INTO message_meta SELECT message_id, column1, column2, coalesce(column3, '21:1/100 ' || substr(message_uuid, 1, 8) || message_id)
    FROM message CROSS JOIN (VALUES
      ('System', 'state_flags0', '1'), ('FtnKludge', 'MSGID', NULL), ('FtnKludge', 'TZUTC', '0000'),
      ('FtnKludge', 'PATH', '1/100 2/100'), ('FtnProperty', 'ftn_area', 'FSX_GEN'),
      ('FtnProperty', 'ftn_origin', ' * Origin: Far Away (21:1/100)'),
      ('FtnProperty', 'ftn_seen_by', '1/100 101 102 103 104 105'), ('FtnProperty', 'ftn_seen_by', '2/100 101 102 103'))`;

const PRINT_PEAK =
  'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

const board = mkdtempSync(join(tmpdir(), 'lightbar-bench-'));
const mebibytesOf = (name) => Math.round(statSync(join(board, 'db', name)).size / 2 ** 20);
try {
  const areas = Object.fromEntries(Array.from({ length: AREAS }, (_, index) => [`area${index}`, {}]));
  mkdirSync(join(board, 'config'));
  writeFileSync(
    join(board, 'config/config.hjson'),
    JSON.stringify({ messageConferences: { net: { areas } } }),
  );
  for (const [name, sql] of Object.entries({ user: USERS, message: MESSAGES })) {
    const database = await Database.open(join(board, 'db', `${name}.sqlite3`));
    await database.exec(`PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; ${sql}`);
    await database.close();
  }

  const began = performance.now();
  const command = ['--import', PRINT_PEAK, resolve(flags.dist, 'cli/main.js'), 'import', '--board', board];
  const { stdout, status } = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) throw new Error('The import failed');
  const lines = stdout.trim().split('\n');
  const peak = Math.round(Number(lines.pop()) / 1024);
  console.log(lines.join('\n'));
  console.log(`\n${((performance.now() - began) / 1000).toFixed(0)} s, and at most ${peak} MiB of memory`);
  console.log(
    `${mebibytesOf('message.sqlite3')} MiB of messages became ${mebibytesOf('lightbar.sqlite3')} MiB`,
  );
  console.log(
    `${cpus().length} x ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}, Node ${process.version}`,
  );
} finally {
  rmSync(board, { recursive: true, force: true });
}
