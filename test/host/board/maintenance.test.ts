// Starts processes.
import { readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listBackups } from '../../../core/base/storage/backup-catalog.ts';
import { Database } from '../../../core/base/storage/database.ts';
import { defaultBoardConfig } from '../../../core/host/board/load-board-config.ts';
import { openLogFile } from '../../../core/host/board/log-file.ts';
import { trimLogs } from '../../../core/host/board/log-rotation.ts';
import { backUpBoard, idleEventsOf } from '../../../core/host/board/maintenance.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { startBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { scratchFolder, writeFiles } from '../../support/scratch.ts';

const DAY_MS = 86_400_000;
const OURS = ['dailyMaintenance', 'trimLogs', 'optimizeDatabases', 'backupDatabases'];

async function readOnce(path, sql) {
  const database = await Database.open(path);
  return database.get(sql).finally(() => database.close());
}

test('maintenance does not run at a new board’s start, and does within a day', async () => {
  const { board, clock, folder, errors } = await startBoard({});
  const { scheduler } = board;
  expect(OURS.map((name) => scheduler.event(name))).toMatchObject(
    OURS.map(() => ({ status: 'idle', runs: 0 })),
  );
  clock.jump(DAY_MS);
  await clock.advance(60_000);
  await eventually(() =>
    expect(OURS.map((name) => scheduler.event(name).last?.result)).toEqual(OURS.map(() => 'ok')),
  );
  expect([readdirSync(join(folder, 'backups')).length, errors()]).toEqual([1, []]);
});

test('a backup holds every database at one moment, open or not, while writes go on', async () => {
  const { board, folder } = await startBoard({});
  const TABLES = 'CREATE TABLE a (n); CREATE TABLE b (n); CREATE TABLE bulk AS SELECT zeroblob(4e6)';
  const busy = await board.storage.forMod('org.example.busy', [TABLES]);
  // As a mod opens one by itself: with no write-ahead log.
  const own = await Database.open(board.storage.pathForMod('org.example.own'));
  await own.exec(`PRAGMA journal_mode = DELETE; ${TABLES}`);
  await readOnce(join(folder, 'db/mods/org.example.closed.sqlite3'), 'CREATE TABLE kept (n)');
  let isDone = false;
  const running = board.scheduler.runNow('backupDatabases').finally(() => (isDone = true));
  while (!isDone)
    for (const database of [busy, own])
      await database.transaction((both) => both.exec('INSERT INTO a VALUES (1); INSERT INTO b VALUES (1)'));
  await own.close();

  expect(await running).toMatchObject({ result: 'ok' });
  const [backup] = listBackups(join(folder, 'backups'));
  const mods = ['busy', 'closed', 'own'].map((name) => `mods/org.example.${name}.sqlite3`);
  const files = readdirSync(backup.folder, { recursive: true }).sort();
  expect(files).toEqual(['backup.json', 'lightbar.sqlite3', 'mods', ...mods]);
  expect(['..', '.', ...files].filter((file) => statSync(join(backup.folder, file)).mode & 0o077)).toEqual(
    [],
  );
  for (const name of [mods[0], mods[2]]) {
    const counts = 'SELECT (SELECT count(*) FROM a) AS a, (SELECT count(*) FROM b) AS b';
    const { a, b } = await readOnce(join(backup.folder, name), counts);
    expect([a > 0, a]).toEqual([true, b]);
  }
});

test('the last seven are kept, with renamed ones and the last sound copy of a damaged database', async () => {
  const { board, clock, folder } = await startBoard({});
  const backups = join(folder, 'backups');
  const backUp = () => backUpBoard(board, new AbortController().signal);
  const modFile = join(folder, 'db/mods/org.example.frail.sqlite3');
  await readOnce(modFile, 'CREATE TABLE kept (n)');
  renameSync((await backUp()).folder, join(backups, 'before-upgrade'));
  await Promise.all([backUp(), backUp()]);
  writeFileSync(modFile, 'not a database '.repeat(100));
  for (let night = 0; night < 8; night++) {
    // A clock that goes back must not make the newest look like the oldest.
    clock.jump(-DAY_MS);
    await expect(backUp()).rejects.toThrow('mods/org.example.frail.sqlite3 is damaged');
  }
  expect(listBackups(backups).map(({ number }) => number)).toEqual([11, 10, 9, 8, 7, 6, 5, 3, 1]);
  expect(readdirSync(backups)).toHaveLength(9);
}, 90_000);

test('a backup that is stopped leaves nothing', async () => {
  const { board, folder } = await startBoard({});
  const stopping = new AbortController();
  const running = backUpBoard(board, stopping.signal);
  await eventually(() => expect(readdirSync(join(folder, 'backups'))).toEqual(['.unfinished']));
  stopping.abort();
  await expect(running).rejects.toThrow('it was stopped');
  expect(readdirSync(join(folder, 'backups'))).toEqual([]);
});

test('optimizing reaches a mod’s database that is not open', async () => {
  const { board, folder } = await startBoard({});
  const path = join(folder, 'db/mods/org.example.closed.sqlite3');
  for (const sql of ['CREATE TABLE t (n UNIQUE)', 'INSERT INTO t VALUES (1), (2)']) await readOnce(path, sql);
  expect(await board.scheduler.runNow('optimizeDatabases')).toMatchObject({ result: 'ok' });
  expect(await readOnce(path, 'SELECT tbl FROM sqlite_stat1')).toEqual({ tbl: 't' });
});

