// What every login server shares: its port, and the callers it has not handed over yet.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Clock } from '../runtime/clock.ts';
import { errorCode, SysopError, toError } from '../runtime/errors.ts';
import type { Log } from '../runtime/log.ts';

export interface LoginServer {
  readonly name: string;
  readonly address: string;
  readonly port: number;
  /** Stops listening and drops callers who are still negotiating. The others belong to their sessions. */
  close(): Promise<void>;
}

export interface LoginServerOptions {
  /** Every interface when left out. */
  readonly address?: string;
  /** 0 takes any free port. */
  readonly port: number;
  readonly clock: Clock;
  readonly log: Log;
}

/** One TCP connection that a server has accepted. */
export interface Call {
  readonly socket: Socket;
  readonly remoteAddress: string;
  readonly server: LoginServerOptions;
  /** Runs `start`, which gives the caller to a session, unless the line has been dropped. */
  handOver(start: () => void): void;
}

/** The system lowers this to its own limit (`net.core.somaxconn` on Linux). */
const BACKLOG = 16_384;
const KEEP_ALIVE_DELAY_MS = 60_000;

const NOT_THIS_MACHINE =
  "that is not an address of this machine. Correct the server's address, or leave it out";
const LISTEN_FAULTS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use. Stop the program that holds it, or choose another port',
  EACCES: 'this user may not open that port. Choose one above 1023, or grant CAP_NET_BIND_SERVICE',
  ERR_SOCKET_BAD_PORT: 'that is not a port. Choose a whole number from 1 to 65535',
  EADDRNOTAVAIL: NOT_THIS_MACHINE,
  EAFNOSUPPORT: NOT_THIS_MACHINE,
  ENOTFOUND: NOT_THIS_MACHINE,
  EAI_AGAIN: NOT_THIS_MACHINE,
};

function cannotListen(name: string, { address, port }: LoginServerOptions, error: unknown): SysopError {
  const cause = LISTEN_FAULTS[errorCode(error) ?? ''] ?? toError(error).message;
  return new SysopError(
    `The ${name} server cannot listen on ${address || 'all interfaces'}, port ${port}: ${cause}.`,
  );
}

/** A reset is an ordinary hang-up, and `close` follows it. */
const ignoreReset = (): void => {};

export async function listenForCalls(
  name: string,
  options: LoginServerOptions,
  answer: (call: Call) => void,
): Promise<LoginServer> {
  const negotiating = new Set<Socket>();
  function forget(this: Socket): void {
    negotiating.delete(this);
  }
  function handOver(this: Call, start: () => void): void {
    if (!negotiating.delete(this.socket) || this.socket.destroyed) return;
    this.socket.off('close', forget);
    contain(this, start);
  }
  function accept(socket: Socket): void {
    socket.on('error', ignoreReset);
    const remoteAddress = socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, '');
    // A socket that was reset while it waited in the backlog has no address.
    if (!remoteAddress) {
      socket.destroy();
      return;
    }
    negotiating.add(socket.on('close', forget));
    const call: Call = { socket, remoteAddress, server: options, handOver };
    contain(call, () => answer(call));
  }

  const server = createServer(
    { noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_DELAY_MS },
    accept,
  );
  try {
    server.listen({ host: options.address || undefined, port: options.port, backlog: BACKLOG });
    await once(server, 'listening');
  } catch (error) {
    throw cannotListen(name, options, error);
  }
  server.on('error', (err) => options.log.error({ err }, `The ${name} server could not accept a caller`));

  const { address, port } = server.address() as AddressInfo;
  return {
    name,
    address,
    port,
    async close(): Promise<void> {
      // The port is free at once. The callback would wait for every session.
      server.close();
      const closing = [...negotiating].map(
        (socket) => new Promise((done) => socket.destroy().on('close', done)),
      );
      await Promise.all(closing);
    },
  };
}

/** Ends one call for a fault on our side, and leaves the others alone. */
export function dropAfterFault({ socket, remoteAddress, server }: Call, err: unknown): void {
  server.log.error({ err: toError(err), remoteAddress }, 'Dropped a caller after an error');
  socket.destroy();
}

export function contain(call: Call, action: () => void): void {
  try {
    action();
  } catch (error) {
    dropAfterFault(call, error);
  }
}

/** Long enough to send a last screen down a slow line. */
const CUT_OFF_MS = 3000;

/** Cuts the line shortly, unless it has closed by then. */
export function cutOffSoon({ socket, server }: Call): void {
  if (socket.destroyed) return;
  const timer = server.clock.after(CUT_OFF_MS, () => socket.destroy());
  socket.on('close', () => timer.cancel());
}
