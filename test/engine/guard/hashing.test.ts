// The hashing queue, as callers on each kind of line meet it.
import { availableParallelism } from 'node:os';
import { hashRaw } from '@node-rs/argon2';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test, vi } from 'vitest';
import { hashingConcurrency } from '../../../core/engine/users/hash-queue.ts';
import { logInAs, PASSWORD } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { callOverWeb, LOOPBACK } from '../servers/web/web-caller.ts';
import { holdHashes } from '../users/accounts.ts';
import { dial, proxyLine, startGuarded } from './rig.ts';

vi.mock('@node-rs/argon2', async (original) => {
  const argon2 = await original();
  return { ...argon2, hashRaw: vi.fn(argon2.hashRaw) };
});

async function typeLogin(caller, password) {
  await caller.sees('Name:');
  await caller.press(logInAs('Ada', password));
  return () => caller.hangUp();
}

/** Each sends Ada's name and a password, and gives the way to hang up. */
const LINES = {
  Telnet: ({ from }, address, password) => typeLogin(from(address), password),
  async web({ webPort }, address, password) {
    const socketOptions = { headers: { 'X-Forwarded-For': address } };
    return typeLogin(await callOverWeb(`ws://127.0.0.1:${webPort}/`, [], { socketOptions }), password);
  },
  async SSH({ sshPort }, address, password) {
    const { socket } = await dial(sshPort);
    const client = new ssh2.Client().on('error', () => {});
    onTestFinished(() => client.destroy());
    socket.write(proxyLine(address));
    client.connect({ sock: socket, username: 'Ada', password });
    return () => socket.destroy();
  },
};

/** A board whose hashing stands still until `finish`, which gives the passwords that were then hashed. */
async function startHeld(line) {
  const ssh = {
    ...LOOPBACK,
    proxyProtocol: true,
    firstMenu: 'hello',
    algorithms: { serverHostKey: ['ssh-ed25519'] },
  };
  const running = await startGuarded({ loginServers: { ssh, webSocket: { ws: LOOPBACK, proxied: true } } });
  const { users } = running.board;
  await running.addUser('Ada');
  const { held, release } = holdHashes(hashRaw);
  const threads = Number(process.env.UV_THREADPOOL_SIZE) || 4;
  for (let i = 0; i < hashingConcurrency(availableParallelism(), threads); i++) {
    void users.authenticate('Nobody', 'first');
    await eventually(() => expect(held).toHaveLength(i + 1));
  }
  const asked = vi.spyOn(users, 'authenticate');
  return {
    ...running,
    async send(address, password) {
      const before = asked.mock.calls.length;
      const hangUp = await LINES[line](running, address, password);
      await eventually(() => expect(asked).toHaveBeenCalledTimes(before + 1));
      await users.count();
      return async () => {
        hangUp();
        await eventually(() => expect(asked.mock.calls[before][2].hasGone()).toBe(true));
      };
    },
    async finish() {
      hashRaw.mockClear();
      release();
      await Promise.all(asked.mock.results.map(({ value }) => value));
      return hashRaw.mock.calls.map(([password]) => password);
    },
  };
}

test.each(Object.keys(LINES))('by %s, a caller who hangs up or is banned gets no hash', async (line) => {
  const { board, send, finish, errors } = await startHeld(line);
  const hangUp = await send('192.0.2.1', 'hung-up');
  await send('192.0.2.2', 'banned');
  await send('192.0.2.3', PASSWORD);
  await hangUp();
  await board.guard.ban('192.0.2.2', 0, 'guessing');
  expect([await finish(), errors()]).toEqual([[PASSWORD], []]);
});

test.each(Object.keys(LINES))('by %s, the addresses of one IPv6 subscriber share one turn', async (line) => {
  const { send, finish } = await startHeld(line);
  for (const host of [1, 2, 3]) await send(`2001:db8::${host}`, `guess${host}`);
  await send('2001:db8:0:1::1', PASSWORD);
  expect(await finish()).toEqual(['guess1', PASSWORD, 'guess2', 'guess3']);
});
