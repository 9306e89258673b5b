import type { Timer } from '../../base/runtime/clock.ts';

/** Where a connection comes from. */
export interface Origin {
  readonly address: string;
  /** The address is a proxy's word, so loopback there is not this machine. */
  readonly isProxied: boolean;
}

/** One connection that the guard has let in. Only the guard changes it. */
export interface Pass {
  readonly address: string;
  /** What its limits are counted by. */
  readonly source: string;
  readonly isExempt: boolean;
  stage: 'connecting' | 'on a node' | 'logged in';
  hangUp: (farewell: string) => void;
  loginTimer: Timer | undefined;
}

/** The passes that count towards the limits, by source. */
export class HeldPasses {
  readonly #bySource = new Map<string, Set<Pass>>();
  #size = 0;

  get size(): number {
    return this.#size;
  }

  all(): Pass[] {
    return [...this.#bySource.values()].flatMap((passes) => [...passes]);
  }

  /** Oldest first. */
  of(source: string): Pass[] {
    return [...(this.#bySource.get(source) ?? [])];
  }

  add(pass: Pass): void {
    this.#bySource.set(pass.source, (this.#bySource.get(pass.source) ?? new Set<Pass>()).add(pass));
    this.#size++;
  }

  delete(pass: Pass): void {
    const passes = this.#bySource.get(pass.source);
    if (!passes?.delete(pass)) return;
    if (passes.size === 0) this.#bySource.delete(pass.source);
    this.#size--;
  }

  /** The oldest pass that `counts` from the source that has most of them, if it has more than `share`. */
  greediest(share: number, counts: (pass: Pass) => boolean): Pass | undefined {
    let most: Pass[] = [];
    for (const passes of this.#bySource.values()) {
      if (passes.size <= Math.max(share, most.length)) continue;
      const counted = [...passes].filter(counts);
      if (counted.length > most.length) most = counted;
    }
    return most.length > share ? most[0] : undefined;
  }
}
