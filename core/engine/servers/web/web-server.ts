// One port for the browser terminal's page, its calls, other clients that speak telnet in a WebSocket, and routes.
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Timer } from '../../../base/runtime/clock.ts';
import { REFUSALS } from '../../guard/refusals.ts';
import {
  type AdmittedConnection,
  type Call,
  contain,
  type Listener,
  type ListenerOptions,
  openListener,
  requestPass,
} from '../listener.ts';
import { TelnetConnection } from '../telnet-connection.ts';
import { type CallerOrigin, forwardedOrigin } from './caller-origin.ts';
import { FrameStream, PACKINGS } from './frame-stream.ts';
import { isPagePath, PageFiles } from './page-files.ts';
import { pathOf, type Routes, refuse } from './routes.ts';
import { PageConnection, PageLine, WebConnection } from './web-connection.ts';

export interface WebCaller {
  /** The call comes from our own page, which shows UTF-8 and nothing else. */
  readonly isPage: boolean;
  /** What the caller's link carried, unchecked. */
  readonly token: string | undefined;
}

export interface WebServerOptions extends ListenerOptions {
  /** They answer whatever is not the browser terminal's. */
  readonly routes?: Routes;
  /** Whether to believe the forwarding headers of this peer. */
  isProxied(address: string): boolean;
  boardName(): string;
  onCall(connection: AdmittedConnection, caller: WebCaller): void;
}

type WebCall = CallerOrigin & Pick<Call, 'pass' | 'handOver'>;

const MAX_MESSAGE_BYTES = 64 * 1024;
/** Each keeps the whole packet that it came in until its message is complete. */
const MAX_FRAGMENTS = 64;
const MAX_HEADER_BYTES = 16 * 1024;
/** From connecting until the WebSocket is open or the file has been sent, the TLS handshake included. */
const REQUEST_TIME_LIMIT_MS = 30_000;

// The page names both as subprotocols: a browser can set no other header, and proxies log addresses.
const PAGE_PROTOCOL = 'lightbar';
const TOKEN_PREFIX = 'token.';

/** A browser hangs up unless one of its offers is taken, so an unknown one, such as VTX's `telnet`, will do. */
function chooseProtocol(offered: Set<string>): string | false {
  const known = [PAGE_PROTOCOL, ...PACKINGS.keys()].find((name) => offered.has(name));
  return known ?? [...offered].find((name) => !name.startsWith(TOKEN_PREFIX)) ?? false;
}

function tokenIn({ headers }: IncomingMessage): string | undefined {
  const offered = headers['sec-websocket-protocol']?.split(',').map((name) => name.trim());
  return offered?.find((name) => name.startsWith(TOKEN_PREFIX))?.slice(TOKEN_PREFIX.length);
}

const httpRefusal = (text: string): string =>
  `HTTP/1.1 429 Too Many Requests\r\nConnection: close\r\nContent-Type: text/plain\r\n\r\n${text}\n`;

/** The call of whoever sent the request, which behind a proxy is known only now. Text if they are turned away. */
function identify(outer: Call, request: IncomingMessage, options: WebServerOptions): WebCall | string {
  const direct = { remoteAddress: outer.remoteAddress, isSecure: options.certificate !== undefined };
  const origin = options.isProxied(outer.remoteAddress) ? forwardedOrigin(request.headers, direct) : direct;
  const pass =
    outer.pass ?? requestPass(options, outer.socket, { address: origin.remoteAddress, isProxied: true });
  return typeof pass === 'string'
    ? REFUSALS[pass]
    : { ...origin, pass, handOver: (start) => outer.handOver(start) };
}

function answer(
  { isSecure, ...known }: WebCall,
  webSocket: WebSocket,
  request: IncomingMessage,
  options: WebServerOptions,
): void {
  const stream: Duplex = new FrameStream(webSocket, options.clock);
  const call: Call = {
    // A connection uses only what every stream has.
    socket: stream as Socket,
    isLocal: false,
    server: options,
    ...known,
  };
  const caller = { isPage: webSocket.protocol === PAGE_PROTOCOL, token: tokenIn(request) };
  const onCall = (connection: AdmittedConnection): void => options.onCall(connection, caller);
  if (caller.isPage)
    new PageLine(call).handOver((inner) =>
      onCall(new PageConnection(inner, isSecure, request.headers.origin)),
    );
  else new TelnetConnection(call, (inner) => onCall(new WebConnection(inner, isSecure)));
}

export async function startWebServer(options: WebServerOptions): Promise<Listener> {
  const { certificate, clock, log } = options;
  const files = new PageFiles();
  const awaited = new WeakMap<Duplex, { readonly call: Call; readonly deadline: Timer }>();
  const webSockets = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    // `FrameStream` answers pings.
    autoPong: false,
    maxFragments: MAX_FRAGMENTS,
    maxPayload: MAX_MESSAGE_BYTES,
    handleProtocols: chooseProtocol,
  });

  // It never listens. It is given the sockets that `openListener` accepts.
  const http = createServer({ maxHeaderSize: MAX_HEADER_BYTES });
  http.maxRequestsPerSocket = 1;
  http.on('request', (request: IncomingMessage, response: ServerResponse) => {
    const waiting = awaited.get(request.socket);
    if (!waiting) return void request.socket.destroy();
    // One request is all that a connection gets, so a call cannot follow a download and share its standing.
    awaited.delete(request.socket);
    response.shouldKeepAlive = false;
    const caller = identify(waiting.call, request, options);
    if (typeof caller === 'string') return refuse(response, 429, caller);
    const path = pathOf(request);
    if (options.routes && !isPagePath(path)) {
      const { remoteAddress, isSecure } = caller;
      const keepOpen = (): void => {
        waiting.deadline.cancel();
        options.guard?.loggedIn(caller.pass, false);
      };
      return void options.routes.serve({ request, response, path, remoteAddress, isSecure, keepOpen });
    }
    files.serve(request, response, options.boardName()).catch((err: unknown) => {
      log.error({ err }, 'Could not serve a file of the browser terminal');
      if (!response.headersSent) refuse(response, 500, 'This file is missing from the installation.');
    });
  });
  http.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    const waiting = awaited.get(socket);
    if (!waiting) return void socket.destroy();
    const { call, deadline } = waiting;
    contain(call, () => {
      const caller = identify(call, request, options);
      if (typeof caller === 'string') return void socket.end(httpRefusal(caller), () => socket.destroy());
      webSockets.handleUpgrade(request, socket, head, (webSocket) => {
        deadline.cancel();
        answer(caller, webSocket, request, options);
      });
    });
  });

  const serve = (call: Call): void => {
    const { socket } = call;
    const hangUp = (): void => void socket.destroy();
    const deadline = clock.after(REQUEST_TIME_LIMIT_MS, hangUp);
    socket.on('error', hangUp).on('close', () => deadline.cancel());
    awaited.set(socket, { call, deadline });
    http.emit('connection', socket);
  };
  return openListener(certificate ? 'HTTPS' : 'HTTP', options, serve, {
    wordRefusal: httpRefusal,
    isRelay: (address) => options.isProxied(address),
  });
}
