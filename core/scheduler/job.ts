import type { Timer } from '../base/runtime/clock.ts';
import { MINUTE, SECOND } from '../base/runtime/durations.ts';
import { SysopError, toError } from '../base/runtime/errors.ts';
import type { Log } from '../base/runtime/log.ts';
import { adopt, dropMissed, nextTime } from './due-times.ts';
import { type EventState, isFailure, type RunRecord } from './event-state.ts';
import type { EventPlan, Method } from './plan.ts';
import type { Alerts } from './run/alerts.ts';
import { type Requirements, recheckDelay } from './run/requirements.ts';
import type { Runner } from './run/runner.ts';
import type { Slots } from './slots.ts';
import type { Activity } from './status.ts';
import type { Ledger } from './store/ledger.ts';
import type { Timers } from './timers.ts';
import { answer, begin, countFailure, finish, type Request } from './transitions.ts';

/** What all jobs share. */
export interface JobParts {
  readonly timers: Timers;
  readonly log: Log;
  readonly ledger: Ledger;
  readonly slots: Slots;
  readonly runner: Runner;
  readonly requirements: Requirements;
  readonly alerts: Alerts;
  readonly onChange: (name: string) => void;
  /** When the scheduler started. Before that, and after it stops, only a hand starts a run. */
  upSince: number | undefined;
  stopped: boolean;
}

const DATABASE_RETRY_MS = 10 * SECOND;
const RESCHEDULE_RETRY_MS = MINUTE;
/** Some methods never call back. After this long, one no longer keeps other events from running. */
const METHOD_SLOT_MS = MINUTE;

/** One event at work. It does one thing at a time, which is why no event overlaps itself. */
export class Job {
  /** The latest settings. A run goes on under those that it began with. */
  event: EventPlan;
  /** Set when a reload has taken the event away. Its last run may still be going. */
  removed = false;
  activity: Activity | undefined;
  /** What it is doing now. Never rejects. */
  work: Promise<unknown> | undefined;
  readonly #parts: JobParts;
  #timer: Timer | undefined;
  #request: Request | undefined;

  constructor(event: EventPlan, parts: JobParts) {
    this.event = event;
    this.#parts = parts;
  }

  get state(): EventState {
    return this.#parts.ledger.get(this.event.name);
  }

  set state(state: EventState) {
    this.#parts.ledger.set(this.event.name, state);
  }

