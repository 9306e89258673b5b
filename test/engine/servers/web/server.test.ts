import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { connect } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { FakeClock } from '../../../../core/base/runtime/fake-clock.ts';
import { silentLog } from '../../../../core/base/runtime/log.ts';
import { forwardedOrigin } from '../../../../core/engine/servers/web/caller-origin.ts';
import { startWebServer } from '../../../../core/engine/servers/web/web-server.ts';
import { eventually } from '../../../support/caller.ts';
import { writeCertificate } from '../../../support/certificate.ts';
import { needPrograms } from '../../../support/programs.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { callAsPage, callOverWeb, LOOPBACK, openWebSocket, startWebBoard } from './web-caller.ts';

const onlyLine = ({ board }) => board.nodes.all()[0].connection;
const isEmptied = ({ board }) => eventually(() => expect(board.nodes.size).toBe(0));

/** Sends a request exactly as written, and gives all that comes back. */
async function rawRequest(port, text) {
  let answer = '';
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  socket.on('data', (bytes) => {
    answer += bytes.toString('latin1');
  });
  socket.write(text);
  await new Promise((done) => socket.on('close', done));
  return answer;
}

describe('files', () => {
  test('the page names the board as text, and allows nothing from elsewhere', async () => {
    const { webPort } = await startWebBoard({}, { config: { general: { boardName: '<b>$& Bar' } } });
    const response = await fetch(`http://127.0.0.1:${webPort}/?from=a-link`);
    expect(await response.text()).toContain('<title>&#60;b&#62;$&#38; Bar</title>');
    expect(response.headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';/,
    );
    expect(response.headers.get('referrer-policy')).toBe('no-referrer');
  });

  test('a file is compressed, and not sent twice', async () => {
    const url = `http://127.0.0.1:${(await startWebBoard()).webPort}/font.ttf`;
    const response = await fetch(url);
    expect(response.headers.get('content-encoding')).toBe('gzip');
    const font = readFileSync(new URL('../../../../misc/web/Px_IBM_VGA8.ttf', import.meta.url));
    expect(font.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
    expect((await fetch(url, { headers: { 'if-none-match': response.headers.get('etag') } })).status).toBe(
      304,
    );
  });

  test.each([
    ['GET /../package.json', 404],
    ['GET /%2e%2e/config/config.hjson', 404],
    ['GET /tsconfig.json', 404],
    ['GET //page.css', 404],
    ['POST /', 405],
    [`GET /${'a'.repeat(17_000)}`, 431],
    ['nonsense', 400],
  ])('a request that is not for one of them is refused (%#)', async (line, status) => {
    const { webPort } = await startWebBoard();
    expect(await rawRequest(webPort, `${line} HTTP/1.1\r\nHost: a\r\n\r\n`)).toMatch(`HTTP/1.1 ${status} `);
  });
});

describe('calls', () => {
  test.each([
    [['binary', 'base64', 'plain'], 'binary', 'binary'],
    [['base64', 'plain'], 'base64', 'text'],
    [['plain'], 'plain', 'text'],
    [['telnet'], 'telnet', 'binary'],
    [[], '', 'binary'],
  ])('a client that offers %j speaks telnet', async (offered, chosen, frames) => {
    const form = { 0: { mci: { ET1: { argName: 'word', width: 20 } } } };
    const running = await startWebBoard(
      {},
      { menus: { hello: { art: 'hello', form } }, art: { hello: '░▒▓█ %ET1' } },
    );
    const caller = await callOverWeb(`ws://127.0.0.1:${running.webPort}/any/path`, offered, { rows: 30 });
    await caller.sees('░▒▓█');
    await caller.press('olé');
    await caller.sees('░▒▓█ olé');
    expect([caller.webSocket.protocol, ...caller.frameKinds]).toEqual([chosen, frames]);
    expect(onlyLine(running)).toMatchObject({
      serverName: 'WebSocket',
      terminalType: 'syncterm',
      windowSize: { width: 80, height: 30 },
      isLocal: false,
    });
    caller.hangUp();
    await isEmptied(running);
  });

  test('the page gets UTF-8 whatever is forced on others, and the last words of the board', async () => {
    const running = await startWebBoard({}, { config: { term: { forceOutputEncoding: 'cp437' } } });
    const caller = await callAsPage(running);
    await caller.sees('░▒▓█ Hello');
    const closed = once(caller.webSocket, 'close');
    await running.board.stop();
    await caller.sees('shutting down');
    expect((await closed)[0]).toBe(1000);
  });

  const headers = { 'x-forwarded-for': '127.0.0.1, 192.0.2.7', 'x-forwarded-proto': 'https' };
  test.each([
    [false, headers, '127.0.0.1', false],
    [true, headers, '192.0.2.7', true],
    [true, { 'x-real-ip': '2001:db8::1', 'x-forwarded-proto': 'http' }, '2001:db8::1', false],
    [true, { 'x-forwarded-for': '192.0.2.7:4711' }, '192.0.2.7', false],
    [true, { 'x-forwarded-for': '|04nobody' }, '127.0.0.1', false],
  ])('with proxied %s, %j is a call from %s', async (proxied, headers, address, isSecure) => {
    const running = await startWebBoard({ proxied });
    await (await callAsPage(running, { socketOptions: { headers } })).sees('Hello');
    expect(onlyLine(running).remoteAddress).toBe(address);
    expect(running.board.nodes.all()[0].acsSubject).toMatchObject({ isSecure, isLocal: false });
  });

  test("nothing that a caller puts before the proxy's own entry counts", () => {
    const direct = { remoteAddress: '127.0.0.1', isSecure: false };
    const check = (claim, remoteAddress) => {
      const headers = {
        'x-forwarded-for': `${claim}, ${remoteAddress}`,
        'x-forwarded-proto': `${claim},http`,
      };
      expect(forwardedOrigin(headers, direct)).toEqual({ remoteAddress, isSecure: false });
    };
    fc.assert(fc.property(fc.oneof(fc.string(), fc.constant('https')), fc.ipV4(), check), { seed: 7 });
  });
});

describe('limits', () => {
  test('a message over 64 KiB ends that call alone', async () => {
    const running = await startWebBoard();
    const [rude, polite] = [await callAsPage(running), await callAsPage(running)];
    await Promise.all([rude.sees('Hello'), polite.sees('Hello')]);
    rude.webSocket.send(Buffer.alloc(64 * 1024 + 1));
    expect((await once(rude.webSocket, 'close'))[0]).toBe(1009);
    await eventually(() => expect(running.board.nodes.size).toBe(1));
    expect([polite.closed, running.errors()]).toEqual([false, []]);
  });

  test('a request that never ends is cut off, and a call is not', async () => {
    const running = await startWebBoard();
    const answer = rawRequest(running.webPort, 'GET / HTTP/1.1\r\n');
    await (await callAsPage(running)).sees('Hello');
    await running.clock.advance(30_000);
    expect(await answer).toBe('');
    expect(running.board.nodes.size).toBe(1);
  });

  test('a caller who answers no ping gives up the node', async () => {
    const running = await startWebBoard();
    const gone = await callAsPage(running, { socketOptions: { autoPong: false } });
    const there = await callAsPage(running);
    await Promise.all([gone.sees('Hello'), there.sees('Hello')]);
    const pinged = once(there.webSocket, 'ping');
    await running.clock.advance(30_000);
    await pinged;
    there.webSocket.ping();
    await once(there.webSocket, 'pong');
    await running.clock.advance(30_000);
    await gone.isHungUp();
    expect(running.board.nodes.size).toBe(1);
  });

  async function openLine() {
    const lines = [];
    const server = await startWebServer({
      ...LOOPBACK,
      clock: new FakeClock(),
      log: silentLog,
      isProxied: () => false,
      boardName: () => '',
      onCall: (connection) => lines.push(connection),
    });
    onTestFinished(() => server.close());
    const socket = openWebSocket(`ws://127.0.0.1:${server.port}`, ['lightbar']);
    await once(socket, 'open');
    const [line] = lines;
    const seen = { drains: 0, bytes: 0 };
    const data = ({ length }) => {
      seen.bytes += length;
    };
    line.listen({ data, drain: () => seen.drains++, resize() {}, close() {} });
    return { line, socket, seen };
  }

  /** Has the caller stop reading, and writes until the line is full. Gives how many bytes that took. */
  async function holdUp(line, socket) {
    let sent = 0;
    socket.pause();
    for (let hasRoom = true; hasRoom; sent += 8192) {
      expect(sent).toBeLessThan(2 ** 26);
      hasRoom = line.write(Buffer.alloc(8192));
      await nextTurn();
    }
    return sent;
  }

  test('a caller who does not read holds up the writer, and loses nothing', async () => {
    const { line, socket, seen } = await openLine();
    let got = 0;
    socket.on('message', ({ length }) => {
      got += length;
    });
    const sent = await holdUp(line, socket);
    expect(seen.drains).toBe(0);
    socket.resume();
    await eventually(() => expect([got, seen.drains]).toEqual([sent, 1]));
  });

  test('pings are answered, but the answers do not pile up for a caller who does not read', async () => {
    const { line, socket } = await openLine();
    const emit = vi.spyOn(WebSocket.prototype, 'emit');
    onTestFinished(() => emit.mockRestore());
    await holdUp(line, socket);
    const pongs = [];
    socket.on('pong', (data) => pongs.push(String(data)));
    // In one packet: a full line may lose the acknowledgements that more would wait for.
    socket._socket.cork();
    for (let number = 1; number <= 500; number++) socket.ping(String(number));
    socket._socket.uncork();
    await eventually(() => expect(emit.mock.calls.filter(([name]) => name === 'ping')).toHaveLength(500));
    socket.resume();
    await eventually(() => expect(pongs.at(-1)).toBe('500'));
    expect(pongs).toEqual(['1', '500']);
  });

  test("a flood waits in the caller's own buffers, and arrives whole", async () => {
    const { line, socket, seen } = await openLine();
    line.pauseInput();
    let sent = 0;
    for (; socket.bufferedAmount < 2 ** 20; sent += 32_768) {
      expect(sent).toBeLessThan(2 ** 26);
      socket.send(Buffer.alloc(32_768));
      await nextTurn();
    }
    expect(seen.bytes).toBe(0);
    line.resumeInput();
    await eventually(() => expect(seen.bytes).toBe(sent));
  });
});

describe('TLS', () => {
  function makeCertificate(folder) {
    const { ca, ...files } = writeCertificate(folder);
    return { wss: { ...LOOPBACK, ...files }, ca };
  }
  const statusOfPage = async (port, ca) =>
    (await once(get({ host: '127.0.0.1', port, ca, agent: false }), 'response'))[0].resume().statusCode;

  test('a call is secure, and neither plain HTTP nor a silent client upsets the port', async (context) => {
    needPrograms(context, 'openssl');
    const { wss, ca } = makeCertificate(scratchFolder());
    const running = await startWebBoard({ wss });
    const silent = rawRequest(running.tlsPort, '');
    expect(await rawRequest(running.tlsPort, 'GET / HTTP/1.1\r\n\r\n')).not.toContain('200');
    const caller = await callOverWeb(`wss://127.0.0.1:${running.tlsPort}`, ['binary'], {
      socketOptions: { ca },
    });
    await caller.sees('Hello');
    expect(onlyLine(running)).toMatchObject({ isSecure: true, isLocal: false, remoteAddress: '127.0.0.1' });
    await running.clock.advance(30_000);
    expect(await silent).toBe('');
    const unfinished = rawRequest(running.tlsPort, '');
    expect(await statusOfPage(running.tlsPort, ca)).toBe(200);
    await running.board.stop();
    await Promise.all([unfinished, caller.sees('shutting down')]);
  });

  test('a renewed certificate is taken up, and a broken one is not', async (context) => {
    needPrograms(context, 'openssl');
    const folder = scratchFolder();
    const { clock, tlsPort, logged } = await startWebBoard({ wss: makeCertificate(folder).wss });
    const { wss, ca } = makeCertificate(folder);
    await clock.advance(60_000);
    expect(await statusOfPage(tlsPort, ca)).toBe(200);
    writeFileSync(wss.keyPem, '');
    await clock.advance(60_000);
    expect(await statusOfPage(tlsPort, ca)).toBe(200);
    expect(logged.map(({ message }) => message)).toContain('Kept the old certificate');
  });

  test('a missing or bad certificate stops the start, and is named', async () => {
    await expect(startWebBoard({ wss: LOOPBACK })).rejects.toThrow(
      /wss\.certPem, .*https_cert\.pem: there is no such file/,
    );
    const files = { 'config/https_cert.pem': 'words', 'config/https_cert_key.pem': 'words' };
    await expect(startWebBoard({ wss: LOOPBACK }, { files })).rejects.toThrow(
      'must be a certificate and its key',
    );
  });
});
