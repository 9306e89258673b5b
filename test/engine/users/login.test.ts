import { availableParallelism } from 'node:os';
import { hashRaw, verify } from '@node-rs/argon2';
import { expect, test, vi } from 'vitest';
import { hashingConcurrency } from '../../../core/engine/users/hash-queue.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { holdHashes, openAccounts, PASSWORD, scryptHash } from './accounts.ts';

vi.mock('@node-rs/argon2', async (original) => {
  const argon2 = await original();
  return { ...argon2, hashRaw: vi.fn(argon2.hashRaw) };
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

test('a stray space at either end of a name is forgiven', async () => {
  const { users } = await withAda();
  expect(await users.authenticate(' ada ', PASSWORD)).toMatchObject({ ok: true });
});

test("a hash is salted Argon2id at OWASP's cost, and verifies after the cost changes", async () => {
  const folder = scratchFolder();
  const { database } = await withAda({ folder, passwordCost: undefined });
  const { hash } = await database.get('SELECT password_hash AS hash FROM users');
  expect(hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  expect(await verify(hash, PASSWORD)).toBe(true);

  const cheaper = await openAccounts({ folder });
  expect((await cheaper.users.authenticate('Ada', PASSWORD)).ok).toBe(true);
  await Promise.all([cheaper.add('Bo'), cheaper.add('Cy')]);
  expect(await database.all('SELECT DISTINCT password_hash FROM users')).toHaveLength(3);
});

test('a scrypt hash logs in, even twice at once, and only the right password replaces it', async () => {
  const { attempt, database } = await withAda();
  const hashNow = async () => (await database.get('SELECT password_hash AS hash FROM users')).hash;
  const old = scryptHash('caf\u00e9-noir');
  await database.run('UPDATE users SET password_hash = ?', [old]);
  expect([await attempt('wrong'), await hashNow()]).toEqual(['invalid', old]);
  expect(await Promise.all([attempt('cafe\u0301-noir'), attempt('caf\u00e9-noir')])).toEqual(['Ada', 'Ada']);
  const replaced = await hashNow();
  expect(await verify(replaced, 'caf\u00e9-noir')).toBe(true);
  expect([await attempt('caf\u00e9-noir'), await hashNow()]).toEqual(['Ada', replaced]);
});

test('an unknown name and an unreadable hash cost the same hash as a wrong password', async () => {
  const { attempt, database } = await withAda();
  hashRaw.mockClear();
  const outcomes = [await attempt('wrong'), await attempt('wrong', 'nobody')];
  await database.run("UPDATE users SET password_hash = ''");
  expect([...outcomes, await attempt('')]).toEqual(['invalid', 'invalid', 'invalid']);
  expect(hashRaw.mock.calls.map((call) => call[1].memoryCost)).toEqual([16, 16, 16]);
});

test.each([
  ['$scrypt$ln=30,r=8,p=1', 'ln=30'],
  ['$argon2id$v=19$m=4000000000,t=1,p=1', 'm=4000000000'],
])('a hash with the impossible cost %s fails its own login only', async (kind, cause) => {
  const { add, attempt, database } = await withAda();
  await database.run('UPDATE users SET password_hash = ?', [`${kind}$${'A'.repeat(22)}$${'A'.repeat(43)}`]);
  await expect(attempt(PASSWORD)).rejects.toThrow(cause);
  await add('Bo');
  expect([await attempt('wrong', 'bo'), await attempt(PASSWORD, 'bo')]).toEqual(['invalid', 'Bo']);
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
  const { held, release } = holdHashes(hashRaw);
  const attempts = [];
  for (let i = 0; i < 6; i++) {
    attempts.push(attempt(PASSWORD));
    await users.count();
  }
  expect(await attempt('wrong')).toBe('busy');
  await expect(add('Bo')).rejects.toMatchObject({ reason: 'busy' });
  expect(await stored('failed_login_attempts')).toBeUndefined();

  release();
  const admitted = (await Promise.all(attempts)).filter((outcome) => outcome === 'Ada');
  expect(admitted).toHaveLength(held.length + 2);
});

/** Logins that wait behind hashes which are held back. Each gives its source's name as its password. */
async function withQueue(options) {
  const { users } = await withAda(options);
  const { held, release } = holdHashes(hashRaw);
  const ask = async (source, hasGone) => {
    const outcome = users.authenticate('Ada', source, { source, hasGone, isRemote: true });
    for (let i = 0; i < 2; i++) await users.count();
    return { reason: outcome.then(({ reason }) => reason) };
  };
  const running = hashingConcurrency(availableParallelism(), Number(process.env.UV_THREADPOOL_SIZE) || 4);
  while (held.length < running) await ask('running');
  return {
    ask,
    async finish(logins) {
      hashRaw.mockClear();
      release();
      const reasons = await Promise.all(logins.map(({ reason }) => reason));
      return { reasons, order: hashRaw.mock.calls.map(([password]) => password).join('') };
    },
  };
}

test('sources take turns, however many passwords one of them has waiting', async () => {
  const { ask, finish } = await withQueue();
  const logins = [];
  for (const source of 'aaaabbbc') logins.push(await ask(source));
  expect((await finish(logins)).order).toBe('abcababa');
});

test('in a full queue the source with most waiting gives up a place, but not to an equal', async () => {
  const { ask, finish } = await withQueue({ passwordQueueMax: 3 });
  const logins = [];
  for (const source of 'aaaabbcd') logins.push(await ask(source));
  expect(await finish(logins)).toEqual({
    reasons: ['invalid', 'busy', 'busy', 'busy', 'invalid', 'busy', 'invalid', 'busy'],
    order: 'abc',
  });
});

test('a login whose caller has gone is not hashed, and frees its place in a full queue', async () => {
  const { ask, finish } = await withQueue({ passwordQueueMax: 2 });
  const gone = new Set();
  const logins = [];
  for (const source of 'ab') logins.push(await ask(source, () => gone.has(source)));
  gone.add('a');
  logins.push(await ask('c'));
  gone.add('b');
  expect(await finish(logins)).toEqual({ reasons: ['gone', 'gone', 'invalid'], order: 'c' });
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
