import { expect, test } from 'vitest';
import { banTargetOf } from '../../../core/engine/guard/addresses.ts';
import { MAX_BANS } from '../../../core/engine/guard/bans.ts';
import { logInAs } from '../../support/board.ts';
import { Caller } from '../../support/caller.ts';
import { lightbar, startProcess } from '../../support/cli.ts';
import { proxyLine, startGuarded, writeGuardedBoard } from './rig.ts';

test.each([
  ['192.0.2.7/32', '192.0.2.7'],
  ['192.0.2.77/26', '192.0.2.64/26'],
  ['::ffff:192.0.2.7', '192.0.2.7'],
  ['::ffff:192.0.2.7/120', '192.0.2.0/24'],
  ['2001:DB8:0:1:2:3:4:5', '2001:db8:0:1::/64'],
  ['2001:db8:ffff::/33', '2001:db8:8000::/33'],
  ['::/0', '::/0'],
  ...['', 'example.org', '192.0.2', '192.0.2.1/', '::1/129', 'fe80::1%eth0'].map((text) => [text, undefined]),
])('a ban of "%s" covers %s', (text, target) => {
  expect(banTargetOf(text)).toBe(target);
});

test('failed logins ban an address, through a restart and until the time is up', async () => {
  const first = await startGuarded({ security: { perAddress: { failedLoginsPerHour: 4 } } });
  await first.addUser('Ada');
  await first.guess('192.0.2.1', 'Nobody');
  const [ada, waiting] = [await first.loggedIn('192.0.2.1', 'Ada'), await first.admitted('192.0.2.1')];
  expect((await first.guess('192.0.2.1', 'Ada')).screen.text()).toMatch('banned');
  await waiting.isHungUp();
  expect(ada.closed).toBe(false);
  await first.board.stop();
  expect(JSON.stringify(first.logged)).not.toMatch(/wrong|Nobody|open-sesame/);

  const { refused, admitted, clock } = await startGuarded(first.folder, { clock: first.clock });
  await refused('192.0.2.1', 'banned');
  await admitted('192.0.2.2');
  await clock.advance(3_600_000);
  await admitted('192.0.2.1');
});

test('the ban of a range ends on time, and leaves a longer one inside it', async () => {
  const { board, refused, admitted, clock } = await startGuarded();
  await board.guard.ban('192.0.2.0/24', 1, '');
  await board.guard.ban('192.0.2.0/28', 0, '');
  await refused('192.0.2.200', 'banned');
  await clock.advance(60_000);
  await admitted('192.0.2.200');
  await refused('192.0.2.1', 'banned');
});

test("too many automatic bans displace the oldest, and never one of the sysop's", async () => {
  const first = await startGuarded({ security: { perAddress: { failedLoginsPerHour: 1 } } });
  await first.board.guard.ban('192.0.2.9', 0, '');
  await first.board.storage.board.exec(
    `WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT ${MAX_BANS})
     INSERT INTO bans SELECT printf('10.0.%d.%d', i / 256, i % 256), '', 1, 0, NULL FROM n`,
  );
  await first.board.stop();
  const { board, admitted, refused } = await startGuarded(first.folder);
  const guesser = await admitted('192.0.2.1');
  await guesser.press(logInAs('Nobody'));
  await guesser.isHungUp();
  await admitted('10.0.0.0');
  for (const address of ['10.0.0.1', '192.0.2.1', '192.0.2.9']) await refused(address, 'banned');
  expect(await board.storage.board.get('SELECT count(*) AS n FROM bans')).toEqual({ n: MAX_BANS + 1 });
});

test('lightbar ban works on a stopped board and on a running one', { timeout: 60_000 }, async () => {
  const folder = writeGuardedBoard();
  const ban = (...args) => lightbar(['ban', ...args, '--board', folder]);
  expect((await ban('add', '192.0.2.9/24', '--for', 'ever')).out).toBe(
    '192.0.2.0/24 is banned until removed.\n',
  );

  const { port } = await startProcess(folder);
  const from = (address) => {
    const caller = new Caller(port);
    caller.socket.write(proxyLine(address));
    return caller;
  };
  await from('192.0.2.1').sees('banned');
  const online = from('2001:db8::5');
  await online.sees('Name:');
  const added = JSON.parse(
    (await ban('add', '2001:db8::1', '--for', '2h', '--reason', 'spam', '--json')).out,
  );
  expect(Date.parse(added.until) - Date.parse(added.since)).toBe(2 * 3_600_000);
  await online.isHungUp();

  const [removed, ...refusals] = await Promise.all([
    ban('remove', '192.0.2.0/24'),
    ban('remove', '192.0.2.1'),
    ban('add', 'example.org'),
    ban('add', '::ffff:127.0.0.1'),
    ban('add', '192.0.2.1', '--for', 'long'),
  ]);
  expect(removed.code).toBe(0);
  expect(refusals).toMatchObject(
    ['no ban', 'not an address', 'exempts', 'A time is'].map((words) => ({
      code: 1,
      err: expect.stringContaining(words),
    })),
  );
  await from('192.0.2.1').sees('Name:');
  expect((await ban('list')).out).toMatch(/^Address .*\n2001:db8::\/64 .* sysop +spam\n$/);
});
