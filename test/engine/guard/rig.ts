import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { LOGIN_ART, logInAs, loginMenu, startBoard, stillMenu, writeBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';

export const proxyLine = (address) =>
  `PROXY ${address.includes(':') ? `TCP6 ${address} ::1` : `TCP4 ${address} 127.0.0.1`} 4711 23\r\n`;

/** A board with a login, whose Telnet port takes the test's word for a caller's address. */
export function writeGuardedBoard({ security, loginServers, menus, art, ...config } = {}) {
  return writeBoard({
    menus: { ...menus, login: loginMenu('hello'), hello: stillMenu('hello') },
    art: { ...art, login: LOGIN_ART, hello: 'Hello %UN' },
    config: {
      ...config,
      security: { trustedProxies: ['127.0.0.1'], ...security },
      loginServers: { telnet: { proxyProtocol: true }, ...loginServers },
    },
  });
}

export async function startGuarded(description, options) {
  const folder = typeof description === 'string' ? description : writeGuardedBoard(description);
  const running = await startBoard(folder, options);
  const from = (address) => {
    const caller = running.call();
    caller.socket.write(proxyLine(address));
    return caller;
  };
  const admitted = async (address) => {
    const caller = from(address);
    await caller.sees('Name:');
    return caller;
  };
  return {
    ...running,
    from,
    admitted,
    async refused(address, words) {
      const caller = from(address);
      await caller.isHungUp();
      expect(caller.received).toMatch(words);
    },
    async loggedIn(address, name) {
      const caller = await admitted(address);
      await caller.press(logInAs(name));
      await caller.sees(`Hello ${name}`);
      return caller;
    },
    /** Three wrong passwords, which end the call. */
    async guess(address, name) {
      const caller = await admitted(address);
      await caller.press(logInAs(name, 'wrong').repeat(3));
      await caller.isHungUp();
      return caller;
    },
    async leave(caller) {
      const before = running.board.nodes.size;
      caller.hangUp();
      await eventually(() => expect(running.board.nodes.size).toBe(before - 1));
    },
  };
}

/** A bare socket that keeps what it is sent. */
export async function dial(port, localAddress = '127.0.0.1') {
  const socket = connect({ host: '127.0.0.1', port, localAddress, noDelay: true });
  const line = { socket, text: '', hears: (words) => eventually(() => expect(line.text).toMatch(words)) };
  socket.on('error', () => {});
  socket.on('data', (bytes) => {
    line.text += bytes.toString('latin1');
  });
  line.closed = new Promise((done) => socket.on('close', () => done(line.text)));
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  return line;
}
