// Both ends of a call, for testing a login server without a board.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { FakeClock } from '../../../core/base/runtime/fake-clock.ts';
import { silentLog } from '../../../core/base/runtime/log.ts';

export const until = (condition) => vi.waitUntil(condition, { timeout: 15_000, interval: 2 });

/** Starts a server on loopback. `calls` gains a record of each connection that it hands over. */
export async function serve(start, options = {}) {
  const clock = new FakeClock();
  const log = { ...silentLog, warn: vi.fn(), error: vi.fn() };
  const calls = [];
  const onCall = (connection, account) => calls.push(record(connection, account));
  const server = await start({ address: '127.0.0.1', port: 0, clock, log, onCall, ...options });
  onTestFinished(() => server.close());
  const nextCall = () => until(() => calls.shift());
  return { server, port: server.port, clock, log, calls, nextCall };
}

function record(connection, account) {
  const call = { connection, account, input: '', sizes: [], drains: 0, closes: 0 };
  call.listen = () => {
    connection.listen({
      data(bytes) {
        call.input += bytes.toString('latin1');
      },
      resize: (size) => call.sizes.push(size),
      drain: () => call.drains++,
      close: () => call.closes++,
    });
    return call;
  };
  return call;
}

/** Collects what `stream` delivers in its `text`, a character for each byte. */
export function collect(stream) {
  stream.text = '';
  return stream.on('data', (bytes) => {
    stream.text += bytes.toString('latin1');
  });
}

export async function dial(port, options = {}) {
  const socket = collect(connect({ host: '127.0.0.1', port, noDelay: true, ...options }));
  socket.on('error', () => {});
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  return socket;
}

/** Writes until the line is full, and returns how many bytes that took. */
export async function fillLine(call) {
  const block = Buffer.alloc(8192, 'x');
  for (let sent = block.length; sent < 64e6; sent += block.length) {
    const drains = call.drains;
    if (call.connection.write(block)) continue;
    await new Promise((resolve) => setTimeout(resolve, 30));
    if (call.drains === drains) return sent;
  }
  throw new Error('write never asked to wait');
}

export function run(program, args, env = {}) {
  const child = spawn(program, args, {
    env: { PATH: process.env.PATH, LANG: 'C.UTF-8', TERM: 'xterm', ...env },
  });
  onTestFinished(() => child.kill('SIGKILL'));
  collect(child.stdout);
  collect(child.stderr);
  child.status = once(child, 'close').then(([code]) => code);
  return child;
}

/** Runs a shell command on a terminal of 100 by 40. */
export const runOnTerminal = (command) =>
  run('script', ['-qec', `stty cols 100 rows 40; ${command}`, '/dev/null']);
