import { writableCopy } from '../../base/config/writable-copy.ts';
import { type Clock, endsWithin, systemClock } from '../../base/runtime/clock.ts';
import { HOUR, SECOND } from '../../base/runtime/durations.ts';
import { toError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { isFailure, type RunRecord, type RunResult } from '../event-state.ts';
import type { Command, EventPlan, Method } from '../plan.ts';
import type { Ledger } from '../store/ledger.ts';
import { parseInstant } from '../when/start.ts';
import type { Commands } from './commands.ts';
import { MethodCall } from './method-call.ts';
import { callMethod, type ResolveMethod } from './methods.ts';
import { Output, plainLines } from './output.ts';

export interface RunnerParts {
  readonly clock: Clock;
  readonly log: Log;
  readonly ledger: Ledger;
  readonly commands: Commands;
  readonly resolveMethod: ResolveMethod;
}

interface Outcome {
  readonly result: RunResult;
  readonly error?: Error;
  /** What a method returned. */
  readonly value?: unknown;
}

// How long an aborted method has to wind up before it is given up on.
const AFTER_TIMEOUT_MS = SECOND;
const AFTER_STOP_MS = 3 * SECOND;
const MAX_ERROR_LENGTH = 1000;

const timedOut = (signal: AbortSignal): boolean => (signal.reason as Error).name === 'TimeoutError';

function cutOutcome(signal: AbortSignal): Outcome {
  return timedOut(signal) ? { result: 'timeout', error: toError(signal.reason) } : { result: 'stopped' };
}

function timeOf(value: unknown, event: EventPlan): number | null {
  if (value === undefined || value === null || value === false) return null;
  const isTime = typeof value === 'number' || (typeof value === 'object' && !Array.isArray(value));
  const time =
    typeof value === 'string' ? parseInstant(value, event.zone) : isTime ? Number(value) : Number.NaN;
  if (!Number.isNaN(new Date(time).getTime())) return Math.round(time);
  throw new Error('it must return a Date, milliseconds since 1970, ISO 8601 text, or nothing');
}

/** Carries out actions, and cuts them off at their timeout or at a stop. */
export class Runner {
  readonly #parts: RunnerParts;
  readonly #active = new Set<AbortController>();
  #stopped = false;

  constructor(parts: RunnerParts) {
    this.#parts = parts;
  }

  /** Gives `run` with its result. Never rejects. */
  async perform(event: EventPlan, run: RunRecord, last: RunRecord | null): Promise<RunRecord> {
    const { clock } = this.#parts;
    const log = this.#parts.log.child({ event: event.name });
    const { action } = event;
    const output = new Output();
    const began = clock.elapsed();
    const { result, error, value } = await this.#limited(event.timeoutMs, (signal) =>
      action.kind === 'method'
        ? this.#call(action, event, run, last, signal, log)
        : this.#execute(action, run, output, signal),
    );
    if (typeof value === 'string') output.add(value);
    const durationMs = Math.round(clock.elapsed() - began);
    const message = error && plainLines(String(error.message).slice(0, MAX_ERROR_LENGTH));
    const fields = { trigger: run.trigger, attempt: run.attempt, durationMs, result };
    const cause = action.kind === 'method' ? { err: error } : { error: message };
    if (isFailure(result)) log.warn({ ...fields, ...cause }, 'Scheduled event failed');
    else log.debug(fields, 'Scheduled event ran');
    return { ...run, result, durationMs, error: message ?? null, output: output.text };
  }

  /** The next time by the event's `reschedule`, or null for none. Throws if it gives no answer. */
  async askNextTime(event: EventPlan, method: Method): Promise<number | null> {
    const { ledger, clock } = this.#parts;
    const log = this.#parts.log.child({ event: event.name });
    const { last } = ledger.get(event.name);
    const run = last ?? { dueAt: clock.now(), attempt: 1, trigger: 'schedule' };
    const { result, error, value } = await this.#limited(event.timeoutMs ?? HOUR, (signal) =>
      this.#call(method, event, run, last, signal, log),
    );
    if (result !== 'ok') throw error ?? new Error('the scheduler stopped');
    return timeOf(value, event);
  }

  /** Whether a requirement's command succeeds within `timeoutMs`. */
  async check(command: Command, timeoutMs: number): Promise<boolean> {
    const { result } = await this.#limited(timeoutMs, async (signal) => {
      const fault = await this.#parts.commands.run(command, {
        name: 'requirement',
        signal,
        output: new Output(),
      });
      return { result: fault ? 'failed' : 'ok' };
    });
    return result === 'ok';
  }

  stop(): void {
    this.#stopped = true;
    for (const each of this.#active) each.abort(new DOMException('The scheduler is stopping', 'AbortError'));
  }

  async #limited(
    timeoutMs: number | undefined,
    work: (signal: AbortSignal) => Promise<Outcome>,
  ): Promise<Outcome> {
    if (this.#stopped) return { result: 'stopped' };
    const controller = new AbortController();
    const expire = (ms: number): void =>
      controller.abort(new DOMException(`Timed out after ${ms / SECOND} s`, 'TimeoutError'));
    const timer =
      timeoutMs === undefined ? undefined : this.#parts.clock.after(timeoutMs, () => expire(timeoutMs));
    this.#active.add(controller);
    try {
      return await work(controller.signal);
    } catch (error) {
      return { result: 'failed', error: toError(error) };
    } finally {
      timer?.cancel();
      this.#active.delete(controller);
    }
  }

  async #execute(command: Command, run: RunRecord, output: Output, signal: AbortSignal): Promise<Outcome> {
    const env = {
      LIGHTBAR_EVENT: run.event,
      LIGHTBAR_DUE_AT: new Date(run.dueAt).toISOString(),
      LIGHTBAR_ATTEMPT: String(run.attempt),
    };
    const fault = await this.#parts.commands.run(command, {
      name: `event "${run.event}"`,
      signal,
      output,
      env,
    });
    if (!fault) return { result: 'ok' };
    return signal.aborted ? cutOutcome(signal) : { result: 'failed', error: new Error(fault) };
  }

  async #call(
    method: Method,
    event: EventPlan,
    run: Pick<RunRecord, 'dueAt' | 'attempt' | 'trigger'>,
    last: RunRecord | null,
    signal: AbortSignal,
    log: Log,
  ): Promise<Outcome> {
    const { ledger, resolveMethod, clock } = this.#parts;
    const call = new MethodCall({ event, run, last, signal, ledger, log });
    const returned = resolveMethod(method.path, method.name).then((found) => {
      signal.throwIfAborted();
      return callMethod(found, writableCopy(event.args), (base) => call.contextOn(base));
    });
    const outcome = await new Promise<Outcome>((resolve) => {
      returned.then(
        (value) => {
          const cutShort = signal.aborted && (call.sawSignal || timedOut(signal));
          resolve(cutShort ? cutOutcome(signal) : { result: 'ok', value });
        },
        (error: unknown) =>
          resolve(signal.aborted ? cutOutcome(signal) : { result: 'failed', error: toError(error) }),
      );
      signal.addEventListener('abort', async () => {
        // A stop must end in real time, even if the scheduler's clock stands still.
        if (timedOut(signal)) await endsWithin(clock, AFTER_TIMEOUT_MS, returned);
        else await endsWithin(systemClock, AFTER_STOP_MS, returned);
        resolve(cutOutcome(signal));
      });
    });
    call.end();
    return outcome;
  }
}
