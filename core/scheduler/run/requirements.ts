import { SECOND } from '../../base/runtime/durations.ts';
import type { EventPlan } from '../plan.ts';
import { timeAfter } from '../when/cadence.ts';
import type { Runner } from './runner.ts';

const CHECK_TIMEOUT_MS = 30 * SECOND;
const MAX_RECHECK_MS = 30 * SECOND;

/** How long a waiting event leaves between checks: its own period, if that is short. */
export function recheckDelay({ cadence, zone }: EventPlan, now: number): number {
  const next = timeAfter(cadence, zone, now) ?? Number.POSITIVE_INFINITY;
  return Math.min(cadence.ms === 0 ? SECOND : next - now, MAX_RECHECK_MS);
}

/** Runs the commands that events require. Events that ask at the same time share one check. */
export class Requirements {
  readonly #runner: Runner;
  readonly #checking = new Map<string, Promise<boolean>>();

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  /** The name of the first requirement that fails. */
  async firstUnmet(event: EventPlan): Promise<string | undefined> {
    for (const { name, command } of event.requirements) {
      let check = this.#checking.get(name);
      if (!check) {
        check = this.#runner.check(command, CHECK_TIMEOUT_MS).finally(() => this.#checking.delete(name));
        this.#checking.set(name, check);
      }
      if (!(await check)) return name;
    }
    return undefined;
  }
}
