import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Database } from '../../../core/base/storage/database.ts';
import { commandsFor } from '../../host/control/job-runner.ts';
import { startBoard, writeHomeBoard } from '../../support/board.ts';
import { Caller, eventually } from '../../support/caller.ts';
import { LIGHTBAR, launch, startProcess } from '../../support/cli.ts';

const logOf = (folder) => readFileSync(join(folder, 'logs/lightbar.log'), 'utf8');
const engineFile = (name) => pathToFileURL(join(LIGHTBAR, '../..', name)).href;

test('the ports open only when the mods have started', async () => {
  const mod = `exports.moduleInitialize = async ({ log }) => {
    await new Promise((resolve) => setTimeout(resolve, 200));
    log.info('ready');
  };`;
  const { logged } = await startBoard({ files: { 'mods/slow.js': mod } });
  expect(logged.map(({ message }) => message)).toContain('ready');
});

test("a mod's slips that nothing awaits are logged with the event, or the mod", async () => {
  const mod = `exports.moduleInitialize = ({ events }) => void events.on(undefined, () => {});
    exports.run = async (args, { board }) => void board.messages.post({ areaTag: 'none', subject: 'a', body: 'b' });`;
  const events = {
    nightly: { schedule: 'every 24 hours', runOnStart: true, action: '@method:mods/slip.js:run' },
  };
  const folder = writeHomeBoard({ config: { eventScheduler: { events } }, files: { 'mods/slip.js': mod } });
  await startProcess(folder);
  await eventually(() => expect(logOf(folder)).toMatch(/Uncaught error.* from the event ..nightly/));
  expect(logOf(folder)).toMatch(/"mod":"slip".*which never comes/);
});

test('a stop ends, and keeps last writes, whatever transactions and timers mods have open', async () => {
  const mod = `const info = (name) => ({ packageName: 'org.example.' + name });
    const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n';
    const { loadDatabaseForMod } = require('../core/database.js');
    exports.moduleInitialize = async ({ board, signal }) => {
      setInterval(() => {}, 100);
      const [stuck, busy, last] = await Promise.all(['stuck', 'busy', 'last'].map((name) => board.openDatabase(info(name))));
      stuck.transaction(() => new Promise(() => {})).catch(() => {});
      busy.get(ENDLESS).catch(() => {});
      loadDatabaseForMod(info('classic'), (_, db) => db.beginTransaction((_, trans) => trans.get(ENDLESS, () => {})));
      signal.addEventListener('abort', () => last.transaction((each) => each.exec('CREATE TABLE saved AS SELECT 1 AS n')));
      signal.addEventListener('abort', () => { throw new Error('bang'); });
    };`;
  const folder = writeHomeBoard({ files: { 'mods/stuck.js': mod } });
  const board = await startProcess(folder);
  board.child.kill('SIGTERM');
  expect(await board.finished).toMatchObject({ code: 0, out: expect.stringContaining('Stopped.') });
  expect(logOf(folder)).not.toContain('in time');
  const last = await Database.open(join(folder, 'db/mods/org.example.last.sqlite3'));
  expect(await last.all('SELECT n FROM saved').finally(() => last.close())).toEqual([{ n: 1 }]);
});

test('a process that loops as it stops is killed at the deadline', async () => {
  const script = `(await import('${engineFile('base/runtime/stop-deadline.js')}')).setStopDeadline(50); for (;;);`;
  const { child, finished } = launch(process.execPath, ['--input-type=module', '-e', script]);
  expect([(await finished).err, child.signalCode]).toEqual([
    expect.stringContaining('was killed'),
    'SIGKILL',
  ]);
});

/** A board that does `faults` on SIGUSR2, in code that belongs to no mod. */
async function startWith(faults, files = {}) {
  const preload = `import { endsWithin } from '${engineFile('base/runtime/clock.js')}';
    import { Screen } from '${engineFile('screen/terminal/screen.js')}';
    process.on('SIGUSR2', () => { for (const fault of [${faults.map((each) => `() => { ${each} }`)}]) setTimeout(fault); });`;
  const folder = writeHomeBoard({ files: { 'preload.mjs': preload, ...files } });
  const board = await startProcess(folder, [], {
    env: { NODE_OPTIONS: `--import=${join(folder, 'preload.mjs')}` },
  });
  const caller = new Caller(board.port);
  await caller.seesRows('home');
  board.child.kill('SIGUSR2');
  return { board, caller, folder };
}

test.each(['throw new Error("bang")', 'endsWithin()'])(
  "the engine's own fault, %s, ends the board cleanly with a failing code",
  async (fault) => {
    const { board, caller, folder } = await startWith([fault]);
    await caller.sees('shutting down');
    expect(await board.finished).toMatchObject({
      code: 1,
      err: expect.stringContaining('fault in the engine'),
    });
    expect(logOf(folder)).toMatch(/"stack":.*preload\.mjs/);
    expect(existsSync(join(folder, 'db/lightbar.sqlite3-wal'))).toBe(false);
  },
);

test("a fault that is, or may be, a mod's or a call's is logged, and the board goes on", async () => {
  const faults = [
    'throw new Error("bang")',
    'throw "text"',
    'Promise.reject(42)',
    'require("fs").createReadStream(__dirname + "/none")',
    'require("fs").promises.readFile(__dirname + "/none")',
    'setTimeout(require("helper"))',
    'setTimeout(require("../outside.js"))',
    'board.openDatabase({ packageName: "org.example.notes" }).then((db) => db.run("NONSENSE"))',
    'board.openDatabase({ packageName: "bad" })',
    'board.incrementUserStat(undefined, "x")',
    '(function deep() { deep(); })()',
  ];
  const mod = `exports.moduleInitialize = ({ board }) => process.on('SIGUSR2', () => {
    for (const fault of [${faults.map((each) => `() => { ${each} }`)}]) setTimeout(fault);
  });`;
  const bang = 'module.exports = () => { throw new Error("bang"); };';
  const { board, caller, folder } = await startWith(['new Screen().restore()'], {
    'mods/faulty.js': mod,
    'mods/node_modules/helper/index.js': bang,
    'outside.js': bang,
  });
  await eventually(() =>
    expect(logOf(folder).match(/(?<="msg":"Uncaught error).*/g)).toEqual(
      Array(faults.length + 1).fill(expect.any(String)),
    ),
  );
  await new Caller(board.port).seesRows('home');
  expect([caller.closed, logOf(folder).includes('fault in the engine')]).toEqual([false, false]);
});

test("a command migrates only under the board's lock, and the log tells of a crash's leftovers", async () => {
  const folder = writeHomeBoard();
  const { run } = commandsFor(folder);
  const board = await startProcess(folder);
  // As an older release would have it.
  const database = await Database.open(join(folder, 'db/lightbar.sqlite3'));
  const tables = () => database.all("SELECT name FROM sqlite_master WHERE name = 'imports'");
  await database.exec("DROP TABLE imports; DELETE FROM schema_versions WHERE name = 'import'");
  expect((await run('mail', 'status')).code).toBe(0);
  expect(await tables()).toEqual([]);
  board.child.kill('SIGKILL');
  await board.finished;
  expect((await run('mail', 'status')).code).toBe(0);
  expect(await tables().finally(() => database.close())).toHaveLength(1);
  await startProcess(folder);
  expect(logOf(folder)).toContain('did not stop cleanly');
});
