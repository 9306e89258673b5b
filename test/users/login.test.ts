import { scrypt, scryptSync } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { hashingConcurrency } from '../../core/users/passwords.ts';
import { scratchFolder } from '../support/scratch.ts';
import { openAccounts, PASSWORD } from './accounts.ts';

vi.mock('node:crypto', async (original) => {
  const crypto = await original();
  return { ...crypto, scrypt: vi.fn(crypto.scrypt) };
});

const HOUR = 3_600_000;

async function withAda(options) {
  const accounts = await openAccounts(options);
  const attempt = async (password, name = 'ada') => {
    const result = await accounts.users.authenticate(name, password);
    return result.ok ? result.user.username : result.reason;
  };
  const fail = (times) => Promise.all(Array.from({ length: times }, () => attempt('wrong')));
  const stored = async (name) => (await accounts.users.byId(1)).getProperty(name);
  return { ...accounts, ada: await accounts.add('Ada'), attempt, fail, stored };
}

test('only the current password logs in, however Unicode spells it', async () => {
  const { attempt, users } = await withAda();
  expect([await attempt(PASSWORD), await attempt(PASSWORD.toUpperCase())]).toEqual(['Ada', 'invalid']);
  await users.setPassword(1, 'caf\u00e9-noir');
  expect([await attempt(PASSWORD), await attempt('cafe\u0301-noir')]).toEqual(['invalid', 'Ada']);
  await expect(users.setPassword(1, 'abc')).rejects.toMatchObject({ reason: 'password' });
  await expect(users.setPassword(9, PASSWORD)).rejects.toMatchObject({ reason: 'missing' });
});

test('a hash is salted scrypt that names its cost, and verifies after the cost changes', async () => {
  const folder = scratchFolder();
  const { database } = await withAda({ folder, passwordCost: undefined });
  const [, kind, cost, salt, key] = (await database.get('SELECT password_hash AS h FROM users')).h.split('$');
  expect([kind, cost]).toEqual(['scrypt', 'ln=15,r=8,p=3']);
  const options = { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 26 };
  expect(Buffer.from(key, 'base64')).toEqual(scryptSync(PASSWORD, Buffer.from(salt, 'base64'), 32, options));

  const cheaper = await openAccounts({ folder });
  expect((await cheaper.users.authenticate('Ada', PASSWORD)).ok).toBe(true);
  await Promise.all([cheaper.add('Bo'), cheaper.add('Cy')]);
  expect(await database.all('SELECT DISTINCT password_hash FROM users')).toHaveLength(3);
});

test('an unknown name and an unreadable hash cost the same hash as a wrong password', async () => {
  const { attempt, database } = await withAda();
  scrypt.mockClear();
  const outcomes = [await attempt('wrong'), await attempt('wrong', 'nobody')];
  await database.run("UPDATE users SET password_hash = ''");
  expect([...outcomes, await attempt('')]).toEqual(['invalid', 'invalid', 'invalid']);
  expect(scrypt.mock.calls.map((call) => call[3].N)).toEqual([16, 16, 16]);
});

test('a hash with an impossible cost fails its own login only', async () => {
  const { add, attempt, database } = await withAda();
  await database.run("UPDATE users SET password_hash = replace(password_hash, 'ln=4', 'ln=30')");
  await expect(attempt(PASSWORD)).rejects.toThrow('ln=30');
  await add('Bo');
  expect(await attempt(PASSWORD, 'bo')).toBe('Bo');
});

test('parallel failures are all counted, and a login clears them', async () => {
  const { attempt, fail, stored } = await withAda();
  await fail(8);
  expect(await stored('failed_login_attempts')).toBe('8');
  expect(await attempt(PASSWORD)).toBe('Ada');
  expect(await stored('failed_login_attempts')).toBeUndefined();
  await fail(9);
  expect(await attempt(PASSWORD)).toBe('locked');
});

test('a lock opens on time in spite of more guesses, with a fresh count', async () => {
  const { attempt, clock, fail, stored } = await withAda();
  await fail(9);
  await clock.advance(6 * HOUR - 1);
  expect(new Set(await fail(20))).toEqual(new Set(['invalid']));
  expect(await attempt(PASSWORD)).toBe('locked');
  await clock.advance(1);
  await fail(1);
  expect(await attempt(PASSWORD)).toBe('Ada');
  expect([await stored('account_status'), await stored('account_locked_timestamp')]).toEqual([
    '2',
    undefined,
  ]);
});

test('0 turns locking and unlocking off', async () => {
  const failedLogin = { lockAccount: 0, autoUnlockMinutes: 0 };
  const { attempt, clock, fail } = await withAda({ settings: { failedLogin } });
  await fail(20);
  expect(await attempt(PASSWORD)).toBe('Ada');
  failedLogin.lockAccount = 1;
  await fail(1);
  await clock.advance(1000 * HOUR);
  expect(await attempt(PASSWORD)).toBe('locked');
});

test.each([
  [0, 'disabled'],
  [1, 'inactive'],
  [3, 'locked'],
  ['junk', 'disabled'],
])('status %s is told only to the right password, and no wait lifts it', async (status, reason) => {
  const { ada, attempt, clock, fail } = await withAda();
  await ada.persistProperty('account_status', status);
  expect(new Set(await fail(10))).toEqual(new Set(['invalid']));
  await clock.advance(1000 * HOUR);
  expect(await attempt(PASSWORD)).toBe(reason);
});

test('a password that is changed while a login waits does not log in', async () => {
  const { attempt, database } = await withAda();
  const waiting = attempt(PASSWORD);
  await database.run("UPDATE users SET password_hash = 'changed'");
  expect(await waiting).toBe('invalid');
});

test('a full queue answers busy, counts no failure and leaves queries running', async () => {
  const { add, attempt, stored, users } = await withAda({ passwordQueueMax: 2 });
  const held = [];
  const real = scrypt.getMockImplementation();
  scrypt.mockImplementation((...args) => held.push(args));
  const attempts = [];
  for (let i = 0; i < 6; i++) {
    attempts.push(attempt(PASSWORD));
    await users.count();
  }
  expect(await attempt('wrong')).toBe('busy');
  await expect(add('Bo')).rejects.toMatchObject({ reason: 'busy' });
  expect(await stored('failed_login_attempts')).toBeUndefined();

  scrypt.mockImplementation(real);
  for (const args of held) real(...args);
  const admitted = (await Promise.all(attempts)).filter((outcome) => outcome === 'Ada');
  expect(admitted).toHaveLength(held.length + 2);
});

test('hashing leaves a core and two worker threads free where it can', () => {
  const machines = [
    [1, 4],
    [2, 4],
    [16, 4],
    [4, 16],
  ];
  expect(machines.map((machine) => hashingConcurrency(...machine))).toEqual([1, 1, 2, 3]);
});
