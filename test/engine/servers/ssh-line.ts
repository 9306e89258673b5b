import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { afterAll, onTestFinished, vi } from 'vitest';
import { startSshServer } from '../../../core/engine/servers/ssh-server.ts';
import { collect, serve } from './line.ts';

// Tests share their host keys, because making an RSA key is slow.
const folder = mkdtempSync(join(tmpdir(), 'lightbar-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

export const PASSWORD = 'lantern-42';

/** A server where any name gets in with PASSWORD, except `locked`. */
export async function serveSsh({ gate: overrides, ...options } = {}) {
  const gate = {
    isApplicant: (username) => username === 'new',
    authenticate: vi.fn(async (username, password) => {
      if (username === 'locked') return { ok: false, message: 'This account is locked.', hangUp: true };
      if (password !== PASSWORD) return { ok: false, message: 'Wrong name or password.', hangUp: false };
      return { ok: true, account: { username } };
    }),
    maxAttempts: () => 3,
    hint: () => 'Log in as "new" to apply.',
    ...overrides,
  };
  return { gate, ...(await serve(startSshServer, { hostKeys: { folder }, gate, ...options })) };
}

export function sshClient(port, config = {}) {
  const client = new ssh2.Client();
  onTestFinished(() => client.destroy());
  client.on('error', () => {});
  client.on('close', () => {
    client.closed = true;
  });
  return client
    .connect({ host: '127.0.0.1', port, username: 'ada', password: PASSWORD, ...config })
    .setNoDelay();
}

export async function logIn(port, config) {
  const client = sshClient(port, config);
  await once(client, 'ready');
  return client;
}

/** Calls a method of the ssh2 client that takes a callback. */
export const request = (client, method, ...args) =>
  new Promise((resolve, reject) => {
    client[method](...args, (error, result) => (error ? reject(error) : resolve(result)));
  });

export async function openShell(board, config, pty = { term: 'SyncTERM', cols: 80, rows: 24 }) {
  const client = await logIn(board.port, config);
  const shell = collect(await request(client, 'shell', pty));
  return { ...board, client, shell, call: (await board.nextCall()).listen() };
}
