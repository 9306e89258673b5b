const USUAL_SPACING = 8;

/** The columns, or the rows, at which a tab stops. They count from 1. */
export class TabStops {
  /** Whether there is a stop at every eighth place, where `#changes` does not say otherwise. */
  #hasUsual: boolean;
  #changes: Map<number, boolean> | undefined;

  constructor(hasUsual: boolean) {
    this.#hasUsual = hasUsual;
  }

  set(place: number, isStop: boolean): void {
    this.#changes ??= new Map();
    this.#changes.set(place, isStop);
  }

  clear(): void {
    [this.#hasUsual, this.#changes] = [false, undefined];
  }

  /** The stop that is `count` stops from `from` on the way to `end`, if there are so many. */
  find(from: number, end: number, count: number): number | undefined {
    const step = Math.sign(end - from);
    let left = count;
    for (let place = from; place !== end; ) {
      place += step;
      const isStop = this.#changes?.get(place) ?? (this.#hasUsual && place % USUAL_SPACING === 1);
      if (isStop && --left === 0) return place;
    }
    return undefined;
  }
}
