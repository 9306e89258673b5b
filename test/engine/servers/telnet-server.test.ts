import { describe, expect, onTestFinished, test } from 'vitest';
import { SysopError } from '../../../core/base/runtime/errors.ts';
import { startTelnetServer } from '../../../core/engine/servers/telnet-server.ts';
import { DO, DONT, IAC, SB, SE, WILL, WONT } from '../../../core/engine/servers/telnet-stream.ts';
import { needPrograms } from '../../support/programs.ts';
import { dial, fillLine, runOnTerminal, serve, until } from './line.ts';

const [BINARY, ECHO, SGA, TTYPE, NAWS, LINEMODE] = [0, 1, 3, 24, 31, 34];
const wire = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const text = (...bytes) => String.fromCharCode(...bytes);
const size = (...bytes) => [IAC, SB, NAWS, ...bytes, IAC, SE];
const terminal = (name) => wire([IAC, SB, TTYPE, 0], name, [IAC, SE]);
const ASK_TERMINAL = text(IAC, SB, TTYPE, 1, IAC, SE);
const REFUSALS = [IAC, WONT, TTYPE, IAC, WONT, NAWS];

/** Dials and takes in the server's opening requests. */
async function greeted(port, options) {
  const socket = await dial(port, options);
  await until(() => socket.text);
  socket.text = '';
  return socket;
}

async function connected(options) {
  const board = await serve(startTelnetServer);
  const socket = await greeted(board.port, options);
  socket.write(wire(REFUSALS));
  return { ...board, socket, call: await board.nextCall() };
}

/** Returns once the server has read everything that was sent before. */
async function roundTrip(socket) {
  socket.text = '';
  socket.write(wire([IAC, DO, 99]));
  await until(() => socket.text.includes(text(IAC, WONT, 99)));
}

describe('negotiation', () => {
  test('a client that answers is handed over with no wait, and is not answered twice', async () => {
    const { port, clock, nextCall } = await serve(startTelnetServer);
    const socket = await greeted(port);
    socket.write(wire([IAC, WILL, SGA, IAC, DO, SGA, IAC, WILL, BINARY, IAC, DO, BINARY, IAC, DO, ECHO]));
    socket.write(wire([IAC, WILL, LINEMODE, IAC, WILL, NAWS], size(0, 80, 0, 24), [IAC, WILL, TTYPE]));
    await until(() => socket.text.includes(ASK_TERMINAL));
    expect(socket.text).toBe(text(IAC, DO, SGA, IAC, DONT, LINEMODE) + ASK_TERMINAL);
    socket.write(terminal(`Sync\x1b\x9bTERM${'x'.repeat(100)}`));
    expect((await nextCall()).connection).toMatchObject({
      serverName: 'Telnet',
      remoteAddress: '127.0.0.1',
      isLocal: true,
      isSecure: false,
      terminalType: 'syncterm'.padEnd(40, 'x'),
      windowSize: { width: 80, height: 24 },
    });
    expect(clock.pendingTimers).toBe(0);
  });

  test('a client that never negotiates is handed over after a second, with what it typed', async () => {
    const { port, clock, calls } = await serve(startTelnetServer);
    (await greeted(port)).write('hello\n');
    await clock.advance(999);
    expect(calls).toEqual([]);
    await clock.advance(1);
    expect(calls[0].connection).toMatchObject({ terminalType: '', windowSize: undefined });
    calls[0].listen();
    await until(() => calls[0].input === 'hello\n');
  });

  test('a slow client gets another second for the second question, and no more', async () => {
    const { port, clock, calls } = await serve(startTelnetServer);
    const socket = await greeted(port);
    for (const ms of [900, 999]) {
      await clock.advance(ms);
      socket.write(wire([IAC, WILL, TTYPE]));
      await roundTrip(socket);
    }
    expect(calls).toEqual([]);
    await clock.advance(1);
    expect(calls).toHaveLength(1);
  });

  test('size changes arrive, with 255 escaped; an unknown or unchanged size does not', async () => {
    const { socket, call } = await connected();
    call.listen();
    socket.write(wire(size(0, 0, 0, 0), size(0, IAC, IAC, 0, 50), size(0, IAC, IAC, 0, 50), size(1), 'k'));
    await until(() => call.input === 'k');
    expect(call.sizes).toEqual([{ width: 255, height: 50 }]);
    expect(call.connection.windowSize).toEqual({ width: 255, height: 50 });
  });

  test('a flood of requests gets a bounded reply', async () => {
    const { socket, call } = await connected();
    call.listen();
    socket.write(wire(text(IAC, DO, LINEMODE).repeat(100_000), 'k'));
    await until(() => call.input === 'k');
    call.connection.close();
    await until(() => socket.closed);
    expect(socket.text).toBe(text(IAC, WONT, LINEMODE).repeat(256));
  });

  test('a caller who hangs up or resets early is never handed over, and leaves no timer', async () => {
    const { port, clock, calls } = await serve(startTelnetServer);
    (await greeted(port)).end(wire([IAC, SB, TTYPE]));
    (await greeted(port)).resetAndDestroy();
    await until(() => clock.pendingTimers === 0);
    expect(calls).toEqual([]);
  });
});

