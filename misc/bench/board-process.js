// The board under test, seen from outside: through its port and Linux's /proc.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { PATIENCE_MS } from './caller.js';

const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});

async function tryToConnect({ host, port }) {
  const socket = connect({ host, port }).on('error', () => {});
  return once(socket, 'connect').then(
    () => socket,
    () => undefined,
  );
}

export class BoardProcess {
  #child;

  constructor(pid, child) {
    this.pid = pid;
    this.#child = child;
  }

  /** The board has `listeningMs` and `answeringMs`: the times until it took a call, and until it first wrote. */
  static async launch([program, ...args], where) {
    const early = await tryToConnect(where);
    if (early) throw new Error(`Something already listens on port ${where.port}`);
    const launchedAt = performance.now();
    const child = spawn(program, args, { stdio: 'ignore' });
    children.add(child);
    let socket;
    while (!socket) {
      if (child.exitCode !== null || performance.now() - launchedAt > PATIENCE_MS)
        throw new Error(`The board did not start: ${program} ${args.join(' ')}`);
      await sleep(5);
      socket = await tryToConnect(where);
    }
    const listeningMs = performance.now() - launchedAt;
    await once(socket, 'data', { signal: AbortSignal.timeout(PATIENCE_MS) });
    socket.destroy();
    return Object.assign(new BoardProcess(child.pid, child), {
      listeningMs,
      answeringMs: performance.now() - launchedAt,
    });
  }

  /** Of all its threads. proc(5): utime and stime, in ticks of 10 ms. */
  get cpuMs() {
    const fields = readFileSync(`/proc/${this.pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) * 10;
  }

  get memoryMiB() {
    return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${this.pid}/status`, 'utf8'))[1]) / 1024;
  }

  get openFiles() {
    return readdirSync(`/proc/${this.pid}/fd`).length;
  }

  /** A board that was running before the benchmark is left running. */
  async stop() {
    const child = this.#child;
    if (!children.delete(child) || child.exitCode !== null || child.signalCode !== null) return;
    child.kill('SIGKILL');
    await once(child, 'exit');
  }
}
