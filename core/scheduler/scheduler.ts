import { resolve } from 'node:path';
import { suggestOr } from '../base/config/suggest.ts';
import { Programs } from '../base/programs/programs.ts';
import { type Clock, endsWithin, systemClock } from '../base/runtime/clock.ts';
import { SysopError } from '../base/runtime/errors.ts';
import type { Log } from '../base/runtime/log.ts';
import { adopt, resume } from './due-times.ts';
import type { EventState, RunRecord } from './event-state.ts';
import { Job, type JobParts } from './job.ts';
import type { EventPlan, Plan } from './plan.ts';
import { type AlertChannel, Alerts } from './run/alerts.ts';
import { Commands } from './run/commands.ts';
import { emailChannel } from './run/email.ts';
import type { ResolveMethod } from './run/methods.ts';
import { Requirements } from './run/requirements.ts';
import { Runner } from './run/runner.ts';
import { Services } from './run/services.ts';
import { Watches } from './run/watches.ts';
import { Slots } from './slots.ts';
import { type Change, type EventStatus, type Run, runOf, type ServiceStatus, statusOf } from './status.ts';
import { Ledger } from './store/ledger.ts';
import type { SchedulerStore } from './store/store.ts';
import { Timers } from './timers.ts';
import { finish } from './transitions.ts';

export interface SchedulerOptions {
  readonly store: SchedulerStore;
  readonly clock: Clock;
  readonly log: Log;
  /** Where commands run, and where relative `@watch:` paths begin. */
  readonly folder: string;
  readonly resolveMethod: ResolveMethod;
  /** Ways to send alerts besides e-mail. */
  readonly alertChannels?: readonly AlertChannel[];
}

const STOP_LIMIT_MS = 5000;
const DEFAULT_HISTORY = 20;

const interrupted = (run: RunRecord): RunRecord => ({ ...run, result: 'interrupted' });

/**
 * Runs a plan. Until it is started or told to act, it only reads its store. From then on it takes itself to be
 * the store's one user: runs found unfinished are marked as interrupted, and their commands are ended.
 */
export class Scheduler {
  readonly #parts: JobParts;
  readonly #programs: Programs;
  readonly #services: Services;
  readonly #watches: Watches;
  readonly #jobs = new Map<string, Job>();
  readonly #listeners = new Set<(change: Change) => void>();
  #plan: Plan | undefined;
  #loading: Promise<void> | undefined;
  #takingOver: Promise<void> | undefined;
  #inCharge = false;
  #stopping: Promise<void> | undefined;

