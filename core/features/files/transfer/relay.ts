import type { Readable, Writable } from 'node:stream';

/** Sees bytes before they are passed on. While its promise is open they wait, and a rejection ends the run. */
export type Tap = (bytes: Buffer) => Promise<void> | undefined;

// lrzsz writes 4 KiB at a time, and a packet costs much the same whatever it holds.
const GATHER_BYTES = 64 * 1024;
const GATHER_MS = 1;

/** Like `pipe`, but in large pieces and through a tap, and it ends neither side. Returns how to stop it. */
export function relay(
  from: Readable,
  to: Writable,
  tap: Tap | undefined,
  fail: (error: Error) => void,
): () => void {
  const gathered: Buffer[] = [];
  let length = 0;
  let timer: NodeJS.Timeout | undefined;
  let [isTapping, isStopped] = [false, false];

  const regulate = (): void => {
    if (isStopped) return;
    if (isTapping || (to.writable && to.writableNeedDrain)) from.pause();
    else from.resume();
  };
  const flush = (): void => {
    clearTimeout(timer);
    if (length > 0 && to.writable) to.write(gathered.length > 1 ? Buffer.concat(gathered) : gathered[0]);
    [gathered.length, length, timer] = [0, 0, undefined];
    regulate();
  };
  const pass = (bytes: Buffer): void => {
    if (isStopped) return;
    gathered.push(bytes);
    length += bytes.length;
    if (length >= GATHER_BYTES) flush();
    else timer ??= setTimeout(flush, GATHER_MS);
  };
  const take = (bytes: Buffer): void => {
    const waiting = tap?.(bytes);
    if (!waiting) return pass(bytes);
    isTapping = true;
    regulate();
    waiting.then(() => {
      isTapping = false;
      pass(bytes);
      regulate();
    }, fail);
  };

  from.on('data', take);
  to.on('drain', regulate);
  return () => {
    isStopped = true;
    flush();
    from.off('data', take);
    to.off('drain', regulate);
  };
}
