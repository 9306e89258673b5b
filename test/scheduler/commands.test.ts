// Starts processes.
// Real processes, on the real clock unless a test needs to move it.

import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { systemClock } from '../../core/base/runtime/clock.ts';
import { HOUR, SECOND } from '../../core/base/runtime/durations.ts';
import { eventually } from '../support/caller.ts';
import { isAlive } from '../support/processes.ts';
import { needPrograms } from '../support/programs.ts';
import { loadSettings } from './load-settings.ts';
import { machine } from './rig.ts';

const read = (board, file) => readFileSync(join(board.folder, file), 'utf8');
const pidsIn = (board, file) => read(board, file).trim().split('\n').map(Number);

async function runOnce(event, board = machine({ clock: systemClock })) {
  return (await board.load({ events: { a: { interval: 'never', ...event } } })).runNow('a');
}

test('a list shares one shell, in the folder, and stops at the first failure', async () => {
  const board = machine();
  const action = [
    'mkdir sub # a comment',
    'cd sub; X=1',
    'pwd -P; echo $X $LIGHTBAR_EVENT $LIGHTBAR_DUE_AT',
    '(exit 3)',
    'echo no',
  ];
  expect(await runOnce({ action }, board)).toMatchObject({
    result: 'failed',
    error: 'Exit status 3',
    output: `${realpathSync(board.folder)}/sub\n1 a 2030-01-01T12:00:00.000Z\n`,
  });
});

test.each(['@execute:echo', 'echo'])('"%s" with args meets no shell', async (action) => {
  expect((await runOnce({ action, args: ['$HOME; ls *', 7] })).output).toBe('$HOME; ls * 7\n');
});

test('parallel items run side by side, and one failure stops no other', async () => {
  const meet = (mine, other) => `touch ${mine}; until [ -e ${other} ]; do sleep 0.02; done; echo met`;
  expect(await runOnce({ action: [meet('a', 'b'), 'exit 2', meet('b', 'a')], parallel: true })).toMatchObject(
    {
      error: 'Exit status 2 (item 2)',
      output: 'met\nmet\n',
    },
  );
});

test.each([
  ['@execute:no-such-program', '"no-such-program" was not found'],
  ['@execute:ls -l', '"ls -l" was not found; arguments go in "args"'],
  ['@execute:/dev/null', '"/dev/null" is not allowed to run; is it executable?'],
  ['kill -9 $$', 'Ended by SIGKILL'],
])('"%s" fails with its cause', async (action, error) => {
  expect(await runOnce({ action })).toMatchObject({ result: 'failed', error });
});

test('a command gets no input, and only the end of its output is kept, as plain text', async () => {
  const { output, result } = await runOnce({
    action: ['cat', 'seq 300000', String.raw`printf '\033[31mred\007\000'`],
  });
  expect([result, output.length <= 4096, output.slice(-10)]).toEqual(['ok', true, '300000\nred']);
});

test('a run ends with its command, even if a background job keeps the output open', async () => {
  const { result, output } = await runOnce({ action: 'sleep 20 & echo $!' });
  expect([result, isAlive(Number(output))]).toEqual(['ok', true]);
  process.kill(Number(output));
});

test('a timeout ends a hung command and its grandchildren, even those that ignore it or left the group', async (context) => {
  needPrograms(context, 'setsid');
  const board = machine();
  const action = [
    `trap '' TERM`,
    `sh -c 'sleep 60 & echo $! >> pids; wait' &`,
    'setsid sleep 60 & echo $! >> pids',
    'echo $$ >> pids; wait',
  ];
  const run = runOnce({ action, timeout: '5 seconds' }, board);
  await eventually(() => expect(pidsIn(board, 'pids').filter(isAlive)).toHaveLength(3));
  await board.pass(5 * SECOND);
  expect(await run).toMatchObject({ result: 'timeout', error: 'Timed out after 5 s' });
  expect(pidsIn(board, 'pids').filter(isAlive)).toEqual([]);
});

test('a stop ends a command, and that is no failure', async () => {
  const board = machine();
  const scheduler = await board.start({
    events: { a: { interval: 'daily', action: 'sleep 60 & echo $! > pids; wait' } },
  });
  await eventually(() => expect(pidsIn(board, 'pids')[0]).toBeGreaterThan(0));
  await scheduler.stop();
  expect(scheduler.event('a')).toMatchObject({ failures: 0, status: 'idle', last: { result: 'stopped' } });
  expect(pidsIn(board, 'pids').filter(isAlive)).toEqual([]);
});

