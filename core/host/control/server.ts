import { setMaxListeners } from 'node:events';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { reasonOf } from '../../base/runtime/disk-faults.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import { noteHolder } from './claim.ts';
import { openConsole } from './console-session.ts';
import { handleRequest } from './dispatch.ts';
import type { Host } from './host.ts';
import { listenAt, spareSocketFolder, usualSocketFolder } from './socket-path.ts';
import { type Greeting, lineOf, MAX_REQUEST_BYTES, PATIENCE_MS, type Reply, readMessage } from './wire.ts';

export const MAX_CONNECTIONS = 64;

export interface ControlServer {
  /** Takes no more requests. Those in progress still get their replies. */
  close(): void;
  /** Settles when those have. */
  answered(): Promise<unknown>;
}

/** Undefined once a console has taken the socket over. */
async function replyTo(socket: Socket, host: Host): Promise<Reply | undefined> {
  const { clock, log } = host.board;
  const timer = clock.after(PATIENCE_MS, () => socket.destroy());
  const wanted = new AbortController();
  const giveUp = (): void => wanted.abort(new SysopError('The board stopped before the work was done.'));
  socket.once('close', giveUp);
  host.signal.addEventListener('abort', giveUp);
  let isTakenOver = false;
  try {
    const request = await readMessage(socket, MAX_REQUEST_BYTES).finally(() => timer.cancel());
    if (host.signal.aborted) throw new SysopError('The board is stopping. Try again.');
    const result = await handleRequest(host, request, {
      signal: wanted.signal,
      tell: (note) => void (socket.writable && socket.write(lineOf({ note }))),
      async show(screen): Promise<void> {
        await openConsole(socket, host.board, request, screen);
        isTakenOver = true;
      },
    });
    return isTakenOver ? undefined : { result };
  } catch (thrown) {
    // Work that is cut off fails in its own ways, as on a database that has closed.
    const err = wanted.signal.aborted && !(thrown instanceof SysopError) ? wanted.signal.reason : thrown;
    const error = reasonOf(err);
    if (!(err instanceof SysopError)) log.error({ err }, `A request on the control socket failed: ${error}`);
    return { error };
  } finally {
    host.signal.removeEventListener('abort', giveUp);
  }
}

async function serve(socket: Socket, host: Host): Promise<void> {
  const { isRunning, signal } = host;
  // A command that goes away is no concern of the board's, and one that stays must not keep a board alive.
  socket.on('error', () => {});
  if (isRunning) socket.unref();
  const greeting: Greeting = {
    pid: process.pid,
    longestRequest: MAX_REQUEST_BYTES,
    isCommand: !isRunning,
  };
  socket.write(lineOf(greeting));
  const reply = await replyTo(socket, host);
  if (!reply) return;
  const line = lineOf(reply);
  // Left for the system to close, which tells `lightbar stop` that the process is gone.
  if (isRunning && signal.aborted) socket.write(line);
  else socket.end(line, () => socket.destroy());
}

async function listenIn(folder: string, server: Server): Promise<void> {
  // The board's lock is held, so what lies here was left by a crash. A new folder is sure to be private.
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
  mkdirSync(folder, { mode: 0o700 });
  await listenAt(folder, server);
}

/** Answers commands for a board whose lock this process holds. A board that cannot have a socket runs without. */
export async function serveControl(host: Host): Promise<ControlServer> {
  const { setup, log } = host.board;
  const { paths } = setup.config;
  const serving = new Set<Promise<unknown>>();
  const answered = (): Promise<unknown> => Promise.allSettled(serving);
  // Each connection listens to it.
  setMaxListeners(0, host.signal);
  let fault: unknown;
  for (const folder of new Set([usualSocketFolder(paths.board), spareSocketFolder(paths.db)])) {
    const server = createServer((socket) => {
      const served: Promise<unknown> = serve(socket, host).finally(() => serving.delete(served));
      serving.add(served);
    });
    server.maxConnections = MAX_CONNECTIONS;
    try {
      const wasLeft = existsSync(folder);
      await listenIn(folder, server);
      if (wasLeft) log.warn({ folder }, 'Replaced the control socket of a board that did not stop cleanly');
      if (fault)
        log.warn({ err: fault, folder }, 'Put the control socket in paths.db, for want of its usual place');
      server.on('error', (err) => log.warn({ err }, 'The control socket could not take a connection'));
      return {
        answered,
        close(): void {
          server.close();
          try {
            rmSync(folder, { recursive: true, force: true });
          } catch (err) {
            log.warn({ err }, 'The control socket could not be removed. The next start does that');
          }
        },
      };
    } catch (error) {
      server.close();
      fault = error;
    }
  }
  log.error(`Commands cannot reach this board, as it has no control socket: ${reasonOf(fault)}`);
  if (!host.isRunning) return { answered, close: (): void => {} };
  noteHolder(paths.db, 'lightbar start', true);
  return { answered, close: (): void => noteHolder(paths.db) };
}
