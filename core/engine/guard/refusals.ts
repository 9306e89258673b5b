import type { Clock, Timer } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';

/** What a caller is told, by the name that the log counts it under. */
export const REFUSALS = {
  denied: 'This board takes no calls from your address.',
  banned: 'Your address is banned from this board.',
  tooMany: 'There are too many calls from your address.',
  tooFast: 'Your address is calling too often. Please wait a minute.',
  full: 'All nodes are busy. Please call again later.',
  flood: 'The board is busy. Please call again later.',
  tooSlow: 'You took too long to log in. Goodbye.',
  hashingBusy: 'The board is busy. Please try again.',
  badProxyHeader: 'This port expects a PROXY protocol header from your address.',
} as const;

export type Refusal = keyof typeof REFUSALS;

const PERIOD_MS = 60_000;
const NAMED_ADDRESSES = 10;

/** Logs the first refusal at once, and the rest as one line a minute, however many there are. */
export class RefusalLog {
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #counts = new Map<Refusal, number>();
  readonly #addresses = new Set<string>();
  #timer: Timer | undefined;
  #isClosed = false;

  constructor(clock: Clock, log: Log) {
    this.#clock = clock;
    this.#log = log;
  }

  note(refusal: Refusal, address: string): void {
    this.#counts.set(refusal, (this.#counts.get(refusal) ?? 0) + 1);
    if (this.#addresses.size < NAMED_ADDRESSES) this.#addresses.add(address);
    if (!this.#timer && !this.#isClosed) this.#report();
  }

  close(): void {
    this.#isClosed = true;
    this.#timer?.cancel();
    this.#write();
  }

  #report(): void {
    this.#timer = this.#write() ? this.#clock.after(PERIOD_MS, () => this.#report()) : undefined;
  }

  #write(): boolean {
    if (this.#counts.size === 0) return false;
    const fields = { refused: Object.fromEntries(this.#counts), addresses: [...this.#addresses] };
    this.#log.warn(fields, 'Turned callers away');
    this.#counts.clear();
    this.#addresses.clear();
    return true;
  }
}