  get #isLive(): boolean {
    return this.#parts.upSince !== undefined && !this.removed && this.event.enabled && !this.state.paused;
  }

  /** Asks for a run as soon as may be. All requests before it begins are met by that one run. */
  request(trigger: 'watch' | 'start'): void {
    if (!this.#isLive) return;
    this.#request ??= { trigger, at: this.#parts.timers.now() };
    if (!this.activity) this.review();
  }

  /** Works out what to do next. Call it whenever the settings, the state or the clock have changed. */
  review(): void {
    if (this.work) return;
    // A time that is waiting for a requirement or the database was not missed.
    const wasWaiting = this.activity !== undefined;
    this.#timer?.cancel();
    this.#timer = undefined;
    this.activity = undefined;
    const { timers, upSince = 0, ledger } = this.#parts;
    if (!this.#isLive) {
      this.#request = undefined;
      return;
    }
    const now = timers.now();
    const { event, state: before } = this;
    const current = adopt(event, before, now);
    const state = wasWaiting ? current : dropMissed(event, current, now, upSince);
    if (state !== before) {
      this.state = state;
      void ledger.save();
      this.#parts.onChange(event.name);
    }
    const time = nextTime(state) ?? Number.POSITIVE_INFINITY;
    const { reschedule } = event;
    if (state.asking && !state.retry && reschedule) this.#do(() => this.#reschedule(reschedule));
    else if (time <= now || this.#request)
      this.#do(() => this.#runWhenAble(Math.min(time, this.#request?.at ?? now)));
    else if (Number.isFinite(time)) this.#timer = timers.at(time, () => this.review());
  }

  /** Runs it whether or not it is due or paused. */
  async runByHand(): Promise<RunRecord> {
    const { name } = this.event;
    if (!this.event.enabled) throw new SysopError(`"${name}" is turned off by "enabled: false".`);
    if (this.work && this.activity?.status === 'waiting') await this.work;
    if (this.work) throw new SysopError(`"${name}" is already ${this.activity?.status ?? 'starting'}.`);
    const { activity: wait } = this;
    // Settled only when the job is free again, so that the caller can go straight on to another run.
    return new Promise((resolve) => {
      this.#do(async () => {
        const run = this.#runAtOnce();
        const hasRun = await run.then(
          () => true,
          () => false,
        );
        void this.work?.then(() => resolve(run));
        if (hasRun || !wait) return undefined;
        // The time that was waiting still is, and must not be taken for one that was missed.
        this.activity = wait;
        return 0;
      });
    });
  }

  /** If `task` gives a delay, the job rests that long before it looks again. */
  #do(task: () => Promise<unknown>): void {
    const { timers, log, onChange } = this.#parts;
    this.#timer?.cancel();
    // Begun a moment later, so that `work` is set before any listener can ask for more.
    this.work = Promise.resolve()
      .then(task)
      .catch((err: unknown) => {
        log.error({ err, event: this.event.name }, 'A scheduled event could not be started');
        this.activity = { status: 'waiting', waitingFor: 'database' };
        return DATABASE_RETRY_MS;
      })
      .then((restMs) => {
        this.work = undefined;
        if (typeof restMs === 'number' && this.#isLive)
          this.#timer = timers.after(restMs, () => this.review());
        else {
          this.activity = undefined;
          this.review();
        }
        onChange(this.event.name);
      });
  }

  #show(activity: Activity): void {
    this.activity = activity;
    this.#parts.onChange(this.event.name);
  }

  async #runWhenAble(dueAt: number): Promise<number | undefined> {
    const { requirements, timers, slots } = this.#parts;
    if (this.event.requirements.length > 0) {
      const began = timers.elapsed();
      const delayMs = recheckDelay(this.event, timers.now());
      this.#show({ status: 'waiting', waitingFor: this.event.requirements[0]?.name });
      const unmet = await requirements.firstUnmet(this.event);
      if (unmet !== undefined) {
        this.activity = { status: 'waiting', waitingFor: unmet };
        return Math.max(0, delayMs - (timers.elapsed() - began));
      }
    }
    this.#show({ status: 'queued' });
    const release = await slots.take(dueAt);
    if (this.#isLive) await this.#run(this.#request, release);
    else release();
    return undefined;
  }

  async #runAtOnce(): Promise<RunRecord> {
    const { requirements, timers, slots } = this.#parts;
    const { name } = this.event;
    this.#show({ status: 'queued' });
    const unmet = await requirements.firstUnmet(this.event);
    if (unmet !== undefined && !this.#parts.stopped) {
      throw new SysopError(`"${name}" was not run, because its requirement "${unmet}" fails.`);
    }
    const release = await slots.take(Number.NEGATIVE_INFINITY);
    const run = await this.#run({ trigger: 'manual', at: timers.now() }, release);
    if (!run) throw new SysopError(`"${name}" was not run, because the scheduler is stopping.`);
    return run;
  }

  /** Throws if the run cannot be stored, and then it has not begun. */
  async #run(request: Request | undefined, release: () => void): Promise<RunRecord | undefined> {
    const { ledger, timers, runner, alerts } = this.#parts;
    const { event } = this;
    const before = adopt(event, this.state, timers.now());
    const begun = this.#parts.stopped ? undefined : begin(event, before, timers.now(), request);
    const asked = this.#request;
    this.#request = undefined;
    if (!begun) {
      release();
      return undefined;
    }
    this.state = begun.state;
    ledger.setRun(begun.run);
    try {
      await ledger.commit();
    } catch (error) {
      ledger.dropRun(begun.run);
      this.state = { ...before, paused: this.state.paused };
      this.#request ??= asked;
      release();
      throw error;
    }

    this.#show({ status: 'running' });
    const slotTimer = event.action.kind === 'method' ? timers.after(METHOD_SLOT_MS, release) : undefined;
    const run = await runner.perform(event, begun.run, before.last);
    slotTimer?.cancel();
    const now = timers.now();
    this.state = finish(this.event, adopt(this.event, this.state, now), run, now);
    ledger.setRun(run);
    release();
    alerts.consider(this.event, isFailure(run.result) ? run : undefined);
    await ledger.save();
    return run;
  }

  async #reschedule(method: Method): Promise<number | undefined> {
    const { runner, timers, ledger, log, alerts } = this.#parts;
    this.#show({ status: 'waiting', waitingFor: 'reschedule' });
    try {
      const time = await runner.askNextTime(this.event, method);
      // A reload may have set new times meanwhile.
      if (this.state.asking) this.state = answer(this.state, time, timers.now());
      return undefined;
    } catch (err) {
      if (this.#parts.stopped) return undefined;
      log.error({ err, event: this.event.name }, 'The reschedule method of a scheduled event failed');
      this.state = countFailure(this.state);
      alerts.consider(this.event, { error: `reschedule: ${toError(err).message}`, output: '' });
      return RESCHEDULE_RETRY_MS;
    } finally {
      await ledger.save();
    }
  }
}
