import { expect, test } from 'vitest';
import { FakeClock } from '../../../core/base/runtime/fake-clock.ts';
import { MAX_SOURCES, Tally } from '../../../core/engine/guard/tally.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { formMenu, PASSWORD, startBoard } from '../../support/board.ts';
import { eventually } from '../../support/caller.ts';
import { dial, startGuarded, writeGuardedBoard } from './rig.ts';

test('an address, or a /64, holds only so many lines, and is refused before any negotiation', async () => {
  const { admitted, refused, leave, from } = await startGuarded({
    security: { perAddress: { connections: 2 } },
  });
  const first = await admitted('2001:db8::1');
  await admitted('2001:DB8:0:0:ffff::2');
  const third = from('2001:db8::3');
  await third.isHungUp();
  expect(third.socket.bytesRead).toBe('There are too many calls from your address.\r\n'.length);
  await admitted('2001:db8:0:1::1');
  await leave(first);
  await admitted('2001:db8::3');
  await refused('2001:db8::4', 'too many calls');
});

test("rates are limited, and one address's refused calls use up nothing of everyone's", async () => {
  const security = { perAddress: { connectionsPerMinute: 1 }, inAll: { connectionsPerSecond: 2 } };
  const { admitted, refused, clock } = await startGuarded({ security });
  await admitted('192.0.2.1');
  for (let i = 0; i < 3; i++) await refused('192.0.2.1', 'too often');
  await admitted('192.0.2.2');
  await refused('192.0.2.3', 'busy');
  await clock.advance(1000);
  await admitted('192.0.2.3');
  await clock.advance(59_000);
  await admitted('192.0.2.1');
});

test('typing does not lengthen the time before login, and a login ends it', async () => {
  const { admitted, loggedIn, addUser, clock, board } = await startGuarded({
    security: { loginSeconds: 60 },
  });
  await addUser('Ada');
  const [ada, idler] = [await loggedIn('192.0.2.1', 'Ada'), await admitted('192.0.2.2')];
  expect(board.nodes.visible().map(({ user }) => user.username)).toEqual(['Ada']);
  await clock.advance(59_000);
  await idler.press('x');
  await idler.sees('Name: x');
  await clock.advance(1000);
  await idler.isHungUp();
  expect([idler.screen.text().trim(), ada.closed]).toEqual(['You took too long to log in. Goodbye.', false]);
});

test('allow beats deny and the limits, and a list keeps to its own family', async () => {
  const { admitted, refused } = await startGuarded({
    security: {
      deny: ['192.0.2.0/24', '::/0'],
      allow: ['192.0.2.7', '2001:db8::/48'],
      perAddress: { connections: 1 },
    },
  });
  for (const address of ['192.0.2.8', '::ffff:c000:209', '2001:db8:1::1']) await refused(address, 'no calls');
  for (const address of ['192.0.2.7', '192.0.2.7', '2001:db8:0:5::1', '198.51.100.1'])
    await admitted(address);
});

test('a mistake in a list is named', () => {
  const folder = writeGuardedBoard({ security: { deny: ['192.0.2.0/33'] } });
  expect(() => loadSetup(folder, {})).toThrow(/security\.deny.*an address or a range/);
});

test('by default 10,000 callers from loopback get in at one moment', async () => {
  const { board } = await startGuarded();
  const passes = Array.from({ length: 10_000 }, () =>
    board.guard.admit({ address: '127.0.0.1', isProxied: false }, () => {}),
  );
  expect(passes.filter((pass) => pass.isExempt)).toHaveLength(10_000);
});

test('without the exemption loopback is limited too, and a flood is one log line a minute', async () => {
  const { port, clock, logged } = await startGuarded({
    security: { exemptLoopback: false, perAddress: { connections: 1 } },
  });
  await (await dial(port, '127.0.0.2')).hears('\xff');
  for (let i = 0; i < 30; i++) expect(await (await dial(port, '127.0.0.2')).closed).toMatch('too many calls');
  const warnings = () => logged.filter(({ level }) => level === 'warn');
  expect(warnings()).toHaveLength(1);
  await clock.advance(150_000);
  expect(warnings()).toMatchObject([
    { refused: { tooMany: 1 } },
    { refused: { tooMany: 29 }, addresses: ['127.0.0.2'] },
  ]);
});

test('counts are kept of a bounded number of addresses, and not past their time', async () => {
  const clock = new FakeClock();
  const tally = new Tally(clock, 1000);
  for (let i = 0; i < MAX_SOURCES + 500; i++) tally.add(String(i));
  expect([tally.size, tally.of('499'), tally.of('500')]).toEqual([MAX_SOURCES, 0, 1]);
  await clock.advance(1000);
  expect([tally.add('500'), tally.size]).toEqual([1, 1]);
});

test('an address may make only so many accounts a day, and a refused application is not one', async () => {
  const mci = {
    ET1: { argName: 'username' },
    ET9: { argName: 'password' },
    ET10: { argName: 'passwordConfirm' },
    TL11: { width: 40 },
  };
  const handlers = [{ value: {}, action: '@method:submitApplication' }];
  const { admitted, addUser, clock, board } = await startGuarded({
    security: { perAddress: { applicationsPerDay: 1 } },
    menus: { apply: formMenu('apply', mci, { module: 'nua', handlers, next: 'hello' }) },
    art: { apply: 'Name: %ET1\n%ET9\n%ET10\n%TL11' },
  });
  await addUser('Ada');
  const apply = async (address, name, outcome) => {
    const caller = await admitted(address);
    await caller.press(`${name}{enter}${PASSWORD}{enter}${PASSWORD}{enter}`);
    await caller.sees(outcome);
  };
  await apply('192.0.2.1', 'Ada', 'taken');
  await apply('192.0.2.1', 'Bo', 'Hello Bo');
  await apply('192.0.2.1', 'Cy', 'Too many applications');
  await apply('192.0.2.2', 'Di', 'Hello Di');
  await clock.advance(24 * 3_600_000);
  await apply('192.0.2.1', 'Cy', 'Hello Cy');
  expect(await board.users.count()).toBe(4);
});

test('a Telnet caller who sends one endless sequence, and never reads, holds up no one', async () => {
  const { port, call, board, errors } = await startBoard(writeGuardedBoard({ loginServers: { telnet: {} } }));
  for (const opening of ['\x1b[', '\x1b]', '\x1bP', '\xff\xfa\x18']) {
    const rude = call();
    await rude.sees('Name:');
    rude.socket.pause().write(opening + '1;'.repeat(50_000), 'latin1');
  }
  const polite = call();
  await polite.press('calm');
  await polite.sees('Name: calm');
  await eventually(() => expect(board.nodes.traffic.received).toBeGreaterThan(4 * 8192));
  await (await dial(port)).hears('\xff');
  expect(errors()).toEqual([]);
});
