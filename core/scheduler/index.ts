// The library `lightbar-bbs/scheduler`. Everything exported here is kept for ever.

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writableCopy } from '../base/config/writable-copy.ts';
import type { Callback, ForeignFunction } from '../base/runtime/callbacks.ts';
import { type Clock, systemClock } from '../base/runtime/clock.ts';
import { type Log, silentLog } from '../base/runtime/log.ts';
import type { EventContext } from './run/methods.ts';
import { refuseAny, type When } from './schedule.ts';
import { Scheduler as Engine } from './scheduler.ts';
import { readSchedulerConfig } from './settings/read-config.ts';
import { MemoryStore } from './store/memory-store.ts';

export type { EventContext } from './run/methods.ts';
export { makeSchedule, type Schedule, type ScheduleEvent } from './schedule.ts';
export type { Change, EventStatus, Run, ServiceStatus } from './status.ts';
export { describeSchedule, type ScheduleDescription } from './when/describe.ts';

export type EventFunction = (args: unknown[], context: EventContext & Callback<unknown>) => unknown;

/** An entry of `eventScheduler.events`, in which a function may stand for a `@method:`. */
export interface EventSettings extends When {
  readonly action: string | readonly string[] | EventFunction;
  readonly reschedule?: string | EventFunction;
  readonly [key: string]: unknown;
}

/** The `eventScheduler` block. */
export interface SchedulerSettings {
  readonly events?: Readonly<Record<string, EventSettings>>;
  readonly [key: string]: unknown;
}

export interface SchedulerOptions {
  /** Where commands run and relative paths begin. By default, the current folder. */
  readonly folder?: string;
  readonly clock?: Clock;
  readonly log?: Log;
  /** The `email` block, for alerts. */
  readonly email?: { readonly transport: object | string; readonly defaultFrom?: string };
}

export interface Scheduler
  extends Pick<
    Engine,
    'start' | 'stop' | 'list' | 'event' | 'services' | 'history' | 'runNow' | 'pause' | 'resume' | 'subscribe'
  > {
  /** Changes to other settings, as a board's reload does. */
  update(settings: SchedulerSettings): Promise<void>;
}

// Stands where a method's path would, for a function that was given outright.
const GIVEN = '(function)';

/** A scheduler that keeps its history in memory, loaded and not yet started. Rejects if a setting is refused. */
export async function createScheduler(
  settings: SchedulerSettings,
  options: SchedulerOptions = {},
): Promise<Scheduler> {
  const { folder = process.cwd(), clock = systemClock, log = silentLog, email } = options;
  let functions = new Map<string, ForeignFunction>();

  async function resolveMethod(path: string, name: string): Promise<ForeignFunction> {
    const module = path === GIVEN ? undefined : await import(pathToFileURL(resolve(folder, path)).href);
    const method: unknown = module ? (module[name] ?? Object(module.default)[name]) : functions.get(name);
    if (typeof method !== 'function') throw new Error(`${path} exports no function named "${name}"`);
    return method as ForeignFunction;
  }

  async function update({ events = {}, ...rest }: SchedulerSettings): Promise<void> {
    const given = new Map<string, ForeignFunction>();
    const named = Object.entries(events).map(([name, event]) => {
      const entry: Record<string, unknown> = { ...event };
      for (const key of ['action', 'reschedule']) {
        if (typeof entry[key] !== 'function') continue;
        const id = `${encodeURIComponent(name)}.${key}`;
        given.set(id, entry[key] as ForeignFunction);
        entry[key] = `@method:${GIVEN}:${id}`;
      }
      return [name, entry];
    });
    // A copy, because reading freezes what it is given.
    const tree = writableCopy({ ...rest, events: Object.fromEntries(named) });
    const { plan, diagnostics } = readSchedulerConfig(tree, { email: writableCopy(email) });
    refuseAny(diagnostics);
    functions = new Map([...functions, ...given]);
    await engine.apply(plan);
    functions = given;
  }

  const engine = new Engine({ store: new MemoryStore(), clock, log, folder, resolveMethod });
  await update(settings);
  return {
    update,
    start: () => engine.start(),
    stop: () => engine.stop(),
    list: () => engine.list(),
    event: (name) => engine.event(name),
    services: () => engine.services(),
    history: (name, limit) => engine.history(name, limit),
    runNow: (name) => engine.runNow(name),
    pause: (name) => engine.pause(name),
    resume: (name) => engine.resume(name),
    subscribe: (listener) => engine.subscribe(listener),
  };
}
