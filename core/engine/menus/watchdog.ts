import type { Timer } from '../../base/runtime/clock.ts';
import type { Visit } from './visit.ts';

const LOOK_EVERY_MS = 2000;
const MAX_SILENCE_MS = 30_000;

/**
 * Rescues a caller from a mod that takes no keys, as when it never calls back: soon if they press Escape,
 * and otherwise when it has drawn nothing for a while.
 */
export class Watchdog {
  readonly #visit: Visit;
  #timer: Timer | undefined;
  #deafSince: number | undefined;

  constructor(visit: Visit) {
    this.#visit = visit;
  }

  /** Watches until the mod is seen to listen. */
  watch(): void {
    this.#timer ??= this.#visit.session.services.clock.after(LOOK_EVERY_MS, () => this.#look());
  }

  stop(): void {
    this.#timer?.cancel();
  }

  #look(): void {
    const visit = this.#visit;
    const { line, services } = visit.session;
    const now = services.clock.elapsed();
    const wantsOut = this.#deafSince !== undefined && line.input.holds('escape');
    const isDeaf = visit.keys.isDeaf && !visit.hasTimers && visit.front === visit && !line.isLent;
    this.#timer = undefined;
    this.#deafSince = isDeaf ? Math.max(this.#deafSince ?? now, line.lastOutputAt) : undefined;
    if (this.#deafSince === undefined) return;
    if (!wantsOut && now - this.#deafSince < MAX_SILENCE_MS) return this.watch();
    line.input.discard();
    visit.stack.fail(
      visit,
      new Error('The mod takes no keys and does not move on. Does it always call back?'),
    );
  }
}
