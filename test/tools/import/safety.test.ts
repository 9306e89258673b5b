// The originals are never written, and an import happens once, whole or not at all.
import {
  chmodSync,
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  readdirSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PASSWORD, writeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch, lightbar } from '../../support/cli.ts';
import { scratchFolder } from '../../support/scratch.ts';
import {
  addMessages,
  alter,
  filesOf,
  hasMovedIn,
  openData,
  quietly,
  runImport,
  WALL,
  WHEN,
  writeOldBoard,
} from './old-board.ts';

const inDb = (folder, name) => join(folder, 'db', name);
const countOf = (report, what) => report.imported.find((each) => each.what === what).count;
const ownFiles = (folder) =>
  Object.keys(filesOf(folder, { withOwn: true })).filter((name) => /lightbar.*sqlite3/.test(name));
const ONE_LINER = { [WALL]: [[1, 1, 'Ada', 'Hello', WHEN]] };

test('what is committed in a write-ahead log is read, and read-only originals stay as they are', async () => {
  const folder = await writeOldBoard({ rows: ONE_LINER });
  const [crashed, names] = [scratchFolder(), ['user.sqlite3', 'user.sqlite3-wal', 'user.sqlite3-shm']];
  await alter(folder, 'user', async (database) => {
    await database.run("INSERT INTO user VALUES (7, 'Late')");
    for (const name of names) copyFileSync(inDb(folder, name), join(crashed, name));
  });
  for (const name of names) copyFileSync(join(crashed, name), inDb(folder, name));
  const before = filesOf(folder);
  for (const name of Object.keys(before).filter((each) => each !== 'mods'))
    chmodSync(inDb(folder, name), 0o444);

  quietly();
  const { users } = await openData(folder);
  expect((await users.byId(7)).username).toBe('Late');
  expect((await users.authenticate('Ada', PASSWORD)).ok).toBe(true);
  expect(filesOf(folder)).toEqual(before);
  expect(readdirSync(inDb(folder, 'lightbar-import'))).toEqual(['lightbar.lock']);
});

function scribbleOn(path) {
  const file = openSync(path, 'r+');
  writeSync(file, Buffer.alloc(4096, 0xa5), 0, 4096, 20 * 4096);
  closeSync(file);
}

test.each([
  [
    'user.sqlite3 is damaged: file is not a database',
    (folder) => writeFileSync(inDb(folder, 'user.sqlite3'), 'x'.repeat(5000)),
  ],
  [
    'message.sqlite3 is damaged: database disk image is malformed',
    (folder) => truncateSync(inDb(folder, 'message.sqlite3'), 40_960),
  ],
  [
    /message.sqlite3 is damaged: .*(malformed|in the table message)/,
    (folder) => scribbleOn(inDb(folder, 'message.sqlite3')),
  ],
  [
    'system.sqlite3 is damaged: it has no table system_stat',
    (folder) => truncateSync(inDb(folder, 'system.sqlite3')),
  ],
  [
    'onelinerz.sqlite3 is damaged',
    (folder) => writeFileSync(inDb(folder, `${WALL}.sqlite3`), 'x'.repeat(5000)),
  ],
  ['user.sqlite3 is missing', (folder) => rmSync(inDb(folder, 'user.sqlite3'))],
  [
    /system.sqlite3 is from a newer .* version 3/,
    (folder) => alter(folder, 'system', 'PRAGMA user_version = 3'),
  ],
  [
    /user.sqlite3 is from a newer .* unknown column uuid/,
    (folder) => alter(folder, 'user', 'ALTER TABLE user ADD uuid'),
  ],
  [
    /message.sqlite3 is from a newer .* no column view_count/,
    (folder) => alter(folder, 'message', 'ALTER TABLE message DROP view_count'),
  ],
])('it stops with %s', async (cause, spoil) => {
  const folder = await writeOldBoard({ rows: ONE_LINER });
  await addMessages(folder, 400);
  await spoil(folder);
  const before = filesOf(folder);
  await expect(runImport(folder)).rejects.toThrow(cause);
  expect([filesOf(folder), ownFiles(folder)]).toEqual([before, []]);
});

test('it stops if ENiGMA½ writes in the meantime', async () => {
  const folder = await writeOldBoard({ messages: [{ id: 1 }] });
  const touch = (what) => what === 'messages' && utimesSync(inDb(folder, 'user.sqlite3'), 1, 1);
  await expect(runImport(folder, touch)).rejects.toThrow(/user.sqlite3 changed .* Stop ENiGMA½/);
  expect(ownFiles(folder)).toEqual([]);
});

