import { once } from 'node:events';
import { createServer, Socket } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { eventually } from '../../support/caller.ts';
import { doorBoard, HOME } from './rig.ts';

/** Calls a board whose bridge leads to a host on loopback. */
async function bridge({ config, terminal, isUp = true, beforeEntering = () => {} } = {}) {
  const host = { heard: '' };
  const server = createServer((socket) => {
    host.socket = socket
      .on('error', () => {})
      .setEncoding('latin1')
      .setDefaultEncoding('latin1');
    socket.on('data', (text) => {
      host.heard += text;
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  if (isUp) onTestFinished(() => void server.close());
  const running = await doorBoard({
    module: 'telnet_bridge',
    config: { host: '127.0.0.1', port, ...config },
  });
  if (!isUp) server.close();
  beforeEntering(port);
  const hears = (text) =>
    eventually(() => expect(host.heard).toBe(text)).then(() => Object.assign(host, { heard: '' }));
  const answered = () => eventually(() => expect(running.board.nodes.get(1).line.isLent).toBe(true));
  return { ...running, host, hears, answered, caller: await running.enter('Ada', { terminal }) };
}

it('negotiates for the caller, carries bytes both ways, and returns when the host hangs up', async () => {
  const { caller, host, hears, answered } = await bridge();
  await answered();
  host.socket.write(
    '\xff\xfd\x18\xff\xfd\x1f\xff\xfb\x01\xff\xfb\x01\xff\xfd\x22\xff\xfa\x18\x01\xff\xf0\xdb Hello\xff\xff!',
  );
  await hears(
    '\xff\xfb\x18\xff\xfb\x1f\xff\xfa\x1f\0\x50\0\x19\xff\xf0\xff\xfd\x01\xff\xfc\x22\xff\xfa\x18\0syncterm\xff\xf0',
  );
  await caller.sees(/^█ Hello\s!$/);
  caller.resize(100, 30);
  await hears('\xff\xfa\x1f\0\x64\0\x1e\xff\xf0');
  caller.socket.write('a\xff\xff\r', 'latin1');
  await hears('a\xff\xff\r\0');
  host.socket.write('\xff\xfd\0');
  await hears('\xff\xfb\0');
  caller.send('\r');
  await hears('\r');
  host.socket.end('Goodbye');
  await caller.sees(HOME);
  expect(caller.received).toContain('Goodbye');
});

it("translates a host's encoding, and lets the caller leave", async () => {
  const { caller, host, hears, answered } = await bridge({
    config: { encoding: 'cp437' },
    terminal: 'xterm',
  });
  await answered();
  host.socket.write('\xff\xfa\x18\x01\xff\xf0\xc9\xbb');
  await hears('\xff\xfa\x18\0ansi\xff\xf0');
  await caller.seesRows('╔╗');
  caller.send('é');
  await hears('\x82');
  caller.send('\x1d\x1d\x1d');
  await caller.sees(HOME);
  await eventually(() => expect(host.socket.destroyed).toBe(true));
});

it('lets the caller leave when their presses arrive in pairs', async () => {
  const { caller, hears, answered } = await bridge();
  await answered();
  caller.send('\x1d\x1d');
  await hears('\x1d\x1d');
  caller.send('\x1d\x1d');
  await caller.sees(HOME);
});

it('hangs up on the host when the caller does', async () => {
  const { caller, host, answered } = await bridge();
  await answered();
  caller.hangUp();
  await eventually(() => expect(host.socket.destroyed).toBe(true));
});

it('says when the host refuses', async () => {
  const { caller } = await bridge({ isUp: false });
  await caller.sees('Sorry, 127.0.0.1 refused the call.');
  caller.send(' ');
  await caller.sees(HOME);
});

it('gives up on a silent host at Escape, or in time', async () => {
  const attempts = [];
  // Loopback always answers, so the attempt is never begun.
  const beforeEntering = (port) => {
    const { connect } = Socket.prototype;
    const spy = vi.spyOn(Socket.prototype, 'connect').mockImplementation(function (args) {
      if (args[0].port !== port) return connect.call(this, args);
      attempts.push(this);
      return this;
    });
    onTestFinished(() => spy.mockRestore());
  };
  const { caller, clock } = await bridge({ beforeEntering, config: { connectTimeoutSeconds: 5 } });
  await caller.sees('Calling 127.0.0.1');
  await caller.press('x{esc}');
  await caller.sees(HOME);
  await caller.press('{tab}');
  await caller.sees('Calling 127.0.0.1');
  await clock.advance(5000);
  await caller.sees('Sorry, 127.0.0.1 did not answer.');
  expect(attempts.map(({ destroyed }) => destroyed)).toEqual([true, true]);
});