  constructor({ store, clock, log, folder: given, resolveMethod, alertChannels = [] }: SchedulerOptions) {
    const folder = resolve(given);
    const timers = new Timers(clock);
    const ledger = new Ledger(store, log);
    this.#programs = new Programs(ledger.journal, log);
    const commands = new Commands(folder, this.#programs);
    const runner = new Runner({ clock: timers, log, ledger, commands, resolveMethod });
    const channels = (): AlertChannel[] => [
      ...(this.#plan?.email ? [emailChannel(this.#plan.email)] : []),
      ...alertChannels,
    ];
    this.#parts = {
      timers,
      log,
      ledger,
      runner,
      slots: new Slots(),
      requirements: new Requirements(runner),
      alerts: new Alerts({ clock, log, ledger, channels }),
      onChange: (name: string): void => this.#announce({ kind: 'event', name }),
      upSince: undefined,
      stopped: false,
    };
    const onChange = (name: string): void => this.#announce({ kind: 'service', name });
    this.#services = new Services({ clock: timers, log, commands, onChange });
    const onFire = (name: string): void => this.#jobs.get(name)?.request('watch');
    this.#watches = new Watches({ clock: timers, log, folder, onFire });
    timers.onSetBack = (): void => {
      log.warn('The system clock was set back');
      for (const job of this.#jobs.values()) job.review();
    };
  }

  /** Loads a plan, or changes to another. Runs in progress go on, and every event keeps its history. */
  async apply(plan: Plan): Promise<void> {
    const { ledger, slots } = this.#parts;
    this.#loading ??= ledger.load();
    await this.#loading;
    if (this.#stopping) return;
    this.#plan = plan;
    ledger.maxHistory = plan.maxHistory;
    slots.limit = plan.maxConcurrent;
    for (const job of this.#jobs.values()) job.removed = true;
    for (const event of plan.events) {
      const job = this.#jobs.get(event.name) ?? new Job(event, this.#parts);
      this.#jobs.set(event.name, Object.assign(job, { event, removed: false }));
    }
    this.#services.apply(plan.services);
    this.#announce({ kind: 'plan' });
    if (this.#parts.upSince !== undefined) await this.#setGoing(plan);
  }

  /** Resolves once all is set going. It does not wait for any run. */
  async start(): Promise<void> {
    await this.#takeOver();
    const plan = this.#plan;
    if (!plan || this.#stopping || this.#parts.upSince !== undefined) return;
    this.#parts.upSince = this.#parts.timers.now();
    const going = this.#setGoing(plan, true);
    this.#services.start();
    await going;
  }

  /** Ends commands and services and aborts methods, within five seconds. It cannot be started again. */
  stop(): Promise<void> {
    this.#stopping ??= this.#stop();
    return this.#stopping;
  }

  list(): EventStatus[] {
    return (this.#plan?.events ?? []).map(({ name }) => this.event(name));
  }

  /** This and all that follow throw a `SysopError` for a name that no event has. */
  event(name: string): EventStatus {
    const job = this.#job(name);
    return statusOf(job.event, this.#current(job), job.activity);
  }

  services(): ServiceStatus[] {
    return this.#services.list();
  }

  /** The latest runs, newest first. An event that has been removed keeps its history. */
  async history(name?: string, limit: number = DEFAULT_HISTORY): Promise<Run[]> {
    if (!Number.isSafeInteger(limit) || limit < 0) throw new SysopError(`${limit} is not a number of runs.`);
    const { ledger } = this.#parts;
    if (name !== undefined && ledger.get(name).runs === 0) this.#job(name);
    const runs = await ledger.history(name, limit);
    return runs.map((run) => runOf(run.result === 'running' && !this.#inCharge ? interrupted(run) : run));
  }

  /** Resolves with the finished run, even a failed one. Rejects if the run cannot begin. */
  async runNow(name: string): Promise<Run> {
    const job = this.#job(name);
    await this.#takeOver();
    return runOf(await job.runByHand());
  }

  /** Does what a change to a watched file does: one run soon, or one more after the run in progress. */
  trigger(name: string): void {
    this.#job(name).request('watch');
  }

  /** Lasts through restarts. A run in progress goes on. */
  pause(name: string): Promise<EventStatus> {
    return this.#steer(name, (_, state) => ({ ...state, paused: true }));
  }

  resume(name: string): Promise<EventStatus> {
    return this.#steer(name, (event, state) => resume(event, state, this.#parts.timers.now()));
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: (change: Change) => void): () => void {
    this.#listeners.add(listener);
    return (): void => void this.#listeners.delete(listener);
  }

  #job(name: string): Job {
    const job = this.#jobs.get(name);
    if (job && !job.removed) return job;
    const hint = suggestOr(name, this.#plan?.events.map((event) => event.name) ?? [], '');
    throw new SysopError(`There is no event named ${JSON.stringify(name)}. ${hint}`.trim());
  }

  /** The state as it stands now, which a scheduler that is not running works out without storing it. */
  #current({ event, state }: Job): EventState {
    const now = this.#parts.timers.now();
    const cutOff = !this.#inCharge && state.last?.result === 'running' ? interrupted(state.last) : undefined;
    return adopt(event, cutOff ? finish(event, state, cutOff, now) : state, now);
  }

  async #steer(
    name: string,
    change: (event: EventPlan, state: EventState) => EventState,
  ): Promise<EventStatus> {
    const job = this.#job(name);
    await this.#takeOver();
    job.state = change(job.event, this.#current(job));
    job.review();
    this.#parts.onChange(name);
    await this.#parts.ledger.commit();
    return this.event(name);
  }

  async #takeOver(): Promise<void> {
    if (this.#stopping) throw new SysopError('The scheduler has stopped.');
    const loading = this.#loading;
    if (!loading) throw new Error('Apply a plan first');
    this.#takingOver ??= loading.then(() => this.#clearUpAfterCrash());
    await this.#takingOver;
  }

  async #clearUpAfterCrash(): Promise<void> {
    const { ledger, log, timers } = this.#parts;
    await this.#programs.endLeftovers();
    for (const run of ledger.unfinishedRuns().map(interrupted)) {
      log.warn({ event: run.event }, 'A run of a scheduled event was interrupted');
      const event = this.#jobs.get(run.event)?.event;
      const state = ledger.get(run.event);
      ledger.set(run.event, event ? finish(event, state, run, timers.now()) : { ...state, last: run });
      ledger.setRun(run);
    }
    this.#inCharge = true;
    await ledger.save();
  }

  async #setGoing(plan: Plan, starting = false): Promise<void> {
    const { ledger, timers } = this.#parts;
    const now = timers.now();
    for (const job of this.#jobs.values()) {
      if (!job.removed) job.state = adopt(job.event, job.state, now);
      if (starting && job.event.runOnStart) job.request('start');
      job.review();
    }
    this.#watches.apply(plan.events);
    await ledger.save();
  }

  async #stop(): Promise<void> {
    const { runner, alerts, ledger, log } = this.#parts;
    this.#parts.upSince = undefined;
    this.#parts.stopped = true;
    runner.stop();
    this.#watches.apply([]);
    const jobs = [...this.#jobs.values()];
    for (const job of jobs) job.review();
    const work = [this.#takingOver, this.#services.stop(), ...jobs.map((job) => job.work)];
    const ended = Promise.allSettled(work.filter(Boolean)).then(async () => {
      await ledger.save();
      await alerts.allSent();
    });
    if (!(await endsWithin(systemClock, STOP_LIMIT_MS, ended)))
      log.warn('The scheduler stopped with work unfinished');
  }

  #announce(change: Change): void {
    for (const listener of this.#listeners) {
      try {
        listener(change);
      } catch (err) {
        this.#parts.log.error({ err }, 'A listener to the scheduler failed');
      }
    }
  }
}
