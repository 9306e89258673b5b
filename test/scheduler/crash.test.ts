import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { identify } from '../../core/base/programs/process-groups.ts';
import { systemClock } from '../../core/base/runtime/clock.ts';
import { eventually } from '../support/caller.ts';
import { isAlive } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';
import { machine, openSqliteStore } from './rig.ts';

const JITI = join(import.meta.dirname, '../../node_modules/jiti/lib/jiti-cli.mjs');

function start(program, args, options) {
  const child = spawn(program, args, { stdio: 'inherit', ...options });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

test('after kill -9, the run shows as interrupted and is not doubled, and nothing old overlaps the new', async () => {
  const folder = scratchFolder();
  const settings = {
    timezone: 'UTC',
    events: { a: { interval: 'daily', action: ['sleep 40 & echo $! >> pids', 'echo $$ >> pids; wait'] } },
    // With its environment gone, only its recorded birth says that it is ours.
    services: { s: { action: 'echo $$ >> pids; exec env -i sleep 40' } },
  };
  const child = start(process.execPath, [
    JITI,
    join(import.meta.dirname, 'crash-child.ts'),
    folder,
    JSON.stringify(settings),
  ]);
  const alive = () =>
    readFileSync(join(folder, 'pids'), 'utf8').trim().split('\n').map(Number).filter(isAlive);
  await eventually(() => expect(alive()).toHaveLength(3));
  const store = await openSqliteStore(join(folder, 'board.sqlite3'));
  await eventually(async () =>
    expect((await store.load()).processes.filter(({ leader }) => leader)).toHaveLength(2),
  );
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(alive()).toHaveLength(3);

  const board = machine({ clock: systemClock, store });
  const scheduler = await board.load(settings);
  const survivorsAtServiceStart = new Promise((resolve) =>
    scheduler.subscribe(({ kind }) => kind === 'service' && resolve(alive())),
  );
  await scheduler.start();
  expect(await survivorsAtServiceStart).toEqual([]);
  expect(scheduler.event('a')).toMatchObject({ status: 'idle', runs: 1, failures: 0 });
  await scheduler.stop();
  expect(await store.history('a', 9)).toMatchObject([{ result: 'interrupted' }]);
  expect((await store.load()).processes).toEqual([]);
});

test('a process is ended only on proof that it is the same one, and that its board is dead', async () => {
  const nap = (token) =>
    start('sleep', ['40'], { detached: true, env: { PATH: process.env.PATH, LIGHTBAR_RUN_ID: token } }).pid;
  const [reused, ofLiveBoard, unrecorded] = [nap('other'), nap('live'), nap('early')];
  const deadBoard = { pid: process.pid, birth: 'long ago' };
  const records = [
    { token: 'reused', owner: deadBoard, leader: { pid: reused, birth: 'long ago' } },
    { token: 'live', owner: identify(process.pid), leader: identify(ofLiveBoard) },
    // The crash came between starting it and storing its id.
    { token: 'early', owner: deadBoard },
  ];
  const board = machine();
  await board.store.write({
    states: new Map(),
    runs: [],
    processes: new Map(records.map((each) => [each.token, each])),
  });
  await board.start({});
  expect([reused, ofLiveBoard, unrecorded].map(isAlive)).toEqual([true, true, process.platform !== 'linux']);
});
