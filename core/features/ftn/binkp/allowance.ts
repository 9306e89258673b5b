// How much a session may bring.

import type { Clock } from '../../../base/runtime/clock.ts';
import { DAY } from '../../../base/runtime/durations.ts';
import type { Limits } from './limits.ts';

/** Counts a file in, or says why it is not taken. */
export type Allowance = (size: number) => string | undefined;

/** What even an empty file takes of a disk. */
const BLOCK_BYTES = 4096;

export function nodeAllowance(limits: Limits): Allowance {
  let files = 0;
  return (size: number): string | undefined => {
    if (size > limits.fileBytes) return `it is over ${limits.fileBytes} bytes`;
    return ++files > limits.files ? `a session may bring ${limits.files} files` : undefined;
  };
}

/** All strangers share one day's worth, since a stranger can call again under any name. */
export class StrangerBudget {
  readonly #limits: Limits;
  readonly #clock: Clock;
  #dayEndsAt = Number.NEGATIVE_INFINITY;
  #spent = 0;

  constructor(limits: Limits, clock: Clock) {
    this.#limits = limits;
    this.#clock = clock;
  }

  forSession(): Allowance {
    const { strangerFiles, strangerBytes } = this.#limits;
    let [files, bytes] = [0, 0];
    return (size: number): string | undefined => {
      if (files >= strangerFiles) return `a session without a password may bring ${strangerFiles} files`;
      if (bytes + size > strangerBytes)
        return `a session without a password may bring ${strangerBytes} bytes`;
      if (!this.#spend(Math.max(size, BLOCK_BYTES)))
        return "callers without a password have used up the day's share";
      [files, bytes] = [files + 1, bytes + size];
      return undefined;
    };
  }

  #spend(bytes: number): boolean {
    const now = this.#clock.elapsed();
    if (now >= this.#dayEndsAt) [this.#dayEndsAt, this.#spent] = [now + DAY, 0];
    if (this.#spent + bytes > this.#limits.strangerBytesADay) return false;
    this.#spent += bytes;
    return true;
  }
}
