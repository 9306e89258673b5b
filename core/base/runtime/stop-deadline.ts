import { spawn } from 'node:child_process';

export const MAX_STOP_MS = 20_000;

/** It ends with its standard input, which the system closes when this process is gone. */
const WATCHER = `
  const [pid, ms] = process.argv.slice(1).map(Number);
  process.stdin.on('close', () => process.exit()).resume();
  setTimeout(() => {
    if (process.ppid === pid) {
      process.kill(pid, 'SIGKILL');
      require('fs').writeSync(2, 'The board had not stopped after ' + ms / 1000 + ' seconds, and was killed. A mod may be stuck.\\n');
    }
    process.exit();
  }, ms);`;

/**
 * Has this process killed unless it ends in time. Another process keeps the time, because a mod that loops, or
 * blocks a thread, holds up this one's timers and even `process.exit`. It is not run by `Programs`, which
 * stops with the board.
 */
export function setStopDeadline(ms: number = MAX_STOP_MS): void {
  try {
    spawn(process.execPath, ['-e', WATCHER, String(process.pid), String(ms)], {
      detached: true,
      windowsHide: true,
      stdio: ['pipe', 'ignore', 'inherit'],
      env: { ...process.env, NODE_OPTIONS: '' },
    })
      .on('error', () => {})
      .unref();
  } catch {
    // With no memory or processes to spare, the stop goes on without a deadline.
  }
}
