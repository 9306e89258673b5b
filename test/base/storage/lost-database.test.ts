import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { silentLog } from '../../../core/base/runtime/log.ts';
import { makeBackup } from '../../../core/base/storage/backup.ts';
import { listBackups } from '../../../core/base/storage/backup-catalog.ts';
import { restoreBackup } from '../../../core/base/storage/backup-restore.ts';
import { Database } from '../../../core/base/storage/database.ts';
import { Register } from '../../../core/base/storage/register.ts';
import { Board } from '../../../core/host/board/board.ts';
import { startAfresh } from '../../../core/host/board/lost-data.ts';
import { backUpBoard } from '../../../core/host/board/maintenance.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { commandsFor } from '../../host/control/job-runner.ts';
import { startBoard, writeHomeBoard } from '../../support/board.ts';
import { lightbar, startProcess } from '../../support/cli.ts';
import { writeFiles } from '../../support/scratch.ts';
import { writeOldBoard } from '../../tools/import/old-board.ts';

const OWN = 'db/lightbar.sqlite3';
const NOTES = ['org.example.notes', ['CREATE TABLE notes AS SELECT 1 AS n']];
const NOTES_FILE = 'db/mods/org.example.notes.sqlite3';

const backUp = (board) => backUpBoard(board, new AbortController().signal);
const open = (folder) => Board.open({ setup: loadSetup(folder).value });
const pathsOf = (folder) => loadSetup(folder).value.config.paths;
const remove = (folder, name) => rmSync(join(folder, name), { recursive: true });

async function usedBoard() {
  const running = await startBoard(writeHomeBoard());
  await running.addUser('Ada');
  await running.board.storage.forMod(...NOTES);
  return running;
}

async function putBlankIn(folder) {
  const blank = await startBoard({});
  await blank.board.stop();
  cpSync(join(blank.folder, OWN), join(folder, OWN));
}

async function putForeignIn(folder) {
  remove(folder, OWN);
  const database = await Database.open(join(folder, OWN));
  await database.exec('CREATE TABLE recipes (name)').finally(() => database.close());
}

const LOSSES = [
  ['is missing', (folder) => remove(folder, OWN)],
  ['is missing', (folder) => remove(folder, 'db')],
  ['is empty', (folder) => writeFileSync(join(folder, OWN), '')],
  ["has none of the board's tables", putForeignIn],
];

test.each(LOSSES.flatMap((loss) => [true, false].map((hasRegister) => [...loss, hasRegister])))(
  'a database that %s is refused each time (%#)',
  async (cause, lose, hasRegister) => {
    const { board, folder } = await usedBoard();
    await board.stop();
    // As release 0.1.0 leaves a board.
    if (!hasRegister) remove(folder, 'db/lightbar-databases.json');
    writeFiles(folder, { 'logs/lightbar.log': '{"level":"info","servers":[],"msg":"Started"}\n' });
    await lose(folder);
    for (const _ of [1, 2])
      await expect(open(folder)).rejects.toThrow(
        new RegExp(`${cause}\\. .*lightbar restore.*lightbar afresh`),
      );
    await startAfresh(new Register(pathsOf(folder)), 0, silentLog);
    expect(await (await startBoard(folder)).board.users.count()).toBe(0);
  },
);

test('a board that lost its accounts under release 0.1.0 keeps its last good backup, and gets it back', async () => {
  const { board, folder } = await usedBoard();
  const [paths, good] = [pathsOf(folder), await backUp(board)];
  await board.stop();
  await putBlankIn(folder);
  await expect(open(folder)).rejects.toThrow('has no accounts');
  await expect(makeBackup(paths, { now: 0 })).rejects.toThrow('has no accounts');

  remove(folder, 'db/lightbar-databases.json');
  const blank = await makeBackup(paths, { now: 0 });
  for (let number = 3; number < 10; number++) {
    const copy = `${blank.folder}-${number}`;
    cpSync(blank.folder, copy, { recursive: true });
    writeFileSync(join(copy, 'backup.json'), JSON.stringify({ ...blank, number }));
  }
  for (const { folder: each } of listBackups(paths.backups)) {
    const manifest = join(each, 'backup.json');
    writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(/,\s*"isEmpty": ?\w+/g, ''));
  }
  await makeBackup(paths, { now: 0 });
  expect(listBackups(paths.backups).map(({ number }) => number)).toEqual([10, 9, 8, 7, 6, 5, 4, 1]);
  await expect(open(folder)).rejects.toThrow('has no accounts');
  expect((await restoreBackup(paths, undefined, 0, silentLog)).backup.name).toBe(good.name);
  expect(await (await startBoard(folder)).board.users.count()).toBe(1);
});

