import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { tryLockBoard } from '../../../core/base/storage/board-lock.ts';
import { modDatabasePath, Storage } from '../../../core/base/storage/storage.ts';
import { describeFailure } from '../../../core/tools/cli/failure.ts';
import { scratchFolder } from '../../support/scratch.ts';

const FIRST = 'CREATE TABLE notes (text TEXT)';
const SECOND = 'ALTER TABLE notes ADD COLUMN stars INTEGER DEFAULT 3';

async function open(db, ...migrations) {
  const storage = await Storage.open({ db, modsDb: join(db, 'mods') }, [{ name: 'notes', migrations }]);
  onTestFinished(() => storage.close());
  return storage;
}

test('a later migration keeps what was stored', async () => {
  const folder = scratchFolder();
  const old = await open(folder, FIRST);
  await old.board.run('INSERT INTO notes VALUES (?)', ['hello']);
  await old.close();
  const upgraded = await open(folder, FIRST, SECOND);
  expect(await upgraded.board.all('SELECT * FROM notes')).toEqual([{ text: 'hello', stars: 3 }]);
});

test('a failing migration changes nothing', async () => {
  const folder = scratchFolder();
  await expect(open(folder, FIRST, 'NONSENSE')).rejects.toThrow(/syntax error/);
  const storage = await open(folder);
  expect(await storage.board.all('SELECT name FROM sqlite_master')).toEqual([]);
});

test('a database from a newer release is refused untouched', async () => {
  const folder = scratchFolder();
  await (await open(folder, FIRST, SECOND)).close();
  const before = readFileSync(join(folder, 'lightbar.sqlite3'));
  await expect(open(folder, FIRST)).rejects.toThrow(/newer release/);
  expect(readFileSync(join(folder, 'lightbar.sqlite3')).equals(before)).toBe(true);
});

test('a damaged database is named', async () => {
  const folder = scratchFolder({ 'lightbar.sqlite3': 'not a database at all, just text' });
  await expect(open(folder, FIRST)).rejects.toThrow(/lightbar\.sqlite3.*not a database/);
});

test('a database that another program has locked is named as busy', async () => {
  const folder = scratchFolder();
  const [holder, other] = [await open(folder, FIRST), await open(folder, FIRST)];
  await other.board.exec('PRAGMA busy_timeout = 0');
  const error = await holder.board.transaction(() =>
    other.board.run('DELETE FROM notes').catch((thrown) => thrown),
  );
  expect(describeFailure(error)).toMatch(/^\S+lightbar\.sqlite3 is busy: [^\n]+$/);
});

test('concurrent transactions do not mix', async () => {
  const { board } = await open(scratchFolder(), FIRST);
  const failing = board.transaction(async (transaction) => {
    await transaction.run("INSERT INTO notes VALUES ('lost')");
    throw new Error('changed my mind');
  });
  const plain = board.run("INSERT INTO notes VALUES ('kept')");
  await expect(failing).rejects.toThrow('changed my mind');
  await plain;
  expect(await board.all('SELECT text FROM notes')).toEqual([{ text: 'kept' }]);
});

test('each mod has one private database', async () => {
  const folder = scratchFolder();
  const storage = await open(folder);
  const [first, second] = await Promise.all([1, 2].map(() => storage.forMod('org.example.notes', [FIRST])));
  expect(first).toBe(second);
  expect(statSync(join(folder, 'mods/org.example.notes.sqlite3')).mode & 0o777).toBe(0o600);
});

test.each(['../up.there', 'a/b.c', 'plain', 'a..b', '.a.b', 'a.b\0', `a.${'b'.repeat(200)}`])(
  'the package name %j is refused',
  (name) => expect(() => modDatabasePath('/mods', name)).toThrow(/packageName/),
);

test('a board has one owner at a time', async () => {
  const folder = scratchFolder();
  const lock = await tryLockBoard(folder);
  expect(await tryLockBoard(folder)).toBeUndefined();
  await lock.release();
  const again = await tryLockBoard(folder);
  expect(again).toBeDefined();
  await again.release();
});
