// Node takes these on its command line, which is not ours to set. V8 reads each one again whenever it needs it.
import { setFlagsFromString } from 'node:v8';

const STARTING_MS = 1000;

/** V8 takes cached bytecode only under the flags that it was made with, so the build calls this too. */
export function tuneForStarting(): void {
  // Left alone, the young generation grows to 48 MiB, though what a key or a screen allocates dies at once.
  setFlagsFromString('--semi-space-growth-factor=1');
  // Code that runs once is done sooner than it can be optimized.
  setFlagsFromString('--no-turbofan');
}

export function tuneForRunningSoon(): void {
  setTimeout(() => {
    setFlagsFromString('--turbofan');
    // On a machine with memory to spare, V8 lets garbage grow to three times what is live.
    setFlagsFromString('--heap-growing-percent=25');
  }, STARTING_MS).unref();
}
