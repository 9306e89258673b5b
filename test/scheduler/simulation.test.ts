// A year of crashes, sleeps and clock changes, judged by a model that shares no code with the scheduler:
// it reads the zone's clock every quarter of an hour and keeps the set of times that have fired.

import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../core/base/runtime/durations.ts';
import { FakeClock } from '../../core/base/runtime/fake-clock.ts';
import { machine, SLOW } from './rig.ts';

const QUARTER = 15 * MINUTE;
// Mishaps come halfway between quarters, so that none is a close call.
const BEGIN = Date.parse('2030-01-01T00:07:30Z');
const END = BEGIN + 365 * DAY;

const at = (hour, minute) => (wall) => wall.getUTCHours() === hour && wall.getUTCMinutes() === minute;
const SCHEDULES = {
  'at 2:30 am': at(2, 30),
  'at 1:45 am': at(1, 45),
  'every 24 hours': at(0, 0),
  'every 2 hours': (wall) => wall.getUTCHours() % 2 === 0 && wall.getUTCMinutes() === 0,
  'at 2:00 am on Sun': (wall) => at(2, 0)(wall) && wall.getUTCDay() === 0,
  '15 23 L * *': (wall) => at(23, 15)(wall) && new Date(+wall + DAY).getUTCDate() === 1,
  '30 * * * *': (wall) => wall.getUTCMinutes() === 30,
};
const PACED = '30 * * * *';

function dueTimes(timeZone) {
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  const times = Object.fromEntries(Object.keys(SCHEDULES).map((text) => [text, []]));
  let reached = 0;
  for (let instant = BEGIN - QUARTER / 2 - 30 * DAY; instant < END + 60 * DAY; instant += QUARTER) {
    const wall = Date.parse(`${format.format(instant).replace(' ', 'T')}Z`);
    const fresh = [];
    for (let each = (reached || wall - QUARTER) + QUARTER; each <= wall; each += QUARTER)
      fresh.push(new Date(each));
    reached = Math.max(reached, wall);
    for (const [text, matches] of Object.entries(SCHEDULES)) {
      if ((text === PACED ? [new Date(wall)] : fresh).some(matches)) times[text].push(instant);
    }
  }
  return times;
}

/** Most wakes only read the clock, and a turn of the event loop for each would be most of the test's time. */
function settleIfStirred({ scheduler, clock }) {
  let stirred = false;
  let timers = clock.pendingTimers;
  scheduler.subscribe(() => {
    stirred = true;
  });
  return async () => {
    await undefined;
    if (stirred || clock.pendingTimers !== timers) await nextTurn();
    [stirred, timers] = [false, clock.pendingTimers];
  };
}

const mishap = fc.record({
  upHours: fc.integer({ min: 1, max: 90 }),
  kind: fc.constantFrom('crash', 'stop', 'sleep', 'set back', 'crash and set back'),
  hours: fc.oneof(fc.integer({ min: 0, max: 5 }), fc.integer({ min: 0, max: 50 })),
});

test.each([
  ['America/New_York', 1],
  ['Europe/London', 2],
  ['Australia/Lord_Howe', 3],
  ['America/Santiago', 4],
  ['Asia/Kathmandu', 5],
])(
  'a year in %s (seed %d): no due time doubled, and none lost except by catchUp',
  async (timezone, seed) => {
    const times = dueTimes(timezone);
    const board = machine({
      clock: new FakeClock(BEGIN),
      slowMs: 10 * MINUTE,
    });
    const calendars = Object.keys(SCHEDULES).flatMap((schedule) =>
      ['once', 'skip'].map((catchUp) => ({
        name: `${schedule} ${catchUp}`,
        schedule,
        catchUp,
        fired: new Set(),
      })),
    );
    const events = Object.fromEntries(
      calendars.map(({ name, schedule, catchUp }) => [name, { schedule, catchUp }]),
    );
    // Long enough to be in mid-run at some mishaps.
    events['every 2 hours once'].action = SLOW;
    events.interval = { interval: '7 hours' };
    const settings = { timezone, events, maxHistory: 10_000 };

    const within = (schedule, from, to) => times[schedule].filter((time) => time > from && time <= to);
    const { clock } = board;
    const setBacks = [];
    await board.start(settings);
    for (const { upHours, kind, hours } of fc.sample(mishap, { seed, numRuns: 1000, unbiased: true })) {
      const upFrom = clock.now();
      await board.pass(upHours * HOUR, settleIfStirred(board));
      const left = clock.now();
      for (const { schedule, fired } of calendars)
        for (const time of within(schedule, upFrom, left)) fired.add(time);
      expect(Date.parse(board.scheduler.event('interval').next) - left).toSatisfy(
        (ms) => ms > 0 && ms <= 14 * HOUR,
      );
      if (left > END) break;

      if (kind === 'stop' && board.scheduler.event('every 2 hours once').status !== 'running')
        await board.scheduler.stop();
      const restarts = kind === 'stop' || kind.startsWith('crash');
      if (restarts) board.crash();
      if (kind.endsWith('set back')) setBacks.push(board.calls.length);
      clock.jump((kind.endsWith('set back') ? -hours : hours) * HOUR);
      if (restarts) await board.start(settings);
      for (const { schedule, catchUp, fired } of calendars) {
        const latest = within(schedule, left, clock.now()).at(-1);
        if (latest && catchUp === 'once') fired.add(latest);
      }
    }

    for (const { name, fired } of calendars) {
      const calls = board.calls.filter(({ event }) => event === name);
      expect(
        calls.map(({ dueAt }) => dueAt),
        name,
      ).toEqual([...fired]);
      expect(
        calls.filter((call) => call.at < call.dueAt),
        name,
      ).toEqual([]);
      expect(board.scheduler.event(name).runs).toBe(fired.size);
    }
    const starts = board.calls.flatMap((call, index) =>
      call.event === 'interval' ? { ...call, index } : [],
    );
    for (const [n, call] of starts.slice(1).entries()) {
      if (setBacks.some((index) => index > starts[n].index && index <= call.index)) continue;
      expect(call.dueAt).toBe(starts[n].at + 7 * HOUR);
    }
    expect(clock.now()).toBeGreaterThan(END);
    const slowRuns = await board.scheduler.history('every 2 hours once', 10_000);
    expect(slowRuns.slice(1).filter(({ result }) => result === 'running')).toEqual([]);
    expect(slowRuns.length).toBeGreaterThan(2500);
  },
  120_000,
);
