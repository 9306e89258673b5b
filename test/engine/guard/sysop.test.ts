// A stranger cannot keep the sysop out.
import { expect, test } from 'vitest';
import { logInAs, PASSWORD } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { collect } from '../servers/line.ts';
import { logIn, request } from '../servers/ssh-line.ts';
import { startGuarded } from './rig.ts';

test("strangers' wrong passwords lock a user's account, but not a sysop's", async () => {
  const { addUser, guess, loggedIn, admitted } = await startGuarded({
    users: { failedLogin: { lockAccount: 3 } },
  });
  for (const name of ['Ada', 'Bo']) {
    await addUser(name);
    await guess('192.0.2.1', name);
  }
  await loggedIn('198.51.100.1', 'Ada');
  const bo = await admitted('198.51.100.2');
  await bo.press(logInAs('Bo'));
  await bo.sees('is locked');
});

test.each([
  ['general.maxConnections', { general: { maxConnections: 3 } }],
  ['security.inAll.connections', { security: { inAll: { connections: 3 } } }],
])('with %s reached, a hog gives up lines, and the sysop gets in from a known address', async (_, config) => {
  const first = await startGuarded(config);
  await first.addUser('Ada');
  await first.loggedIn('198.51.100.1', 'Ada');
  await first.board.stop();

  const { admitted, refused, loggedIn, board } = await startGuarded(first.folder);
  const hog = [await admitted('192.0.2.1'), await admitted('192.0.2.1'), await admitted('192.0.2.1')];
  await refused('192.0.2.1', 'busy');
  await admitted('192.0.2.2');
  await admitted('192.0.2.3');
  await Promise.all([hog[0].isHungUp(), hog[1].isHungUp()]);
  await refused('192.0.2.4', 'busy');
  await loggedIn('198.51.100.1', 'Ada');
  expect([hog[2].closed, board.nodes.size]).toEqual([false, 4]);
});

test("a flood from many addresses does not stop a call from the sysop's", async () => {
  const { addUser, loggedIn, leave, refused } = await startGuarded({
    security: { inAll: { connectionsPerSecond: 2 } },
  });
  await addUser('Ada');
  await addUser('Bo');
  await leave(await loggedIn('198.51.100.1', 'Ada'));
  await leave(await loggedIn('192.0.2.1', 'Bo'));
  await refused('192.0.2.1', 'busy');
  await loggedIn('198.51.100.1', 'Ada');
});

test('over SSH a sysop gets a node on a full board from a new address, and a user does not', async () => {
  const ssh = {
    enabled: true,
    address: '127.0.0.1',
    firstMenu: 'hello',
    algorithms: { serverHostKey: ['ssh-ed25519'] },
  };
  const { addUser, admitted, sshPort } = await startGuarded({
    general: { maxConnections: 1 },
    loginServers: { ssh },
  });
  await admitted('192.0.2.1');
  await addUser('Ada');
  await addUser('Bo');
  const screenOf = async (username) =>
    collect(
      await request(await logIn(sshPort, { username, password: PASSWORD }), 'shell', {
        term: 'syncterm',
        cols: 80,
        rows: 25,
      }),
    );
  const bo = await screenOf('Bo');
  await eventually(() => expect(bo.text).toMatch('busy'));
  const ada = await screenOf('Ada');
  await eventually(() => expect(ada.text).toMatch('Ada'));
});