test('failed commands retry unless told not to', async () => {
  const board = machine();
  const event = { interval: 'daily', action: 'test $LIGHTBAR_ATTEMPT = 2' };
  const scheduler = await board.start({ events: { a: event, b: { ...event, retry: false } } });
  await eventually(() => expect(scheduler.list().map(({ status }) => status)).toEqual(['retrying', 'idle']));
  await board.pass(SECOND);
  await eventually(() =>
    expect(scheduler.list()).toMatchObject([{ runs: 2, failuresInARow: 0 }, { runs: 1 }]),
  );
});

test('an event waits for its requirement, with no run, no failure and no time lost', async () => {
  const board = machine();
  const event = { interval: '10 seconds', require: ['fine', 'mounted'], catchUp: 'skip' };
  const requirements = { fine: true, mounted: 'echo >> checks; test -e disk' };
  const scheduler = await board.start({ requirements, events: { a: event } });
  const resting = (checks) =>
    eventually(() =>
      expect([read(board, 'checks').length, scheduler.event('a').waitingFor]).toEqual([checks, 'mounted']),
    );
  await resting(1);
  board.clock.jump(HOUR);
  await board.pass(10 * SECOND);
  await resting(2);
  expect(scheduler.event('a')).toMatchObject({ status: 'waiting', runs: 0, failures: 0 });
  await expect(scheduler.runNow('a')).rejects.toThrow('its requirement "mounted" fails');
  writeFileSync(join(board.folder, 'disk'), '');
  await board.pass(10 * SECOND);
  await eventually(() => expect(board.times('a', 'dueAt')).toEqual(['01 12:00:00']));
});

describe('a service', () => {
  test('that dies comes back after a doubling delay, with nothing left of the last one', async () => {
    const board = machine();
    const action = 'sleep 60 & echo $! >> pids; echo dying; exit 1';
    const scheduler = await board.start({ services: { s: { action, retry: { maxDelay: 4 } } } });
    for (const [restarts, seconds] of [1, 2, 4, 4].entries()) {
      await eventually(() =>
        expect(scheduler.services()).toMatchObject([{ status: 'restarting', restarts }]),
      );
      const [{ next, error, output }] = scheduler.services();
      expect([Date.parse(next) - board.clock.now(), error, output]).toEqual([
        seconds * SECOND,
        'Exit status 1',
        'dying\n',
      ]);
      expect(pidsIn(board, 'pids').filter(isAlive)).toEqual([]);
      if (restarts < 3) await board.pass(seconds * SECOND);
    }
  });

  test('is left alone by a reload unless it changed, and stops with the scheduler', async () => {
    const board = machine();
    const nap = (seconds) => ({ action: '@execute:sleep', args: [seconds] });
    const pids = async () => {
      await eventually(() => expect(scheduler.services().filter(({ pid }) => !pid)).toEqual([]));
      return scheduler.services().map(({ pid }) => pid);
    };
    const scheduler = await board.start({ services: { kept: nap(60), changed: nap(60), removed: nap(60) } });
    const before = await pids();
    await board.reload({
      services: { kept: nap(60), changed: nap(61), removed: { ...nap(60), enabled: false } },
    });
    const after = await pids();
    expect([before.map(isAlive), after.map(isAlive)]).toEqual([
      [true, false, false],
      [true, true],
    ]);
    await scheduler.stop();
    expect(after.filter(isAlive)).toEqual([]);
  });
});

test("a config in the shape of Devbot's sample runs", async () => {
  const board = machine({ clock: systemClock });
  const { eventScheduler } = loadSettings(`eventScheduler: {
    events: {
      notes-fetch: {
        action: [
          mkdir notes
          cd notes
          touch fetched
        ]
        interval: twice per day
        require: network
      }
      copy-things: {
        action: [
          touch letters
          touch photos
          touch music
        ]
        parallel: true
        interval: every other day
        require: network
      }
    }
    services: {
      mirror: {
        action: sleep 60
      }
    }
    requirements: {
      network: test -d .
    }
  }`);
  const scheduler = await board.start(eventScheduler);
  await eventually(() =>
    expect(scheduler.list()).toMatchObject([
      { listedAs: '12 hours', require: ['network'], last: { result: 'ok' } },
      { listedAs: '2 days', parallel: true, last: { result: 'ok' } },
    ]),
  );
  expect(
    ['notes/fetched', 'letters', 'photos', 'music'].filter((file) => !existsSync(join(board.folder, file))),
  ).toEqual([]);
  expect(scheduler.services()).toMatchObject([{ name: 'mirror', status: 'running', restarts: 0 }]);
});
