import { readFileSync } from 'node:fs';

/** A process that has ended is not, even if nobody has collected it, as happens in a container. */
export function isAlive(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}
