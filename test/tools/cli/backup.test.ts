import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Database } from '../../../core/base/storage/database.ts';
import { crash, jobRunner } from '../../host/control/job-runner.ts';
import { LIGHTBAR, launch, lightbar } from '../../support/cli.ts';

const BOTH = ['db/lightbar.sqlite3', 'db/mods/org.example.notes.sqlite3'];

async function query(path, sql) {
  const database = await Database.open(path);
  try {
    await database.exec('CREATE TABLE IF NOT EXISTS marks (word)');
    return await database.all(sql);
  } finally {
    await database.close();
  }
}

async function mark(folder, word, files = BOTH) {
  for (const file of files) await query(join(folder, file), `INSERT INTO marks VALUES ('${word}')`);
}

async function marksIn(folder) {
  const rows = await Promise.all(BOTH.map((file) => query(join(folder, file), 'SELECT word FROM marks')));
  return rows.map((each) => each.map(({ word }) => word).join(' '));
}

const strayFiles = (folder) =>
  readdirSync(join(folder, 'db'), { recursive: true }).filter((name) => /-(wal|shm)$|restor/.test(name));
const nameIn = ({ out }) => /backup (\S+Z\S*?)\.?(\s|$)/.exec(out.trim().split('\n').at(-1))[1];

async function backedUp(files = {}) {
  const board = jobRunner({}, files);
  await mark(board.folder, 'early');
  const name = nameIn(await board.run('backup'));
  await mark(board.folder, 'late');
  return { ...board, name };
}

test('a running board is backed up, restored after a crash, and the restore is undone', async () => {
  const { folder, run, daemon } = jobRunner();
  const { pid } = await daemon();
  await mark(folder, 'early');
  const made = await run('backup');
  expect(made).toMatchObject({ code: 0, out: expect.stringContaining('2 databases') });
  await mark(folder, 'late', [...BOTH, 'db/mods/org.example.newer.sqlite3']);
  expect(await run('restore')).toMatchObject({
    code: 1,
    err: expect.stringContaining('is running. Stop it first'),
  });
  await crash(pid);
  expect(statSync(join(folder, 'db/lightbar.sqlite3-wal')).size).toBeGreaterThan(0);

  const restored = await run('restore');
  expect(restored).toMatchObject({
    code: 0,
    out: expect.stringContaining(`Restored the backup ${nameIn(made)}`),
  });
  expect(strayFiles(folder)).toEqual([]);
  expect(readdirSync(join(folder, 'db/mods'))).toEqual(['org.example.notes.sqlite3']);
  expect(statSync(join(folder, BOTH[0])).mode & 0o777).toBe(0o600);
  expect(await marksIn(folder)).toEqual(['early', 'early']);

  expect((await run('restore', `backups/${nameIn(restored)}/`)).code).toBe(0);
  expect(await marksIn(folder)).toEqual(['early late', 'early late']);
  expect(existsSync(join(folder, 'db/mods/org.example.newer.sqlite3'))).toBe(true);
  expect((await run('backup', '--list')).out.match(/-replaced/g)).toHaveLength(2);
});

test('a backup that is damaged or unknown is refused, and nothing changes', async () => {
  const { folder, run, name } = await backedUp();
  appendFileSync(join(folder, 'backups', name, 'mods/org.example.notes.sqlite3'), 'rot');
  expect(await run('restore')).toMatchObject({
    code: 1,
    err: expect.stringMatching(
      /is damaged: mods\/org\.example\.notes\.sqlite3 .*\nNothing was restored\.\n$/,
    ),
  });
  expect(await run('restore', '../db')).toMatchObject({
    code: 1,
    err: expect.stringContaining(`It has ${name}.`),
  });
  expect([strayFiles(folder), await marksIn(folder)]).toEqual([[], ['early late', 'early late']]);
});

test('a ruined database is replaced, and kept as it lay', async () => {
  const { folder, run } = await backedUp();
  const ruin = 'not a database '.repeat(100);
  writeFileSync(join(folder, BOTH[0]), ruin);
  const replaced = nameIn(await run('restore'));
  expect(await marksIn(folder)).toEqual(['early', 'early']);
  expect(readFileSync(join(folder, 'backups', replaced, 'lightbar.sqlite3'), 'utf8')).toBe(ruin);
});

const KILLER = `import fs from 'node:fs/promises';
  import { syncBuiltinESMExports } from 'node:module';
  const { rename } = fs;
  fs.rename = (from, to) => (to.endsWith(process.env.KILL_AT) ? process.kill(process.pid, 'SIGKILL') : rename(from, to));
  syncBuiltinESMExports();`;

test.each([
  ['just before its journal is written', 'restore.json', 'early late'],
  ['between two databases', 'notes.sqlite3', 'early'],
])('a restore that is killed %s is all or nothing', async (_, KILL_AT, outcome) => {
  const { folder, run } = await backedUp({ 'killer.mjs': KILLER });
  const args = ['--import', './killer.mjs', LIGHTBAR, 'restore'];
  const { child, finished } = launch(process.execPath, args, { cwd: folder, env: { KILL_AT } });
  await finished;
  expect(child.signalCode).toBe('SIGKILL');
  expect((await run('events', 'list')).code).toBe(0);
  expect(await marksIn(folder)).toEqual([outcome, outcome]);
});

test('ENiGMA½’s files stay exactly as they are through maintenance, a backup and a restore', async () => {
  const { folder, run } = jobRunner();
  const theirs = ['db/user.sqlite3', 'db/mods/codes.l33t.enigma.onelinerz.sqlite3'];
  // With data of its own, the board does not import them.
  await lightbar(['user', 'add', 'Ada', '--password-stdin', '--board', folder], { input: 'open-sesame' });
  await mark(folder, 'theirs', theirs);
  const stamps = () =>
    theirs.map((file) => statSync(join(folder, file))).map(({ ino, ctimeMs }) => [ino, ctimeMs]);
  const before = stamps();
  for (const args of [['events', 'run', 'optimizeDatabases'], ['backup'], ['restore']])
    expect(await run(...args)).toMatchObject({ code: 0, err: '' });
  expect([stamps(), strayFiles(folder)]).toEqual([before, []]);
});
