// Node takes these only on its command line, which is not ours to set. V8 reads them each time it needs them.
import { setFlagsFromString } from 'node:v8';

/**
 * Keeps the heap's young generation as small as it is. Left alone it grows to 48 MiB, a third of the process,
 * though what a board allocates for a key or a screen is dead within the same turn.
 */
export function keepYoungGenerationSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}

/** For code that runs once: optimizing it takes longer than it saves. */
export async function withoutOptimizing<T>(work: () => Promise<T>): Promise<T> {
  setFlagsFromString('--no-turbofan');
  try {
    return await work();
  } finally {
    setFlagsFromString('--turbofan');
  }
}
