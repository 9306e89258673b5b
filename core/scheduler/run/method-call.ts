import type { Callback } from '../../base/runtime/callbacks.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { RunRecord } from '../event-state.ts';
import type { EventPlan } from '../plan.ts';
import { runOf } from '../status.ts';
import type { Ledger } from '../store/ledger.ts';
import type { EventContext } from './methods.ts';

const MAX_STATE_LENGTH = 64 * 1024;

export interface CallSetting {
  readonly event: EventPlan;
  readonly run: Pick<RunRecord, 'dueAt' | 'attempt' | 'trigger'>;
  readonly last: RunRecord | null;
  readonly signal: AbortSignal;
  readonly ledger: Ledger;
  readonly log: Log;
}

/** The context of one call of a method, and the state that it keeps. */
export class MethodCall {
  /** A method that never looked at its signal cannot have cut its work short. */
  sawSignal = false;
  readonly #setting: CallSetting;
  #context: EventContext | undefined;
  #over = false;

  constructor(setting: CallSetting) {
    this.#setting = setting;
  }

  contextOn(base: Callback<unknown>): EventContext {
    const { event, run, last, signal, ledger, log } = this.#setting;
    const members: Omit<EventContext, 'signal'> = {
      event: event.name,
      dueAt: new Date(run.dueAt),
      attempt: run.attempt,
      trigger: run.trigger,
      last: last && runOf(last),
      log,
      params: event.params,
      state: JSON.parse(ledger.get(event.name).data) as Record<string, unknown>,
      save: async (): Promise<void> => {
        if (this.#over) throw new Error(`This run of "${event.name}" is over, so its state is not stored`);
        this.#keepState();
        await ledger.commit();
      },
    };
    const get = (): AbortSignal => {
      this.sawSignal = true;
      return signal;
    };
    const context: object = Object.defineProperty(Object.assign(base, members), 'signal', {
      get,
      enumerable: true,
    });
    this.#context = context as EventContext;
    return this.#context;
  }

  /** Keeps the state for the last time. Throws if it cannot be kept. */
  end(): void {
    this.#over = true;
    this.#keepState();
  }

  #keepState(): void {
    if (!this.#context) return;
    const { ledger, event } = this.#setting;
    const data = JSON.stringify(this.#context.state) ?? '{}';
    if (data.length > MAX_STATE_LENGTH) {
      throw new Error(
        `context.state is longer than ${MAX_STATE_LENGTH} characters of JSON, and was not stored`,
      );
    }
    const state = ledger.get(event.name);
    if (data !== state.data) ledger.set(event.name, { ...state, data });
  }
}
