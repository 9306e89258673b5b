import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { eventually } from './caller.ts';

/** The built command. `LIGHTBAR_DIST` names another build to test. */
export const LIGHTBAR = join(
  process.env.LIGHTBAR_DIST ?? resolve(import.meta.dirname, '../../dist'),
  'cli/main.js',
);

/** Starts a program, and kills it when the test ends. `out` and `err` grow as it writes. */
export function launch(command, args, { input, env, ...options } = {}) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...env } });
  const running = { child, out: '', err: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => {
    running.out += text;
  });
  child.stderr.setEncoding('utf8').on('data', (text) => {
    running.err += text;
  });
  child.stdin.on('error', () => {});
  if (input !== undefined) child.stdin.end(input);
  running.finished = once(child, 'close').then(([code]) => ({ code, out: running.out, err: running.err }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    if (child.exitCode === null && child.signalCode === null) await once(child, 'exit');
  });
  return running;
}

/** Runs `lightbar` to its end, giving `{code, out, err}`. */
export function lightbar(args, options = {}) {
  return launch(process.execPath, [LIGHTBAR, ...args], { input: '', ...options }).finished;
}

/** Runs `lightbar start` on a free telnet port, and waits until it is up. */
export async function startProcess(folder, args = [], options = {}) {
  const running = launch(
    process.execPath,
    [LIGHTBAR, 'start', '--board', folder, '--telnet-port', '0', ...args],
    options,
  );
  await eventually(() => expect(running.out + running.err).toContain('Ctrl-C'));
  const portAfter = (pattern) => Number(pattern.exec(running.out)?.[1]);
  return Object.assign(running, { port: portAfter(/telnet \S+ (\d+)/), sshPort: portAfter(/ssh -p (\d+)/) });
}
