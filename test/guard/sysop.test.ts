// A stranger cannot keep the sysop out.
import { expect, test } from 'vitest';
import { logInAs } from '../support/board.ts';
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
