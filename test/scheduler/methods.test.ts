import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE, SECOND } from '../../core/base/runtime/durations.ts';
import { standInFor } from '../../core/scheduler/run/methods.ts';
import { machine, SLOW } from './rig.ts';

const action = '@method:m.js:it';
const soon = (work) => void setTimeout(work, 5);

async function runOnce(it, event = {}) {
  const scheduler = await machine({ methods: { it } }).load({
    events: { a: { interval: 'never', action, ...event } },
  });
  return scheduler.runNow('a');
}

const STYLES = {
  callback: (args, cb) => soon(() => cb(null, `${args[0]} ${cb.event}`)),
  'callback of any name': (args, k) => soon(() => k(null, `${args[0]} a`)),
  'async with a callback': async (args, callback) => soon(() => callback(null, `${args[0]} a`)),
  'callback, then context': (args, done, context) => soon(() => done(null, `${args[0]} ${context.event}`)),
  'context, then callback': (args, context, done) => soon(() => done(null, `${args[0]} ${context.event}`)),
  async: async (args) => `${args[0]} a`,
  'async with a context': async (args, context) => `${args[0]} ${context.event}`,
  'async with a context of any name': async (args, c) => `${args[0]} ${c.event}`,
  destructuring: ([first, _second], { event, log: _ }) => `${first} ${event}`,
  'plain with a context': (args, ctx) => `${args[0]} ${ctx.event}`,
  this(args) {
    return `${args[0]} ${this.event}`;
  },
};

test.each(Object.entries(STYLES))('a method written as: %s', async (_, method) => {
  const guarded = standInFor(method, function (...args) {
    return method.apply(this, args);
  });
  for (const it of [method, guarded]) {
    expect(await runOnce(it, { args: ['hello'] })).toMatchObject({ result: 'ok', output: 'hello a' });
  }
});

test.each([
  ['throws', () => JSON.parse('boom'), /boom/],
  ['rejects with nothing', () => Promise.reject(), /undefined/],
  ['rejects with what has no text', () => Promise.reject(Object.create(null)), /not an Error/],
  ['calls back an error, and then again', (_args, cb) => [cb('boom\x1b[2J'), cb()], /^boom$/],
  ['rejects before it calls back', async (_args, _cb) => JSON.parse('boom'), /boom/],
  [
    'keeps too much state',
    (_args, { state }) => Object.assign(state, { a: 'x'.repeat(70_000) }),
    /not stored/,
  ],
])('a method that %s has failed', async (_, method, error) => {
  expect(await runOnce(method)).toMatchObject({ result: 'failed', error: expect.stringMatching(error) });
});

test('state outlasts failures and crashes, args are fresh, and named params are shared', async () => {
  const seen = [];
  const it = async (args, context) => {
    context.state.n = (context.state.n ?? 0) + 1;
    seen.push([context.event, context.state.n, args.shift(), ++context.params.uses]);
    if (context.state.n === 1) throw new Error('first');
    await context.save();
    await new Promise(() => {});
  };
  const board = machine({ methods: { it } });
  const event = { interval: 'hourly', action, args: ['x'], params: 'both' };
  const settings = { params: { both: { uses: 0 } }, events: { a: event, b: { ...event, count: 1 } } };
  await board.start(settings);
  await board.pass(HOUR);
  board.crash();
  await board.start(settings);
  await board.pass(HOUR);
  board.crash();
  expect(seen).toEqual([
    ['a', 1, 'x', 1],
    ['b', 1, 'x', 2],
    ['a', 2, 'x', 3],
    ['a', 3, 'x', 1],
  ]);
});

test('a timeout aborts the method, and the event goes on', async () => {
  const reasons = [];
  const it = (_args, cb) => cb.signal.addEventListener('abort', () => reasons.push(cb.signal.reason.name));
  const board = machine({ methods: { it } });
  await board.start({ events: { a: { interval: '1 minute', action, timeout: '30s' } } });
  await board.pass(2 * MINUTE - SECOND);
  expect(reasons).toEqual(['TimeoutError', 'TimeoutError']);
  expect((await board.scheduler.history('a'))[0]).toMatchObject({
    result: 'timeout',
    error: 'Timed out after 30 s',
  });
});

test('a method that never calls back holds up no other event, and times out in an hour', async () => {
  const board = machine({ methods: { it: (_args, _cb) => {} } });
  await board.start({
    maxConcurrent: 1,
    events: { hung: { interval: 'daily', action }, other: { interval: 'daily' } },
  });
  await board.pass(HOUR + SECOND);
  expect(board.times('other')).toEqual(['01 12:01:00']);
  expect(board.scheduler.event('hung').last.result).toBe('timeout');
});

