// The fake clock starts on Tuesday 1 January 2030, at 12:00 UTC.

import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE, SECOND } from '../../core/base/runtime/durations.ts';
import { machine, SLOW } from './rig.ts';

describe('interval', () => {
  test('runs at once, and then on time across a restart', async () => {
    const board = machine();
    const settings = { events: { a: { interval: 'every 5 hours' } } };
    await board.start(settings);
    await board.scheduler.stop();
    await board.pass(HOUR);
    await board.start(settings);
    await board.pass(10 * HOUR);
    expect(board.times('a')).toEqual(['01 12:00:00', '01 17:00:00', '01 22:00:00']);
  });

  test('counts from the start, from the finish, or not at all', async () => {
    const board = machine({ slowMs: 4 * MINUTE });
    await board.start({
      events: {
        start: { interval: '10 minutes', action: SLOW },
        finish: { interval: '10 minutes after finish', action: SLOW },
        always: { interval: 'Always', action: SLOW },
        never: { interval: 'never' },
      },
    });
    await board.pass(15 * MINUTE);
    expect(board.times('start')).toEqual(['01 12:00:00', '01 12:10:00']);
    expect(board.times('finish')).toEqual(['01 12:00:00', '01 12:14:00']);
    expect(board.times('always')).toEqual(['01 12:00:00', '01 12:04:00', '01 12:08:00', '01 12:12:00']);
    expect(board.scheduler.event('never')).toMatchObject({ runs: 0, next: null, status: 'idle' });
  });

  test('"always" rests when its action takes no time, and longer when it fails', async () => {
    const board = machine();
    const events = {
      quick: { interval: 'always' },
      broken: { interval: 'always', action: '@method:m.js:gone' },
    };
    await board.start({ events });
    await board.pass(2 * SECOND);
    expect(board.scheduler.list().map(({ runs }) => runs)).toEqual([201, 3]);
  });

  test('a wait of more than 25 days is kept', async () => {
    const board = machine();
    await board.start({ events: { a: { interval: 'monthly' } } });
    await board.pass(29 * DAY);
    expect(board.times('a')).toEqual(['01 12:00:00', '29 12:00:00']);
  });
});

test('a true interval in "schedule" waits first, and keeps its step through a restart', async () => {
  const board = machine();
  const settings = { events: { a: { schedule: 'every 90 minutes' } } };
  await board.start(settings);
  await board.pass(HOUR);
  board.crash();
  await board.pass(4 * HOUR);
  await board.start(settings);
  await board.pass(HOUR);
  expect(board.times('a', 'dueAt')).toEqual(['01 16:30:00', '01 18:00:00']);
});

test("an event's time zone beats the one for all", async () => {
  const { load } = machine();
  const events = { a: { schedule: 'at 4:00' }, b: { schedule: 'at 4:00', timezone: 'America/Denver' } };
  const scheduler = await load({ timezone: 'Asia/Tokyo', events });
  expect(scheduler.list().map(({ next }) => next)).toEqual([
    '2030-01-01T19:00:00.000Z',
    '2030-01-02T11:00:00.000Z',
  ]);
});

test('runOnStart runs at every start, once, and not at a reload', async () => {
  const board = machine();
  const events = { a: { runOnStart: true }, b: { runOnStart: true, interval: 'daily' } };
  await board.start({ events });
  await board.reload({ events });
  await board.scheduler.stop();
  await board.pass(MINUTE);
  await board.start({ events });
  for (const name of ['a', 'b']) expect(board.times(name)).toEqual(['01 12:00:00', '01 12:01:00']);
});

test('skipFirst lets one time pass, not one at each start', async () => {
  const board = machine();
  const events = { a: { interval: 'hourly', skipFirst: true }, b: { schedule: 'hourly', skipFirst: true } };
  await board.start({ events });
  await board.pass(30 * MINUTE);
  board.crash();
  await board.start({ events });
  await board.pass(90 * MINUTE);
  expect(board.times('a')).toEqual(['01 13:00:00', '01 14:00:00']);
  expect(board.times('b')).toEqual(['01 14:00:00']);
});

test('start and count', async () => {
  const board = machine();
  const events = {
    timeOfDay: { start: '9:00 am', interval: 'daily', count: 2 },
    once: { start: '2030-01-02 15:00', timezone: 'Europe/Paris' },
    fromDate: { start: '2030-01-03', schedule: 'at 6:00', count: 1 },
    longAgo: { start: '2020-01-01 10:00', schedule: 'at 6:00', count: 1 },
    none: { interval: 'hourly', count: 0, runOnStart: true },
  };
  await board.start({ events });
  await board.pass(DAY);
  board.crash();
  await board.start({ events });
  await board.pass(3 * DAY);
  expect(Object.keys(events).map((name) => board.times(name))).toEqual([
    ['02 09:00:00', '03 09:00:00'],
    ['02 14:00:00'],
    ['03 06:00:00'],
    ['02 06:00:00'],
    [],
  ]);
  expect(new Set(board.scheduler.list().map(({ status }) => status))).toEqual(new Set(['done']));

  await board.reload({ events: { once: { start: '2030-01-05 13:00', count: 1 } } });
  await board.pass(DAY);
  expect(board.times('once')).toEqual(['02 14:00:00', '05 13:00:00']);
});

