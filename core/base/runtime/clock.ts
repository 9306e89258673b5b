export interface Timer {
  cancel(): void;
}

/** All time comes from a clock, so that tests can replace it. */
export interface Clock {
  /** Wall time, in milliseconds since the epoch. It can jump. */
  now(): number;
  /** Milliseconds that only move forward, for measuring durations. */
  elapsed(): number;
  /** Calls `action` once after `delayMs` of elapsed time, however long that is. */
  after(delayMs: number, action: () => void): Timer;
}

// Node fires a longer timeout at once.
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: (): number => Date.now(),
  elapsed: (): number => performance.now(),
  after(delayMs: number, action: () => void): Timer {
    let timeout: NodeJS.Timeout;
    const wait = (remainingMs: number): void => {
      timeout =
        remainingMs > MAX_TIMEOUT_MS
          ? setTimeout(wait, MAX_TIMEOUT_MS, remainingMs - MAX_TIMEOUT_MS)
          : setTimeout(action, remainingMs);
    };
    wait(Math.max(0, delayMs));
    return { cancel: (): void => clearTimeout(timeout) };
  },
};

/** Waits for `work`, but no longer than `ms`. True if it ended in time, in whatever way. */
export function endsWithin(clock: Clock, ms: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = clock.after(ms, () => resolve(false));
    const ended = (): void => {
      timer.cancel();
      resolve(true);
    };
    work.then(ended, ended);
  });
}