test('a stop is no failure, and is bounded even when the clock stands still', async () => {
  const methods = {
    heeds: (_args, { signal }) => new Promise((resolve) => signal.addEventListener('abort', resolve)),
    finishes: (_args, cb) => void setTimeout(cb, 200),
    hangs: (_args, _cb) => {},
  };
  const board = machine({ methods });
  const events = Object.keys(methods).map((name) => [
    name,
    { interval: 'daily', action: `@method:m.js:${name}` },
  ]);
  const scheduler = await board.start({
    maxConcurrent: 3,
    events: { ...Object.fromEntries(events), queued: { interval: 'daily' } },
  });
  await scheduler.stop();
  expect(scheduler.list().map(({ last, failures }) => [last?.result, failures])).toEqual([
    ['stopped', 0],
    ['ok', 0],
    ['stopped', 0],
    [undefined, 0],
  ]);
  await expect(scheduler.runNow('heeds')).rejects.toThrow('stopped');
});

describe('retries', () => {
  function failing(times = Number.POSITIVE_INFINITY) {
    const it = (args, context) =>
      board.note(args, context) ?? (board.calls.length <= times && JSON.parse(''));
    const board = machine({ methods: { it } });
    return board;
  }

  test('are off for methods unless asked for', async () => {
    const board = failing();
    await board.start({ events: { a: { interval: 'daily', action } } });
    await board.pass(HOUR);
    expect(board.scheduler.event('a')).toMatchObject({ runs: 1, failures: 1, status: 'idle' });
  });

  test('double their delay up to the most, keep the due time, and outlast a restart', async () => {
    const board = failing();
    const retry = { delay: '10 seconds', maxDelay: 30, attempts: 5 };
    const settings = { events: { a: { schedule: 'at 12:01', action, retry } } };
    await board.start(settings);
    await board.pass(80 * SECOND);
    board.crash();
    expect((await board.start(settings)).event('a')).toMatchObject({
      status: 'retrying',
      next: '2030-01-01T12:01:30.000Z',
    });
    await board.pass(DAY - 10 * SECOND);
    expect(board.times('a').map((time) => time.slice(6))).toEqual([
      '01:00',
      '01:10',
      '01:30',
      '02:00',
      '02:30',
      '01:00',
      '01:10',
    ]);
    expect(new Set(board.times('a', 'dueAt'))).toEqual(new Set(['01 12:01:00', '02 12:01:00']));
  });

  test("give way to a schedule's next time, but hold an interval back", async () => {
    const board = failing();
    const event = { action, retry: { delay: '40s', maxDelay: '1h' } };
    await board.start({
      events: { a: { ...event, schedule: 'every minute' }, b: { ...event, interval: '1 minute' } },
    });
    await board.pass(3 * MINUTE);
    expect(board.times('a')).toEqual(['01 12:01:00', '01 12:01:40', '01 12:02:00', '01 12:03:00']);
    expect(board.times('b')).toEqual(['01 12:00:00', '01 12:00:40', '01 12:02:00']);
  });

  test('end at a success, and use up none of the count', async () => {
    const board = failing(2);
    await board.start({ events: { a: { interval: 'hourly', action, retry: true, count: 2 } } });
    await board.pass(DAY);
    expect(board.times('a')).toEqual(['01 12:00:00', '01 12:00:01', '01 12:00:03', '01 13:00:03']);
    expect(board.scheduler.event('a')).toMatchObject({ runs: 4, failures: 2, failuresInARow: 0 });
  });

  test('repeat an interrupted run only if asked to, and before the times missed since', async () => {
    const board = machine();
    const event = { schedule: 'hourly', action: SLOW };
    const settings = {
      events: { a: { ...event, retry: true }, b: { ...event, retry: { interrupted: true } } },
    };
    await board.start(settings);
    await board.pass(HOUR);
    board.crash();
    await board.pass(70 * MINUTE);
    await board.start(settings);
    await board.pass(10 * MINUTE);
    expect(board.times('a', 'dueAt')).toEqual(['01 13:00:00', '01 14:00:00']);
    expect(board.times('b', 'dueAt')).toEqual(['01 13:00:00', '01 13:00:00', '01 14:00:00']);
    expect((await board.scheduler.history('a')).map(({ result }) => result)).toEqual(['ok', 'interrupted']);
  });

  test('of an interrupted run are not lost to runOnStart', async () => {
    const board = machine();
    const settings = {
      events: { a: { schedule: 'hourly', action: SLOW, runOnStart: true, retry: { interrupted: true } } },
    };
    await board.start(settings);
    await board.pass(HOUR);
    board.crash();
    await board.pass(MINUTE);
    await board.start(settings);
    await board.pass(30 * MINUTE);
    expect(board.times('a', 'dueAt')).toEqual(['01 12:00:00', '01 13:00:00', '01 13:00:00']);
  });
});
