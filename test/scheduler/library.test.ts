import { expect, onTestFinished, test } from 'vitest';
import { FakeClock } from '../../core/base/runtime/fake-clock.ts';
import * as library from '../../core/scheduler/index.ts';
import { scratchFolder } from '../support/scratch.ts';

const { createScheduler, makeSchedule } = library;
const at = (time) => new Date(`2030-01-01T${time}Z`);

test('the surface is what we promised', async () => {
  expect(Object.keys(library).sort()).toEqual(['createScheduler', 'describeSchedule', 'makeSchedule']);
  expect(Object.keys(makeSchedule([])).sort().join(' ')).toBe(
    'adjust command couldStart dueFirst event events nextDue',
  );
  const scheduler = await createScheduler({ events: { a: { interval: 'never', action() {} } } });
  const keys = (object) => Object.keys(object).sort().join(' ');
  expect(keys(scheduler)).toBe('event history list pause resume runNow services start stop subscribe update');
  expect(keys(await scheduler.runNow('a'))).toBe(
    'attempt dueAt durationMs error event finishedAt number output result startedAt trigger',
  );
  expect(keys(scheduler.event('a'))).toBe(
    'action failures failuresInARow intervalSeconds last listedAs name next parallel paused require runs schedule status timezone waitingFor',
  );
});

test('a schedule is looked up, adjusted and asked what is due first', () => {
  const schedule = makeSchedule(
    [
      { name: 'nightly', schedule: 'at 12:30', timezone: 'UTC', command: 'make all' },
      { name: 'poll', interval: '10 minutes', skipFirst: true },
      {
        name: 'rest',
        interval: '5 minutes after finish',
        lastStarted: at('11:00'),
        lastFinished: at('12:15'),
      },
      { name: 'boot', interval: 'never', runOnStart: true },
      { name: 'spent', interval: 'always', count: 2, runs: 2 },
    ],
    at('12:00'),
  );
  expect(schedule.events().map(({ name }) => schedule.nextDue(name))).toEqual([
    at('12:30'),
    at('12:10'),
    at('12:20'),
    at('12:00'),
    undefined,
  ]);
  expect([schedule.command('nightly'), schedule.event('other')]).toEqual(['make all', undefined]);
  expect(schedule.adjust({ name: 'other', interval: 5 })).toBe(schedule);

  const order = [];
  let current = schedule;
  for (let event = current.dueFirst(at('13:00')); event; event = current.dueFirst(at('13:00'))) {
    order.push(event.name);
    current = current.adjust({ ...event, lastStarted: at('13:00'), lastFinished: at('13:00') });
  }
  expect(order).toEqual(['boot', 'poll', 'rest', 'nightly']);
  expect([schedule.couldStart('poll', at('13:00')), current.couldStart('poll', at('13:00'))]).toEqual([
    true,
    false,
  ]);
  expect(
    current.adjust({ ...current.event('poll'), lastStarted: at('13:10') }).nextDue('poll'),
  ).toBeUndefined();
});

test('mistakes are thrown, with the event and the word', async () => {
  expect(() => makeSchedule([{ name: 'a', schedule: 'at teatime' }])).toThrow('a.schedule: "teatime"');
  await expect(createScheduler({ events: { a: { interval: 5, action: 'ls', timout: 5 } } })).rejects.toThrow(
    '"timeout"',
  );
});

test('a scheduler runs functions and modules with no board', async () => {
  const folder = scratchFolder({ 'job.cjs': 'exports.greet = (args, cb) => cb(null, "hello " + args[0]);' });
  const clock = new FakeClock();
  const due = [];
  const tick = {
    schedule: 'every minute',
    action: (_args, { dueAt }) => void due.push(dueAt),
    params: { n: 1 },
  };
  const scheduler = await createScheduler({ events: { 'tick: 1': tick } }, { clock, folder });
  onTestFinished(() => scheduler.stop());
  await scheduler.start();
  await clock.advance(60_000);
  await scheduler.update({
    events: { 'tick: 1': tick, greet: { interval: 'never', action: '@method:job.cjs:greet', args: ['Ada'] } },
  });
  await clock.advance(60_000);
  expect(due).toEqual([at('12:01'), at('12:02')]);
  expect((await scheduler.runNow('greet')).output).toBe('hello Ada');
  expect(Object.isFrozen(tick.params)).toBe(false);
});
