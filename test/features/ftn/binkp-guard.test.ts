// BinkP under a whole board's bans and limits.
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { proxyLine, startGuarded } from '../../engine/guard/rig.ts';
import { eventually } from '../../support/caller.ts';
import { play } from './binkp-peer.ts';

const ADDRESS = '192.0.2.7';

async function startLinked(security) {
  const inbound = { enabled: true, address: '127.0.0.1', port: 0, proxyProtocol: true };
  const nodes = { '999:1/1': { sessionPassword: 'SAMPLE' } };
  const running = await startGuarded({
    security,
    messageNetworks: { ftn: { networks: { testnet: { localAddress: '999:1/100' } } } },
    scannerTossers: { ftn_bso: { binkp: { inbound, nodes } } },
  });
  const portOf = () => running.board.listeners.all.find(({ name }) => name === 'BinkP')?.port;
  function poll(address = ADDRESS) {
    const peer = play(connect({ host: '127.0.0.1', port: portOf() }));
    peer.socket.write(proxyLine(address));
    // As a real mailer does, it speaks without waiting.
    peer.send('NUL', 'SYS Hub');
    return peer;
  }
  const sessions = () => running.logged.filter(({ message }) => message.startsWith('BinkP session')).length;
  async function verdictOn(password, type) {
    const before = sessions();
    const peer = await poll().logIn(undefined, password);
    const verdict = await peer.hear(type);
    peer.socket.end();
    await eventually(() => expect(sessions()).toBe(before + 1));
    return verdict;
  }
  return { ...running, portOf, poll, verdictOn };
}

test('wrong passwords ban the address from every port, and a missing one does not', async () => {
  const { poll, verdictOn, refused } = await startLinked({ perAddress: { failedLoginsPerHour: 2 } });
  for (const password of ['', '', 'WRONG', 'WRONG'])
    expect(await verdictOn(password, 'ERR')).toBe('Bad password');
  expect(await poll().hear('ERR')).toBe('Your address is banned from this board.');
  await refused(ADDRESS, /banned/);
  expect(await poll('192.0.2.8').hear('ADR')).toContain('999:1/100');
});

test('a hub may poll as often as it likes, while a stranger who does is told to wait', async () => {
  const { poll, verdictOn } = await startLinked({ perAddress: { connectionsPerMinute: 2 } });
  for (let count = 0; count < 4; count++) expect(await verdictOn('SAMPLE', 'OK')).toBe('secure');
  await poll().hear('ADR');
  await poll().hear('ADR');
  expect(await poll().hear('BSY')).toContain('calling too often');
});

test('a session with a password outlasts the time to log in, but not a ban', async () => {
  const { poll, clock, board } = await startLinked({ loginSeconds: 20 });
  const [hub, silent] = [await poll().logIn(), poll()];
  await Promise.all([hub.hear('OK'), silent.hear('ADR')]);
  await clock.advance(20_000);
  expect(await silent.hear('ERR')).toContain('too long to log in');
  await board.guard.ban(ADDRESS, 10, 'test');
  expect(await hub.hear('ERR')).toContain('banned');
});

test('a reload shuts the port and lets a session go on, until the board stops', async () => {
  const { poll, portOf, board, folder } = await startLinked();
  const hub = await poll().logIn();
  await hub.hear('OK');
  const file = join(folder, 'config/config.hjson');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"enabled": true', '"enabled": false'));
  await board.replaceSetup(loadSetup(folder).value);
  expect(portOf()).toBeUndefined();
  await board.stop();
  expect(await hub.hear('BSY')).toBe('Shutting down');
});
