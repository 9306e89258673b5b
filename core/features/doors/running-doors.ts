import type { FeatureContext } from '../../engine/feature/context.ts';

interface Stay {
  readonly door: string;
  readonly node: number;
  readonly ended: Promise<unknown>;
}

/** Who is in which door on one board. A stay lasts until the door's processes are gone, also after a hang-up. */
export class RunningDoors {
  readonly #stays = new Set<Stay>();

  /** Resolves with `full`, and does not call `run`, if `nodeMax` other nodes are in the door. 0 is no limit. */
  async admit<T>(door: string, nodeMax: number, node: number, run: () => Promise<T>): Promise<T | 'full'> {
    const stays = [...this.#stays];
    const otherNodes = new Set(
      stays.flatMap((stay) => (stay.door === door && stay.node !== node ? stay.node : [])),
    );
    if (nodeMax > 0 && otherNodes.size >= nodeMax) return 'full';
    // The node's last caller may have left a door that is still saving, with its drop file in the same place.
    const ended = Promise.allSettled(stays.flatMap((stay) => (stay.node === node ? stay.ended : []))).then(
      run,
    );
    const stay = { door, node, ended };
    this.#stays.add(stay);
    return ended.finally(() => this.#stays.delete(stay));
  }

  /** Resolves when the doors that are running now have ended. */
  async ended(): Promise<void> {
    await Promise.allSettled([...this.#stays].map(({ ended }) => ended));
  }
}

export interface Doors {
  readonly context: FeatureContext;
  readonly running: RunningDoors;
}