test('a board with accounts of its own is left alone; one that was only tried moves in once it is stopped', async () => {
  const old = await writeOldBoard();
  const bringUsers = (folder) => copyFileSync(inDb(old, 'user.sqlite3'), inDb(folder, 'user.sqlite3'));
  const [used, tried] = [writeBoard({}), writeBoard({})];
  await (await openData(used)).users.create({ username: 'Cy', password: PASSWORD, trusted: true });
  bringUsers(used);
  expect(await runImport(used)).toEqual({ status: 'own data' });

  const running = await openData(tried);
  bringUsers(tried);
  await expect(runImport(tried)).rejects.toThrow('Stop the board first');
  await running.storage.close();
  const { report } = await runImport(tried);
  expect(countOf(report, 'users')).toBe(2);
  expect(report.notes.join()).toMatch(/no message.sqlite3.*lightbar.sqlite3.replaced-/);
});

test('paths of another machine are named by key, and one that leads past the databases stops it', async () => {
  const { report } = await runImport(
    await writeOldBoard({
      config: {
        paths: { logs: '/home/no-such-sysop/bbs/logs', dropFiles: 'not/made/yet' },
        scannerTossers: { ftn_bso: { paths: { inbound: 'C:\\bbs\\in' } } },
      },
    }),
  );
  expect(report.notes).toEqual([
    expect.stringMatching(
      /^config.config.hjson:\d+: warning: paths.logs is \/home\/no-such-sysop\/bbs\/logs, .* another machine/,
    ),
    expect.stringContaining('scannerTossers.ftn_bso.paths.inbound is C:\\bbs\\in'),
  ]);
  for (const key of ['db', 'modsDb']) {
    quietly();
    const folder = await writeOldBoard({ config: { paths: { [key]: join(scratchFolder(), 'far/away') } } });
    await expect(openData(folder)).rejects.toThrow(`remove paths.${key} from the config`);
  }
});

test('a dry run changes nothing and gives the report of the real one', async () => {
  const folder = await writeOldBoard({ messages: [{ id: 1 }], rows: ONE_LINER });
  const [before, TMPDIR] = [filesOf(folder, { withOwn: true }), scratchFolder()];
  const run = async (...flags) =>
    JSON.parse((await lightbar(['import', '--board', folder, '--json', ...flags], { env: { TMPDIR } })).out);
  const dry = await run('--dry-run');
  expect([dry.status, countOf(dry, 'oneliners')]).toEqual(['dry run', 1]);
  expect([filesOf(folder, { withOwn: true }), readdirSync(TMPDIR)]).toEqual([before, []]);
  expect(await run()).toEqual({ ...dry, status: 'imported' });
  expect(await run()).toEqual({ ...dry, status: 'imported earlier' });
});

test('whichever commands come first import once between them, and report on standard error', async () => {
  const folder = await writeOldBoard();
  await addMessages(folder, 3000);
  const [list, add] = await Promise.all([
    lightbar(['messages', 'list', 'general', '--last', '1', '--json', '--board', folder]),
    lightbar(['user', 'add', 'Cy', '--password-stdin', '--board', folder], { input: PASSWORD }),
  ]);
  expect(JSON.parse(list.out)).toMatchObject([{ id: 3000 }]);
  expect(add.out).toBe('Added Cy, user 6.\n');
  expect((list.err + add.err).match(/3,000 {2}messages/g)).toHaveLength(1);
});

test('after Ctrl-C, a file that cannot grow and kill -9, nothing is imported, and the next try is whole', async () => {
  const folder = await writeOldBoard({ rows: ONE_LINER });
  await addMessages(folder, 20_000);
  const [before, draft] = [filesOf(folder), inDb(folder, 'lightbar-import/draft')];
  const args = [LIGHTBAR, 'import', '--board', folder];
  const cutOff = async (signal) => {
    const running = launch(process.execPath, args);
    await eventually(() => expect(existsSync(join(draft, 'lightbar.sqlite3'))).toBe(true));
    running.child.kill(signal);
    return running.finished;
  };

  expect(await cutOff('SIGINT')).toMatchObject({
    code: 1,
    err: expect.stringContaining('Nothing was imported. The import was stopped.'),
  });
  const limited = await launch('sh', ['-c', 'ulimit -f 2000 && exec "$@"', 'sh', process.execPath, ...args])
    .finished;
  expect(limited).toMatchObject({ code: 1, err: expect.stringContaining('Nothing was imported.') });
  expect([ownFiles(folder), existsSync(draft)]).toEqual([[], false]);
  await cutOff('SIGKILL');
  expect([hasMovedIn(folder), existsSync(draft)]).toEqual([false, true]);

  expect(countOf((await runImport(folder)).report, 'messages')).toBe(20_000);
  expect(filesOf(folder)).toEqual(before);
}, 60_000);
