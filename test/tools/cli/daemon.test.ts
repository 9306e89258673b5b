import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { tryLockBoard } from '../../../core/base/storage/board-lock.ts';
import { commandsFor, crash, jobRunner } from '../../host/control/job-runner.ts';
import { writeHomeBoard } from '../../support/board.ts';
import { Caller, eventually } from '../../support/caller.ts';
import { lightbar } from '../../support/cli.ts';
import { isAlive } from '../../support/processes.ts';

const NOBODY = 65534;
const homeBoard = (files = {}) => commandsFor(writeHomeBoard({ files }));

test('daemon returns once calls are taken, and stop once the process is gone', async () => {
  const { run, daemon, folder } = homeBoard({
    'mods/busy.js': 'setInterval(() => console.log("tick"), 50);',
  });
  expect(await run('status')).toEqual({ code: 1, out: '✗\n', err: '' });
  const { code, out, pid } = await daemon('--telnet-port', '0');
  expect(code).toBe(0);
  const caller = new Caller(Number(/telnet \S+ (\d+)/.exec(out)[1]));
  await caller.seesRows('home');
  expect(await run('status')).toEqual({ code: 0, out: '✓\n', err: '' });
  expect(await daemon()).toMatchObject({
    code: 1,
    err: expect.stringContaining(`already running, as process ${pid}`),
  });

  writeFileSync(join(folder, 'config/config.hjson'), '{ broken: [');
  expect(await run('stop')).toEqual({ code: 0, out: 'Stopped.\n', err: '' });
  expect(existsSync(join(folder, 'db/lightbar.sqlite3-wal'))).toBe(false);
  await caller.sees('shutting down');
  await eventually(() => expect(isAlive(pid)).toBe(false));
  expect(await run('stop')).toMatchObject({ code: 0, out: expect.stringContaining('is not running') });
});

test('daemon prints why the board did not start', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  const [clash, broken] = await Promise.all([
    homeBoard().daemon('--telnet-port', String(taken.address().port)),
    commandsFor(writeHomeBoard({ config: { security: { deny: ['blue'] } } })).daemon('--telnet-port', '0'),
  ]);
  expect(clash).toMatchObject({
    code: 1,
    out: '',
    err: expect.stringMatching(/^[^\n]*port is in use[^\n]*\n$/),
  });
  expect(broken).toMatchObject({
    code: 1,
    err: expect.stringMatching(/config\.hjson:\d+: error: security\.deny/),
  });
});

test('a flawed event is left out, and both a start and a command say so', async () => {
  const { run, daemon } = jobRunner({ events: { odd: { schedule: 'every blue moon', action: 'true' } } });
  const warned = { code: 0, err: expect.stringMatching(/config\.hjson:1: warning: .*odd.*"blue".*left out/) };
  expect(await run('events', 'list')).toMatchObject(warned);
  expect(await daemon()).toMatchObject(warned);
});

test('a running board reads a saved config in a thread, and still stops', async () => {
  const { run, daemon, folder } = homeBoard({ 'art/general/new.ans': 'new home' });
  const { out } = await daemon('--telnet-port', '0');
  writeFileSync(join(folder, 'config/menu.hjson'), 'menus: { home: { art: "new", form: {} } }');
  const log = () => readFileSync(join(folder, 'logs/lightbar.log'), 'utf8');
  await eventually(() => expect(log()).toContain('Reloaded'));
  await new Caller(Number(/telnet \S+ (\d+)/.exec(out)[1])).seesRows('new home');
  expect(await run('stop')).toMatchObject({ code: 0 });
});

test('after kill -9 in mid-run the board shows as stopped and the run as interrupted, and it starts again', async () => {
  const events = { slow: { interval: '1 day', action: 'echo $$ > pid; exec sleep 60' } };
  const { run, json, daemon, pidIn, folder } = jobRunner({ events });
  const { pid } = await daemon();
  const orphan = await pidIn('pid');
  await crash(pid);
  expect(existsSync(join(folder, 'db/control/socket'))).toBe(true);
  expect((await run('status')).out).toBe('✗\n');
  expect((await run('events', 'history')).out).toMatch(/slow +schedule +interrupted/);
  expect((await daemon()).code).toBe(0);
  expect(await json('events', 'history', 'slow')).toMatchObject([{ result: 'interrupted' }]);
  expect(isAlive(orphan)).toBe(false);
});

test('a start waits for a command that holds the lock', async () => {
  const { folder, begin } = jobRunner();
  const lock = await tryLockBoard(join(folder, 'db'));
  const start = begin('start');
  // The log is opened just before the lock is tried. Each try of ours lasts as long as one of its own.
  await eventually(() => expect(existsSync(join(folder, 'logs/lightbar.log'))).toBe(true));
  expect(await tryLockBoard(join(folder, 'db'))).toBeUndefined();
  expect(await tryLockBoard(join(folder, 'db'))).toBeUndefined();
  expect(start.out).toBe('');
  await lock.release();
  await eventually(() => expect(start.out).toContain('is up'));
  expect(start.err).toBe('');
});

test('another user is told so, whether the board is running or stopped', async (context) => {
  if (process.getuid() !== 0) context.skip('only root can act as another user');
  const { folder, daemon, run } = jobRunner();
  const told = {
    code: 1,
    err: expect.stringMatching(/^The board in \S+ belongs to another user\.[^\n]*\n$/),
  };
  await daemon();
  for (const path of [folder, join(folder, 'db')]) chmodSync(path, 0o755);
  expect(
    await lightbar(['stop', '--board', folder], { uid: NOBODY, gid: NOBODY, cwd: folder }),
  ).toMatchObject(told);
  expect((await run('stop')).out).toBe('Stopped.\n');
  chownSync(join(folder, 'db/lightbar.lock'), NOBODY, NOBODY);
  writeFileSync(join(folder, 'db/user.sqlite3'), '');
  const refused = await Promise.all([run('backup'), run('mail', 'scan'), run('import')]);
  expect(refused).toMatchObject([told, told, told]);
});
