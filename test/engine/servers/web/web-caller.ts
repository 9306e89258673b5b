import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { startBoard, stillMenu } from '../../../support/board.ts';
import { Caller } from '../../../support/caller.ts';

export const LOOPBACK = { enabled: true, address: '127.0.0.1', port: 0 };

/** A board of one screen, with the web server on. */
export function startWebBoard(webSocket = {}, { config, ...rest } = {}) {
  return startBoard({
    menus: { hello: stillMenu('hello') },
    art: { hello: '░▒▓█ Hello' },
    config: { ...config, loginServers: { webSocket: { ws: LOOPBACK, ...webSocket } } },
    ...rest,
  });
}

export function openWebSocket(url, protocols = [], options = {}) {
  const socket = new WebSocket(url, protocols, options);
  socket.on('error', () => {});
  onTestFinished(() => socket.terminate());
  return socket;
}

// Each subprotocol's packing, as fTelnet does it.
const TEXT_ENCODINGS = { base64: 'base64', plain: 'latin1' };

/** The usual test caller, with its bytes carried in a WebSocket. */
export async function callOverWeb(url, protocols, { socketOptions, ...options } = {}) {
  const relay = createServer((line) => {
    const socket = openWebSocket(url, protocols, socketOptions);
    const encoding = () => TEXT_ENCODINGS[socket.protocol];
    caller.webSocket = socket;
    socket.on('open', () =>
      line.on('data', (bytes) => socket.send(encoding() ? bytes.toString(encoding()) : bytes)),
    );
    socket.on('message', (data, isBinary) => {
      caller.frameKinds.add(isBinary ? 'binary' : 'text');
      line.write(encoding() ? Buffer.from(data.toString(), encoding()) : data);
    });
    socket.on('close', () => line.end());
    line.on('error', () => {}).on('close', () => socket.terminate());
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close());
  const caller = Object.assign(new Caller(relay.address().port, options), { frameKinds: new Set() });
  return caller;
}

/** Calls as the page does. */
export function callAsPage({ webPort }, { token, ...options } = {}) {
  const protocols = ['lightbar', ...(token === undefined ? [] : [`token.${token}`])];
  return callOverWeb(`ws://127.0.0.1:${webPort}/`, protocols, { terminal: 'xterm', ...options });
}
