// Long work is written as a generator that yields now and then, so that other callers get their turn.
import { setImmediate as nextTurn } from 'node:timers/promises';

export type Steps<Result = void> = Generator<void, Result, void>;

/** In characters handled. It takes a few milliseconds even before V8 has optimized the code. */
export const STEP_SIZE = 8192;

/** Counts work, not time, so that a small job never pauses however busy the machine is. */
export class Pace {
  #done = 0;

  /** Notes some work, and says whether it is time to yield. */
  isDueAfter(characters: number): boolean {
    this.#done += characters;
    if (this.#done < STEP_SIZE) return false;
    this.#done = 0;
    return true;
  }
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Takes the first step now, and one more in each turn of the event loop. */
export async function inTurns<Result>(steps: Steps<Result>): Promise<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await nextTurn();
  }
}
