import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';

/** Every byte value after every other, so CR NUL, IAC IAC and runs of ZDLE are all in it. */
export const ALL_BYTES = Buffer.from(
  Array.from({ length: 2 * 65536 }, (_, at) => (at % 2 ? at >> 1 : at >> 9) & 255),
);

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
export const sha256Of = (path) => sha256(readFileSync(path));

/** The caller's `sz` or `rz`. */
export function startProgram([command, ...args], cwd) {
  const child = spawn(command, args, { cwd, stdio: ['pipe', 'pipe', 'ignore'] });
  child.stdin.on('error', () => {});
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}