describe('the line', () => {
  test('carries every byte in both directions', async () => {
    const { socket, call } = await connected();
    const every = text(...Array(256).keys());
    call.listen().connection.write(wire(every));
    socket.write(wire(every, [IAC], '\r\0\r\n'));
    await until(() => socket.text === `${every}\xff` && call.input === `${every}\r\0\r\n`);
  });

  test('what came before listen follows on a later tick, hang-up included', async () => {
    const { socket, call, clock } = await connected();
    socket.end(wire('early', size(0, 90, 0, 30)));
    await until(() => socket.closed && clock.pendingTimers === 0);
    expect(call.listen()).toMatchObject({ input: '', closes: 0 });
    await until(() => call.closes);
    expect(call).toMatchObject({ input: 'early', sizes: [{ width: 90, height: 30 }], closes: 1 });
    expect(call.connection.write(wire('too late'))).toBe(true);
  });

  test('paused input stays with the caller, and none is lost', async () => {
    const { socket, call } = await connected();
    call.listen().connection.pauseInput();
    const flood = 'abcdefg'.repeat(3_000_000);
    socket.write(flood);
    await until(() => call.connection.call.socket.isPaused());
    expect(call.connection.call.socket.bytesRead).toBeLessThan(256 * 1024);
    expect(call.input).toBe('');
    call.connection.resumeInput();
    await until(() => call.input.length === flood.length);
    expect(call.input === flood).toBe(true);
  });

  test('a hang-up is noticed while input is paused', async () => {
    const { socket, call, clock } = await connected();
    call.listen().connection.pauseInput();
    socket.end('unread');
    await until(() => call.closes === 1 && clock.pendingTimers === 0);
  });

  test('a slow reader gets everything, then the hang-up', async () => {
    const { socket, call, clock } = await connected();
    socket.pause();
    const sent = await fillLine(call.listen());
    const drains = call.drains;
    socket.resume();
    await until(() => call.drains > drains);
    call.connection.write(wire('bye'));
    call.connection.close();
    await until(() => socket.closed && clock.pendingTimers === 0);
    expect([socket.text.length, call.closes]).toEqual([sent + 3, 1]);
  });

  test('a caller who does not read is cut off shortly after close', async () => {
    const { socket, call, clock } = await connected();
    socket.pause();
    await fillLine(call.listen());
    call.connection.close();
    await clock.advance(3000);
    await until(() => call.closes === 1);
  });

  test('a session that throws loses only its own caller', async () => {
    const { socket, call, port, log, nextCall } = await connected();
    call.connection.listen({ data: () => JSON.parse('{'), close() {} });
    socket.write('k');
    await until(() => socket.closed);
    expect(log.error).toHaveBeenCalledOnce();
    (await greeted(port)).write(wire(REFUSALS));
    await nextCall();
  });
});

describe('the server', () => {
  test('close frees the port and drops only those still negotiating', async () => {
    const { server, port, socket, call, clock } = await connected();
    const negotiating = await greeted(port);
    await server.close();
    expect(clock.pendingTimers).toBe(0);
    await until(() => negotiating.closed);
    await serve(startTelnetServer, { port });
    call.connection.write(wire('still here'));
    await until(() => socket.text === 'still here');
  });

  test('an IPv4 caller on an IPv6 socket has a plain address', async (context) => {
    const board = await serve(startTelnetServer, { address: '::ffff:127.0.0.1' }).catch(() => undefined);
    if (!board) context.skip('this machine has no IPv6');
    (await greeted(board.port)).write(wire(REFUSALS));
    expect((await board.nextCall()).connection).toMatchObject({ remoteAddress: '127.0.0.1', isLocal: true });
  });

  test('a port in use or a foreign address is named, with the fix', async () => {
    const { port } = await serve(startTelnetServer);
    await expect(serve(startTelnetServer, { port })).rejects.toThrow(
      new SysopError(
        `The Telnet server cannot listen on 127.0.0.1, port ${port}: the port is in use. Stop the program that holds it, or choose another port.`,
      ),
    );
    await expect(serve(startTelnetServer, { address: '192.0.2.1' })).rejects.toThrow(
      /192\.0\.2\.1.*not an address of this machine/,
    );
  });
});

// A dash before the port makes telnet open with its own requests, as it does on port 23.
test.for(['', '-'])(
  "Debian's telnet to port %sN sends each key at once, 8-bit clean",
  async (dash, context) => {
    needPrograms(context, 'telnet', 'script');
    const { port, nextCall } = await serve(startTelnetServer);
    const client = runOnTerminal(`telnet -- 127.0.0.1 ${dash}${port}`);
    const call = (await nextCall()).listen();
    onTestFinished(() => call.connection.close());
    expect(call.connection).toMatchObject({ terminalType: 'xterm', windowSize: { width: 100, height: 40 } });
    call.connection.write(wire('<\xe2\x94\x80\xff>'));
    await until(() => client.stdout.text.includes('<\xe2\x94\x80\xff>'));
    client.stdin.write('q');
    await until(() => call.input === 'q');
    client.stdin.write(wire('\xc3\xa9\xff\x03\x13\r'));
    await until(() => call.input.includes('\r'));
    expect(call.input).toBe('q\xc3\xa9\xff\x03\x13\r');
    call.connection.close();
    await client.status;
    expect(client.stdout.text).toMatch(/>Connection closed/);
  },
);