test('the history of a removed event goes after 90 days, and no other does', async () => {
  const event = { interval: 'never', action: 'true' };
  const configWith = (events) => ({ eventScheduler: { events } });
  const { board, clock, folder } = await startBoard({ config: configWith({ gone: event, stays: event }) });
  for (const name of OURS) await board.scheduler.pause(name);
  for (const name of ['gone', 'stays']) await board.scheduler.runNow(name);
  writeFiles(folder, { 'config/config.hjson': JSON.stringify(configWith({ stays: event })) });
  await board.replaceSetup(loadSetup(folder).value);
  const runsAfter = async (days) => {
    clock.jump(days * DAY_MS);
    await board.scheduler.runNow('trimLogs');
    return Promise.all(['gone', 'stays'].map(async (name) => (await board.scheduler.history(name)).length));
  };
  expect([await runsAfter(89), await runsAfter(2)]).toEqual([
    [1, 1],
    [0, 1],
  ]);
});

test('ENiGMA½’s event for a feature that is not here succeeds, and is listed only if the config has it', async () => {
  const action = '@method:/core/activitypub/actor.js:actorCacheMaintenanceTask';
  const events = { activityPubActorCacheMaintenance: { schedule: 'every 24 hours', action } };
  const { board, folder } = await startBoard({ config: { eventScheduler: { events } } });
  expect(loadSetup(folder).diagnostics).toEqual([]);
  expect(await board.scheduler.runNow('activityPubActorCacheMaintenance')).toMatchObject({ result: 'ok' });
  expect(board.scheduler.list().map(({ name }) => name)).not.toContain('nntpMaintenance');
});

test('an entry that only tunes such an event is given the rest', () => {
  const events = { nntpMaintenance: { schedule: 'every 6 hours' } };
  expect(idleEventsOf(defaultBoardConfig(scratchFolder(), { eventScheduler: { events } }))).toEqual({
    nntpMaintenance: expect.objectContaining({ action: expect.stringContaining('nntp.js') }),
  });
});

function logWith(rotatingFile) {
  const config = defaultBoardConfig(scratchFolder(), { logging: { rotatingFile } });
  const { log, path, close } = openLogFile(() => config);
  onTestFinished(close);
  return { config, log, path, files: () => readdirSync(config.paths.logs).sort() };
}

test('a flood of the log stays within its size and count, and the newest lines are kept', () => {
  const { log, path, files } = logWith({ count: 2, maxMegabytes: 1 });
  for (let line = 1; line <= 500; line++) log.info({ padding: 'x'.repeat(10_000) }, `line ${line}`);
  expect(files()).toEqual(['lightbar.log', 'lightbar.log.0', 'lightbar.log.1']);
  const texts = ['.1', '.0', ''].map((ending) => readFileSync(path + ending, 'utf8'));
  expect(Math.max(...texts.map(({ length }) => length))).toBeLessThanOrEqual(2 ** 20);
  const numbers = texts
    .join('')
    .match(/(?<=line )\d+/g)
    .map(Number);
  expect(numbers).toEqual(numbers.map((_, index) => 501 - numbers.length + index));
});

test.each([
  ['1d', '2030-01-01T00:01', '2030-01-01T23:59', '2030-01-02T00:00'],
  ['6h', '2030-01-01T06:00', '2030-01-01T11:59', '2030-01-01T12:00'],
  ['weekly', '2030-01-06T01:00', '2030-01-12T23:00', '2030-01-13T00:00'],
  ['1m', '2030-01-01T01:00', '2030-01-31T23:00', '2030-02-01T00:00'],
  ['1y', '2030-01-01T01:00', '2030-12-31T23:00', '2031-01-01T00:00'],
])('with the period %s, a log of %s lasts through %s and not to %s', (period, written, still, over) => {
  const { config, log, path, files } = logWith({ period });
  log.info('old');
  utimesSync(path, new Date(written), new Date(written));
  trimLogs(config, Date.parse(still));
  expect(files()).toEqual(['lightbar.log']);
  trimLogs(config, Date.parse(over));
  log.info('new');
  expect([`${path}.0`, path].map((file) => JSON.parse(readFileSync(file, 'utf8')).msg)).toEqual([
    'old',
    'new',
  ]);
});

test('the first line of a new day begins a new log, and trimming removes only logs beyond the count', () => {
  const { config, log, path, files } = logWith({ count: 1 });
  log.info('old');
  utimesSync(path, new Date(Date.now() - 2 * DAY_MS), new Date(Date.now() - 2 * DAY_MS));
  log.info('new');
  for (const ending of ['.5', '.5.gz', '.mine']) writeFileSync(path + ending, 'text');
  trimLogs(config, statSync(path).mtimeMs);
  expect(files()).toEqual(['lightbar.log', 'lightbar.log.0', 'lightbar.log.5.gz', 'lightbar.log.mine']);
});

test('the log says that it was removed, and how many lines it could not take', () => {
  const { config, log, path } = logWith({});
  rmSync(config.paths.logs, { recursive: true });
  log.info('first');
  expect(readFileSync(path, 'utf8')).toMatch(/log was removed.*\n.*first/);
  rmSync(config.paths.logs, { recursive: true });
  writeFileSync(config.paths.logs, 'in the way');
  for (const line of ['lost', 'lost']) log.info(line);
  rmSync(config.paths.logs);
  log.info('last');
  expect(readFileSync(path, 'utf8')).toMatch(/2 lines of the log could not be written.*last/s);
});

test('a period that cannot be read gives way to the default', () => {
  expect(logWith({ period: 'fortnightly' }).config.logging.rotatingFile.period).toBe('1d');
});
