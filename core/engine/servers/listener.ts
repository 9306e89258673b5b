// What every port shares: binding, PROXY headers, bans and limits, TLS, and the callers not handed over yet.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Clock } from '../../base/runtime/clock.ts';
import { errorCode, SysopError, toError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { isLoopback, withoutMapping } from '../guard/addresses.ts';
import type { Guard } from '../guard/guard.ts';
import type { Origin, Pass } from '../guard/pass.ts';
import { REFUSALS, type Refusal } from '../guard/refusals.ts';
import type { Connection } from '../session/connection.ts';
import type { CertificateFiles } from './certificate.ts';
import { readProxyHeader } from './proxy-header.ts';

export interface Listener {
  readonly name: string;
  readonly address: string;
  readonly port: number;
  /** Stops listening and drops callers who are still negotiating. The others belong to their sessions. */
  close(): Promise<void>;
}

export interface ListenerOptions {
  /** Every interface when left out. */
  readonly address?: string;
  /** 0 takes any free port. */
  readonly port: number;
  /** Turns TLS on. */
  readonly certificate?: CertificateFiles | undefined;
  readonly clock: Clock;
  readonly log: Log;
  /** Without it, everyone is let in. */
  readonly guard?: Guard;
  /** Whether a trusted proxy begins each connection with a PROXY header. */
  usesProxyProtocol?(): boolean;
}

/** How a server's protocol differs from plain text on a line. */
export interface Reception {
  /** What to send to a caller who is turned away. */
  wordRefusal?(text: string, refusal: Refusal): string | Buffer;
  /** The caller sends without waiting for a greeting, and may close its side before it has the answer. */
  readonly callerSpeaksFirst?: boolean;
  /** True of a peer that names its callers later. The server then asks for their passes itself. */
  isRelay?(address: string): boolean;
}

export interface AdmittedConnection extends Connection {
  readonly pass: Pass | undefined;
}

/** One TCP connection that a server has accepted. */
export interface Call {
  readonly socket: Socket;
  readonly remoteAddress: string;
  /** From this machine, and not through a proxy. */
  readonly isLocal: boolean;
  readonly pass: Pass | undefined;
  readonly server: ListenerOptions;
  /** Runs `start`, which gives the caller to a session, unless the line has been dropped. */
  handOver(start: () => void): void;
}

/** The system lowers this to its own limit (`net.core.somaxconn` on Linux). */
const BACKLOG = 16_384;
const KEEP_ALIVE_DELAY_MS = 60_000;
/** Refused callers who are given time to read why. Beyond these, the line is cut at once. */
const MAX_LINGERING = 64;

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

function cannotListen(name: string, { address, port }: ListenerOptions, error: unknown): SysopError {
  const cause = LISTEN_FAULTS[errorCode(error) ?? ''] ?? toError(error).message;
  return new SysopError(
    `The ${name} server cannot listen on ${address || 'all interfaces'}, port ${port}: ${cause}.`,
  );
}

/** A reset is an ordinary hang-up, and `close` follows it. */
const ignoreReset = (): void => {};

/** Asks the guard for a pass that lasts as long as the socket. */
export function requestPass(
  { guard }: ListenerOptions,
  socket: Socket,
  origin: Origin,
): Pass | Refusal | undefined {
  const pass = guard?.admit(origin, () => socket.destroy());
  if (typeof pass === 'object' && !pass.isExempt) socket.on('close', () => guard?.release(pass));
  return pass;
}

export async function openListener(
  name: string,
  options: ListenerOptions,
  answer: (call: Call) => void,
  { wordRefusal = (text: string): string => `${text}\r\n`, isRelay, callerSpeaksFirst }: Reception = {},
): Promise<Listener> {
  const { certificate, clock, log } = options;
  const beginTls = certificate && (await import('./certificate.ts')).prepareTls(certificate, clock, log);
  const negotiating = new Set<Socket>();
  let lingering = 0;
  function forget(this: Socket): void {
    negotiating.delete(this);
  }
  function handOver(this: Call, start: () => void): void {
    if (!negotiating.delete(this.socket) || this.socket.destroyed) return;
    this.socket.off('close', forget);
    contain(this, start);
  }
  function turnAway(socket: Socket, refusal: Refusal): void {
    // Saying it over TLS would cost the handshake that the refusal is there to save.
    if (beginTls) return void socket.destroy();
    // The system takes so short a text at once, so nothing waits for the caller.
    socket.write(wordRefusal(REFUSALS[refusal], refusal));
    if (!callerSpeaksFirst || lingering >= MAX_LINGERING) return void socket.destroy();
    // Closing on unread input sends a reset, which can cost the caller the text.
    lingering++;
    socket
      .on('close', () => lingering--)
      .end()
      .resume();
    cutOffSoon({ socket, server: options });
  }
  function secured(plain: Socket): Socket {
    if (!beginTls) return plain;
    const socket = beginTls(plain);
    negotiating.delete(plain);
    negotiating.add(socket.on('close', forget));
    return socket;
  }
  function receive(plain: Socket, origin: Origin): void {
    const { address: remoteAddress, isProxied } = origin;
    const pass = isRelay?.(remoteAddress) ? undefined : requestPass(options, plain, origin);
    if (typeof pass === 'string') return turnAway(plain, pass);
    const socket = secured(plain);
    const isLocal = !isProxied && isLoopback(remoteAddress);
    const call: Call = { socket, remoteAddress, isLocal, pass, server: options, handOver };
    contain(call, () => answer(call));
  }
  function accept(socket: Socket): void {
    socket.on('error', ignoreReset);
    const peer = withoutMapping(socket.remoteAddress ?? '');
    // A socket that was reset while it waited in the backlog has no address.
    if (!peer) {
      socket.destroy();
      return;
    }
    negotiating.add(socket.on('close', forget));
    if (!options.usesProxyProtocol?.() || !options.guard?.isTrustedProxy(peer))
      return receive(socket, { address: peer, isProxied: false });
    readProxyHeader(socket, options.clock, (header) => {
      if (header) return receive(socket, { address: header.address ?? peer, isProxied: true });
      options.guard?.noteRefusal('badProxyHeader', peer);
      turnAway(socket, 'badProxyHeader');
    });
  }

  const server = createServer(
    {
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: KEEP_ALIVE_DELAY_MS,
      allowHalfOpen: callerSpeaksFirst,
    },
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
export function cutOffSoon({ socket, server }: Pick<Call, 'socket' | 'server'>): void {
  if (socket.destroyed) return;
  const timer = server.clock.after(CUT_OFF_MS, () => socket.destroy());
  socket.on('close', () => timer.cancel());
}
