import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../core/base/runtime/durations.ts';
import { MemoryStore } from '../../core/scheduler/store/memory-store.ts';
import { scratchFolder } from '../support/scratch.ts';
import { machine, openSqliteStore, SLOW } from './rig.ts';

describe.each([
  ['memory', async () => new MemoryStore()],
  ['SQLite', () => openSqliteStore(join(scratchFolder(), 'board.sqlite3'))],
])('in %s', (_, openStore) => {
  const NAME = `it's "ü"; DROP TABLE x`;

  test('a run is stored before it starts, and history is capped for each event', async () => {
    const store = await openStore();
    const peek = async () => (await store.history(NAME, 1))[0].result;
    const board = machine({ store, methods: { peek } });
    const settings = {
      maxHistory: 3,
      events: { [NAME]: { interval: 'never', action: '@method:m.js:peek' }, 7: { interval: 'never' } },
    };
    await board.load(settings);
    await board.scheduler.runNow('7');
    for (let n = 0; n < 5; n++) {
      await board.pass(SECOND);
      await board.scheduler.runNow(NAME);
    }
    board.crash();

    const scheduler = await board.load(settings);
    expect((await scheduler.history()).map(({ event, number }) => `${event} ${number}`)).toEqual([
      `${NAME} 5`,
      `${NAME} 4`,
      `${NAME} 3`,
      '7 1',
    ]);
    const time = '2030-01-01T12:00:05.000Z';
    expect(await scheduler.history(NAME, 1)).toEqual([
      {
        event: NAME,
        number: 5,
        trigger: 'manual',
        attempt: 1,
        dueAt: time,
        startedAt: time,
        finishedAt: time,
        durationMs: 0,
        result: 'ok',
        error: null,
        output: 'running',
      },
    ]);
    expect(scheduler.list().map(({ runs }) => runs)).toEqual([1, 5]);
  });

  test('a pause made on a stopped board holds when it starts', async () => {
    const board = machine({ store: await openStore() });
    const settings = { events: { a: { interval: 'hourly', runOnStart: true } } };
    await (await board.load(settings)).pause('a');
    await board.scheduler.stop();
    expect((await board.start(settings)).event('a')).toMatchObject({ status: 'paused', next: null, runs: 0 });
  });
});

test('a scheduler that is only loaded writes nothing, fires nothing, and shows a crash as it was', async () => {
  const board = machine();
  const settings = { events: { a: { interval: '1 minute', action: SLOW } } };
  await board.start(settings);
  board.crash();
  board.store.write = () => expect.unreachable();
  const scheduler = await board.load({
    events: { ...settings.events, b: { interval: 'hourly' } },
    services: { s: { action: 'sleep 9' } },
  });
  await board.pass(HOUR);
  expect(scheduler.list()).toMatchObject([
    { name: 'a', runs: 1, failures: 0, next: '2030-01-01T12:01:00.000Z', last: { result: 'interrupted' } },
    { name: 'b', runs: 0, listedAs: '1 hour' },
  ]);
  expect(JSON.parse(JSON.stringify(scheduler.list()))).toEqual(scheduler.list());
  expect(await scheduler.history()).toMatchObject([{ result: 'interrupted', finishedAt: null }]);
  expect(scheduler.services()).toMatchObject([{ name: 's', status: 'stopped' }]);
  expect([board.calls.length, board.logged]).toEqual([1, []]);
});

test('resuming makes up no times of a schedule, and runs an interval that has run out', async () => {
  const board = machine();
  const scheduler = await board.start({ events: { a: { schedule: 'hourly' }, b: { interval: 'hourly' } } });
  await Promise.all(['a', 'b'].map((name) => scheduler.pause(name)));
  await board.pass(150 * MINUTE);
  await Promise.all(['a', 'b'].map((name) => scheduler.resume(name)));
  await board.pass(30 * MINUTE);
  expect([board.times('a'), board.times('b')]).toEqual([['01 15:00:00'], ['01 12:00:00', '01 14:30:00']]);
});

