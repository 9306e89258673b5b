import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../../base/runtime/clock.ts';
import { MINUTE } from '../../base/runtime/durations.ts';
import type { Log } from '../../base/runtime/log.ts';
import { describeAction, nextDelay, type ServicePlan } from '../plan.ts';
import { isoTime, type ServiceStatus } from '../status.ts';
import type { Commands } from './commands.ts';
import { Output } from './output.ts';

export interface ServiceParts {
  readonly clock: Clock;
  readonly log: Log;
  readonly commands: Commands;
  readonly onChange: (name: string) => void;
}

/** A service that stayed up this long starts again from the shortest delay. */
const STEADY_MS = MINUTE;

class Service {
  plan: ServicePlan;
  /** Resolves when its processes are gone for good. */
  ended: Promise<void> = Promise.resolve();
  readonly #parts: ServiceParts;
  readonly #stopper = new AbortController();
  #output = new Output();
  #up: { pid: number; since: number } | undefined;
  #restartAt: number | null = null;
  #restarts = 0;
  #error: string | null = null;

  constructor(plan: ServicePlan, parts: ServiceParts) {
    this.plan = plan;
    this.#parts = parts;
  }

  get status(): ServiceStatus {
    return {
      name: this.plan.name,
      action: describeAction(this.plan.command),
      status: this.#up ? 'running' : this.#restartAt === null ? 'stopped' : 'restarting',
      pid: this.#up?.pid ?? null,
      since: isoTime(this.#up?.since ?? null),
      next: isoTime(this.#restartAt),
      restarts: this.#restarts,
      error: this.#error,
      output: this.#output.text,
    };
  }

  start(after: Promise<unknown>): void {
    this.ended = after.then(() => this.#keepUp());
  }

  stop(): void {
    this.#stopper.abort();
  }

  async #keepUp(): Promise<void> {
    const { clock, log, commands, onChange } = this.#parts;
    const { signal } = this.#stopper;
    const { name, command } = this.plan;
    const onSpawn = (pid: number): void => {
      this.#up = { pid, since: clock.now() };
      log.info({ service: name, servicePid: pid }, 'Service started');
      onChange(name);
    };
    for (let delayMs = 0; !signal.aborted; this.#restartAt = null) {
      const began = clock.elapsed();
      if (delayMs > 0) this.#restarts++;
      this.#output = new Output();
      const fault = await commands.run(command, {
        name: `service "${name}"`,
        leavesNothing: true,
        signal,
        output: this.#output,
        onSpawn,
      });
      this.#up = undefined;
      if (signal.aborted) break;
      this.#error = fault ?? 'Exit status 0';
      delayMs = nextDelay(this.plan.backoff, clock.elapsed() - began >= STEADY_MS ? 0 : delayMs);
      this.#restartAt = clock.now() + delayMs;
      log.warn({ service: name, error: this.#error, delayMs }, 'Service ended, and will be started again');
      const rest = this.#rest(delayMs);
      onChange(name);
      await rest;
    }
    onChange(name);
  }

  #rest(ms: number): Promise<void> {
    const { signal } = this.#stopper;
    return new Promise((resolve) => {
      const wake = (): void => {
        timer.cancel();
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const timer = this.#parts.clock.after(ms, wake);
      signal.addEventListener('abort', wake);
    });
  }
}

/** Keeps long-running commands up. */
export class Services {
  readonly #parts: ServiceParts;
  #current = new Map<string, Service>();
  /** A service's new command starts only when the old ones have gone, since it may want their port. */
  #retired: Promise<unknown> = Promise.resolve();
  #started = false;

  constructor(parts: ServiceParts) {
    this.#parts = parts;
  }

  list(): ServiceStatus[] {
    return [...this.#current.values()].map((service) => service.status);
  }

  apply(plans: readonly ServicePlan[]): void {
    const before = this.#current;
    const added: Service[] = [];
    this.#current = new Map();
    for (const plan of plans) {
      const kept = before.get(plan.name);
      const service =
        kept && isDeepStrictEqual(kept.plan.command, plan.command) ? kept : new Service(plan, this.#parts);
      if (service === kept) before.delete(plan.name);
      else added.push(service);
      service.plan = plan;
      this.#current.set(plan.name, service);
    }
    this.#retire([...before.values()]);
    if (this.#started) for (const service of added) service.start(this.#retired);
  }

  start(): void {
    this.#started = true;
    for (const service of this.#current.values()) service.start(this.#retired);
  }

  async stop(): Promise<void> {
    this.#started = false;
    this.#retire([...this.#current.values()]);
    await this.#retired;
  }

  #retire(services: readonly Service[]): void {
    for (const service of services) service.stop();
    this.#retired = Promise.all([this.#retired, ...services.map(({ ended }) => ended)]).then(() => {});
  }
}
