import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { SECOND } from '../../core/base/runtime/durations.ts';
import { FakeClock } from '../../core/base/runtime/fake-clock.ts';
import { Database } from '../../core/base/storage/database.ts';
import { migrate } from '../../core/base/storage/migrations.ts';
import { Scheduler } from '../../core/scheduler/scheduler.ts';
import { readSchedulerConfig } from '../../core/scheduler/settings/read-config.ts';
import { MemoryStore } from '../../core/scheduler/store/memory-store.ts';
import { SqliteStore, schedulerSchema } from '../../core/scheduler/store/sqlite-store.ts';
import { scratchFolder } from '../support/scratch.ts';

/** A method that notes its run and takes `slowMs`. */
export const SLOW = '@method:m.js:slow';

function planOf(settings, options) {
  const { plan, diagnostics } = readSchedulerConfig({ timezone: 'UTC', ...settings }, options);
  expect(diagnostics).toEqual([]);
  return plan;
}

export async function openSqliteStore(path) {
  const database = await Database.open(path);
  onTestFinished(() => database.close());
  await migrate(database, [schedulerSchema]);
  return new SqliteStore(database);
}

/**
 * A machine with a clock and a disk, on which schedulers come and go. `@method:m.js:NAME` is `methods[NAME]`,
 * and an event with no action notes its runs in `calls`.
 */
export function machine({
  methods = {},
  slowMs = 30 * SECOND,
  clock = new FakeClock(),
  store = new MemoryStore(),
  email,
  defaultUser,
  ...rest
} = {}) {
  const calls = [];
  const logged = [];
  const waits = [];
  const note = (_args, { event, dueAt, trigger, attempt }) =>
    void calls.push({ event, dueAt: dueAt.getTime(), at: clock.now(), trigger, attempt });
  const slow = (args, context) => note(args, context) ?? self.wait(slowMs);
  const write = (fields, message) => logged.push({ fields, message: message ?? fields });
  const log = { trace() {}, debug() {}, info: write, warn: write, error: write, child: () => log };
  let power = { on: false };

  const self = {
    clock,
    store,
    calls,
    logged,
    note,
    folder: scratchFolder(),
    scheduler: undefined,
    plan({ events = {}, ...settings }) {
      const entries = Object.entries(events).map(([name, event]) => [
        name,
        { action: '@method:m.js:note', ...event },
      ]);
      return planOf({ ...settings, events: Object.fromEntries(entries) }, { email, defaultUser });
    },
    async load(settings) {
      const supply = { on: true };
      power = supply;
      const scheduler = new Scheduler({
        clock: {
          now: () => clock.now(),
          elapsed: () => clock.elapsed(),
          after: (ms, action) => clock.after(ms, () => supply.on && action()),
        },
        store: {
          load: () => store.load(),
          history: (name, limit) => store.history(name, limit),
          write: (changes) => (supply.on ? store.write(changes) : new Promise(() => {})),
        },
        log,
        folder: self.folder,
        resolveMethod: async (_path, name) =>
          ({ note, slow, ...methods })[name] ?? Promise.reject(new Error(`no ${name}`)),
        ...rest,
      });
      onTestFinished(() => {
        if (!supply.on) return undefined;
        const stopped = scheduler.stop();
        for (const end of waits) end();
        return stopped;
      });
      await scheduler.apply(self.plan(settings));
      self.scheduler = scheduler;
      return scheduler;
    },
    async start(settings) {
      await (await self.load(settings)).start();
      await nextTurn();
      return self.scheduler;
    },
    async reload(settings) {
      await self.scheduler.apply(self.plan(settings));
      await nextTurn();
    },
    /** Nothing that the scheduler does from now on has any effect. */
    crash() {
      power.on = false;
    },
    async pass(ms, settle = nextTurn) {
      await nextTurn();
      await clock.advance(ms, settle);
    },
    wait: (ms) =>
      new Promise((resolve) => {
        waits.push(resolve);
        clock.after(ms, resolve);
      }),
    /** When an event's runs began or were due, as `DD HH:MM:SS`. */
    times: (event, key = 'at') =>
      calls
        .filter((call) => call.event === event)
        .map((call) => new Date(call[key]).toISOString().slice(8, 19).replace('T', ' ')),
  };
  return self;
}