test('a time that passes during a run follows it or is skipped, by catchUp', async () => {
  const board = machine({ slowMs: 150 * SECOND });
  const event = { schedule: 'every minute', action: SLOW };
  await board.start({ events: { once: event, skip: { ...event, catchUp: 'skip' } } });
  await board.pass(5 * MINUTE);
  expect(board.times('once')).toEqual(['01 12:01:00', '01 12:03:30']);
  expect(board.times('once', 'dueAt')).toEqual(['01 12:01:00', '01 12:03:00']);
  expect(board.times('skip')).toEqual(['01 12:01:00', '01 12:04:00']);
});

test('catchUp: skip lets go of a time that was missed by a second', async () => {
  const board = machine();
  const events = { a: { schedule: 'hourly', catchUp: 'skip' }, b: { interval: 'hourly', catchUp: 'skip' } };
  await board.start({ events });
  await board.scheduler.stop();
  await board.pass(HOUR + SECOND);
  await board.start({ events });
  await board.pass(HOUR);
  expect([board.times('a'), board.times('b')]).toEqual([['01 14:00:00'], ['01 12:00:00', '01 14:00:00']]);
});

describe('a wrong clock', () => {
  test('that was years ahead does not stall events once it is put right', async () => {
    const board = machine();
    await board.start({ events: { a: { schedule: 'hourly' }, b: { interval: 'hourly' } } });
    await board.pass(HOUR);
    board.clock.jump(7000 * DAY + 30 * MINUTE);
    await board.pass(MINUTE);
    board.clock.jump(-7000 * DAY - 30 * MINUTE);
    board.calls.length = 0;
    await board.pass(2 * HOUR);
    expect(board.times('a')).toEqual(['01 14:00:00', '01 15:00:00']);
    expect(board.times('b')).toHaveLength(1);
  });

  test('that starts in 1970 owes nothing when it is put right', async () => {
    const board = machine();
    const settings = { events: { a: { schedule: 'at 13:00' } } };
    await board.start(settings);
    await board.pass(2 * HOUR);
    board.crash();
    const error = board.clock.now();
    board.clock.jump(-error);
    await board.start(settings);
    board.clock.jump(error);
    await board.pass(DAY);
    expect(board.times('a', 'dueAt')).toEqual(['01 13:00:00', '02 13:00:00']);
  });
});

describe('reschedule', () => {
  const reschedule = '@method:m.js:next';

  test('names each next time, and then stops the event', async () => {
    const next = (_args, { last }) =>
      last.number < 3 ? new Date(Date.parse(last.dueAt) + last.number * HOUR) : null;
    const board = machine({ methods: { next } });
    await board.start({ events: { a: { reschedule } } });
    await board.pass(2 * HOUR);
    board.crash();
    await board.start({ events: { a: { reschedule } } });
    await board.pass(DAY);
    expect(board.times('a')).toEqual(['01 12:00:00', '01 13:00:00', '01 15:00:00']);
    expect(board.scheduler.event('a')).toMatchObject({ status: 'done', next: null });
  });

  test('is asked again after a crash and after a bad answer', async () => {
    const answers = [new Promise(() => {}), 'soon', '2030-01-01 18:00'];
    const board = machine({ methods: { next: () => answers.shift() } });
    await board.start({ events: { a: { reschedule } } });
    board.crash();
    await board.start({ events: { a: { reschedule } } });
    expect(board.scheduler.event('a')).toMatchObject({ waitingFor: 'reschedule', failures: 1 });
    await board.pass(DAY);
    expect(board.times('a')).toEqual(['01 12:00:00', '01 18:00:00']);
  });
});

test('the earliest due starts first, under the limit', async () => {
  const board = machine({ slowMs: 10 * SECOND });
  const at = (time) => ({ schedule: `at ${time}`, action: SLOW });
  const settings = {
    maxConcurrent: 2,
    events: { c: at('12:30'), a: at('12:10'), d: at('12:40'), b: at('12:20') },
  };
  await board.start(settings);
  board.clock.jump(HOUR);
  await board.pass(MINUTE);
  expect(board.scheduler.list().map(({ status }) => status)).toEqual([
    'queued',
    'running',
    'queued',
    'running',
  ]);
  await board.pass(MINUTE);
  expect(board.calls.map(({ event }) => event)).toEqual(['a', 'b', 'c', 'd']);
  expect(board.times('c')).toEqual(['01 13:01:10']);
});

test('one timer serves everything, and an idle scheduler leaves its store alone', async () => {
  const board = machine();
  const events = Object.fromEntries(
    Array.from({ length: 500 }, (_, n) => [`e${n}`, { schedule: `${n % 60} 3 * * *` }]),
  );
  await board.start({ events });
  board.store.write = () => expect.unreachable();
  await board.pass(10 * HOUR);
  expect(board.clock.pendingTimers).toBe(1);
  expect(board.logged).toEqual([]);
  await board.scheduler.stop();
  expect(board.clock.pendingTimers).toBe(0);
});

test('a month is the calendar in `schedule`, even if a time was stored for 28 days, and 28 days in `interval`', async () => {
  const board = machine();
  const now = board.clock.now();
  await board.start({ events: { a: { schedule: 'every 28 days' } } });
  await board.scheduler.stop();
  await board.start({ events: { a: { schedule: 'every 1 month' }, b: { interval: 'every 1 month' } } });
  const today = new Date(now);
  const first = Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + 1, 1);
  expect(Date.parse(board.scheduler.event('a').next)).toBe(first);
  expect(Date.parse(board.scheduler.event('b').next)).toBe(now + 28 * 86_400_000);
});