test("a mod's lost database is refused to that mod alone, and fails each backup until it is given up", async () => {
  const first = await usedBoard();
  const { folder } = first;
  const { name } = await backUp(first.board);
  remove(folder, NOTES_FILE);
  await expect(first.board.storage.forMod(...NOTES)).rejects.toThrow(
    'was deleted while the board was running',
  );
  await first.board.stop();

  const { board } = await startBoard(folder);
  await expect(backUp(board)).rejects.toThrow(/notes\.sqlite3.*is missing.*restore/);
  await expect(board.storage.forMod(...NOTES)).rejects.toThrow(`is missing. "lightbar restore ${name}"`);
  await board.stop();
  expect((await commandsFor(folder).run('afresh')).out).toContain(`is now ${name}-kept`);
  expect(
    await (await (await startBoard(folder)).board.storage.forMod(...NOTES)).all('SELECT * FROM notes'),
  ).toHaveLength(1);
});

test('a mod that opens its own file may begin it anew, and the log says so', async () => {
  const first = await usedBoard();
  await first.board.stop();
  remove(first.folder, NOTES_FILE);
  const { board, logged } = await startBoard(first.folder);
  expect(existsSync(board.storage.pathForMod(NOTES[0]))).toBe(true);
  expect(logged).toContainEqual({ level: 'warn', message: expect.stringMatching(/is missing.*restore/) });
});

test("a lost database is not quietly made again from ENiGMA½'s, but can be on purpose", async () => {
  const folder = await writeOldBoard();
  await (await open(folder)).stop();
  remove(folder, OWN);
  await expect(open(folder)).rejects.toThrow('is missing');
  expect((await commandsFor(folder).run('import')).code).toBe(0);
  expect(await (await startBoard(folder)).board.users.count()).toBe(2);
});

function replaceOwn(folder) {
  const [{ folder: backup }] = listBackups(join(folder, 'backups'));
  cpSync(join(backup, 'lightbar.sqlite3'), join(folder, 'copy'));
  renameSync(join(folder, 'copy'), join(folder, OWN));
}

test.each([
  ['deleted', (folder) => remove(folder, OWN), 2],
  ['deleted', (folder) => remove(folder, 'db'), 2],
  ['replaced', replaceOwn, 2],
  ['emptied', (folder) => writeFileSync(join(folder, OWN), ''), 1],
])(
  'a database %s under a running board stops it, and all that can be read is saved (%#)',
  async (mishap, lose, users) => {
    const { board, folder } = await usedBoard();
    await backUp(board);
    await board.stop();
    const { run } = commandsFor(folder);
    const running = await startProcess(folder);
    await lightbar(['user', 'add', 'Bo', '--password-stdin', '--board', folder], { input: 'open-sesame' });
    lose(folder);
    const refused = {
      code: 1,
      err: expect.stringMatching(/^The database [^\n]*"lightbar restore"[^\n]*\n$/),
    };
    expect(await running.finished).toMatchObject(refused);
    expect(running.err).toContain(`was ${mishap} while the board was running`);
    const backups = readdirSync(join(folder, 'backups'));
    expect(await run('backup')).toMatchObject(refused);
    expect(readdirSync(join(folder, 'backups'))).toEqual(backups);

    expect(await run('restore')).toMatchObject({ code: 0, err: '' });
    expect(await (await startBoard(folder)).board.users.count()).toBe(users);
  },
  60_000,
);

test('a write-ahead log deleted under a running board stops it, with all that was in the log saved', async () => {
  const { board, folder } = await usedBoard();
  await board.stop();
  const running = await startProcess(folder);
  await lightbar(['user', 'add', 'Bo', '--password-stdin', '--board', folder], { input: 'open-sesame' });
  for (const ending of ['-wal', '-shm']) remove(folder, OWN + ending);
  expect(await running.finished).toMatchObject({ code: 1, err: expect.stringContaining('-wal was deleted') });
  expect(await (await startBoard(folder)).board.users.count()).toBe(2);
}, 60_000);