test('a run by hand restarts an interval, leaves a schedule alone, and never overlaps', async () => {
  const board = machine();
  const scheduler = await board.start({
    events: {
      a: { interval: 'hourly', count: 2 },
      b: { schedule: 'hourly', action: SLOW },
      off: { interval: 'hourly', enabled: false },
      backup: { interval: 'never' },
    },
  });
  await board.pass(10 * MINUTE);
  await scheduler.runNow('a');
  const running = scheduler.runNow('b');
  await board.pass(SECOND);
  await expect(scheduler.runNow('b')).rejects.toThrow('"b" is already running');
  await board.pass(MINUTE);
  expect(await running).toMatchObject({ result: 'ok', durationMs: 30_000 });
  expect(scheduler.list().map(({ next }) => next?.slice(11, 16))).toEqual([
    '13:10',
    '13:00',
    undefined,
    undefined,
  ]);
  await expect(scheduler.runNow('off')).rejects.toThrow('turned off');
  await expect(scheduler.runNow('bakcup')).rejects.toThrow('no event named "bakcup". Did you mean "backup"?');
  await expect(scheduler.history('nope')).rejects.toThrow('no event named');
});

test('any number of triggers during a run give one more run', async () => {
  const board = machine();
  const scheduler = await board.start({ events: { a: { interval: 'never', action: SLOW } } });
  for (let n = 0; n < 4; n++) {
    scheduler.trigger('a');
    await board.pass(SECOND);
  }
  await board.pass(HOUR);
  expect(board.times('a')).toEqual(['01 12:00:00', '01 12:00:30']);
});

test('a reload adds, changes and removes, and the rest keep their state', async () => {
  const board = machine();
  const hourly = { interval: 'hourly' };
  await board.start({
    events: { kept: hourly, changed: hourly, removed: hourly, off: { schedule: 'at 12:30' } },
  });
  await board.pass(10 * MINUTE);
  const events = { kept: hourly, changed: { interval: '20 minutes', count: 2 }, added: hourly };
  await board.reload({ events: { ...events, off: { schedule: 'at 12:30', enabled: false } } });
  await board.pass(55 * MINUTE);
  await board.reload({ events: { ...events, off: { schedule: 'at 12:30' } } });
  expect(['kept', 'changed', 'removed', 'added', 'off'].map((name) => board.times(name))).toEqual([
    ['01 12:00:00', '01 13:00:00'],
    ['01 12:00:00', '01 12:20:00'],
    ['01 12:00:00'],
    ['01 12:10:00'],
    [],
  ]);
  expect(await board.scheduler.history('removed')).toHaveLength(1);
});

test('an event that is removed and put back in mid-run does not overlap itself', async () => {
  const board = machine();
  const events = { a: { interval: '1 second', action: SLOW } };
  await board.start({ events });
  await board.reload({});
  await board.reload({ events });
  await board.pass(45 * SECOND);
  expect(board.times('a')).toEqual(['01 12:00:00', '01 12:00:30']);
  board.crash();
});

test('a run that cannot be stored waits until it can', async () => {
  const board = machine();
  const scheduler = await board.start({ events: { a: { schedule: 'at 12:01', catchUp: 'skip' } } });
  board.store.write = () => Promise.reject(new Error('disk full'));
  await board.pass(5 * MINUTE + SECOND);
  expect(scheduler.event('a')).toMatchObject({ runs: 0, status: 'waiting', waitingFor: 'database' });
  delete board.store.write;
  await board.pass(MINUTE);
  expect(await scheduler.history()).toMatchObject([
    { number: 1, result: 'ok', dueAt: '2030-01-01T12:01:00.000Z' },
  ]);
});

test('subscribers see each step, and a broken one harms nothing', async () => {
  const board = machine();
  const scheduler = await board.start({ events: { a: { schedule: 'hourly' } } });
  const seen = [];
  scheduler.subscribe(() => JSON.parse(''));
  const unsubscribe = scheduler.subscribe(({ name }) => seen.push(scheduler.event(name).status));
  await board.pass(HOUR);
  unsubscribe();
  await board.pass(HOUR);
  expect([seen, board.calls.length]).toEqual([['queued', 'running', 'idle'], 2]);
});
