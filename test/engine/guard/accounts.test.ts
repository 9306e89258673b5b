import { pbkdf2, randomBytes, scrypt } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { hashRaw } from '@node-rs/argon2';
import { expect, test, vi } from 'vitest';
import { formatEnigmaHash } from '../../../core/engine/users/enigma-password.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { holdHashes, openAccounts, PASSWORD, scryptHash } from '../users/accounts.ts';
import { startGuarded } from './rig.ts';

vi.mock('node:crypto', async (original) => {
  const crypto = await original();
  return { ...crypto, scrypt: vi.fn(crypto.scrypt), pbkdf2: vi.fn(crypto.pbkdf2) };
});
vi.mock('@node-rs/argon2', async (original) => {
  const argon2 = await original();
  return { ...argon2, hashRaw: vi.fn(argon2.hashRaw) };
});

test('a failed login does the same hashing for an unknown name, an own account and each older kind', async () => {
  const { users, add, database } = await openAccounts();
  for (const name of ['Ada', 'Bo', 'Cy', 'Di', 'Ed']) await add(name);
  for (const name of ['Di', 'Ed'])
    await database.run('UPDATE users SET password_hash = ? WHERE name = ?', [scryptHash(PASSWORD), name]);
  for (const [name, digest, iterations] of [
    ['Bo', 'sha1', 10],
    ['Cy', 'sha512', 20],
  ]) {
    const hash = formatEnigmaHash({ digest, iterations, salt: randomBytes(16), key: randomBytes(32) });
    await database.run('UPDATE users SET password_hash = ? WHERE name = ?', [hash, name]);
  }
  for (const name of ['Nobody', 'Ada', 'Bo', 'Cy', 'Di']) {
    for (const mock of [hashRaw, scrypt, pbkdf2]) mock.mockClear();
    expect((await users.authenticate(name, 'wrong')).reason).toBe('invalid');
    expect(hashRaw.mock.calls.map((call) => call[1].memoryCost)).toEqual([16]);
    expect(scrypt.mock.calls.map((call) => call[3].N)).toEqual([16]);
    expect(pbkdf2.mock.calls.map((call) => call.slice(2, 5).join()).sort()).toEqual([
      '10,32,sha1',
      '20,32,sha512',
    ]);
  }
});

test("a sysop's password from a known address goes to the front of a full queue", async () => {
  const { users, add } = await openAccounts({ passwordQueueMax: 3 });
  await add('Ada');
  await add('Bo');
  const { release } = holdHashes(hashRaw);
  const attempts = [];
  const attempt = async (...args) => {
    attempts.push(users.authenticate(...args));
    await users.count();
  };
  for (let i = 0; i < 8; i++) await attempt('Ada', 'wrong', { isRemote: true });
  expect((await users.authenticate('Bo', PASSWORD, { isKnown: true })).reason).toBe('busy');
  await attempt('Ada', PASSWORD, { isKnown: true });
  hashRaw.mockClear();
  release();
  expect((await Promise.all(attempts)).at(-1).ok).toBe(true);
  expect(hashRaw.mock.calls[0][0]).toBe(PASSWORD);
});

test('a full disk is named, stores no part of an account, and still lets the sysop in', async () => {
  const { users, add, database } = await openAccounts({ folder: scratchFolder() });
  await add('Ada');
  // SQLite fails here just as it does when the system has no room.
  await database.exec('PRAGMA max_page_count = 1');
  const long = { properties: { notes: 'x'.repeat(100_000) } };
  await expect(add('Bo', long)).rejects.toThrow('disk is full');
  expect((await users.authenticate('Ada', PASSWORD)).ok).toBe(true);
  expect([await users.count(), await database.get('PRAGMA integrity_check')]).toEqual([
    1,
    { integrity_check: 'ok' },
  ]);
  await database.exec('PRAGMA max_page_count = 100000');
  expect((await add('Bo', long)).username).toBe('Bo');
});

test("all in a running board's db folder is the owner's alone, the write-ahead log included", async () => {
  const { folder, addUser } = await startGuarded();
  await addUser('Ada');
  const files = ['.', ...readdirSync(join(folder, 'db'), { recursive: true })];
  expect(files).toContain('lightbar.sqlite3-wal');
  expect(files.filter((file) => statSync(join(folder, 'db', file)).mode & 0o077)).toEqual([]);
});
