// What searches and the tosser ask of the database.
import { fstatSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Database } from '../../../core/base/storage/database.ts';
import { scratchFolder } from '../../support/scratch.ts';

const COUNT = 'SELECT count(*) AS count FROM notes';

async function openNotes() {
  const database = await Database.open(join(scratchFolder(), 'notes.sqlite3'));
  onTestFinished(() => database.close());
  await database.exec('CREATE TABLE notes (text TEXT)');
  return database;
}

test('reading aside sees what was asked for before it, and holds up nothing after it', async () => {
  const database = await openNotes();
  const add = () => database.run("INSERT INTO notes VALUES ('hello')");
  void add();
  const seen = await database.readAside(async (queries) => {
    const before = await queries.get(COUNT);
    await add();
    return [before.count, (await database.get(COUNT)).count, database.isIdle];
  });
  expect([seen, database.isIdle]).toEqual([[1, 2, false], true]);
});

test('closing waits for reading aside', async () => {
  const database = await openNotes();
  const reading = database.readAside((queries) => queries.get(COUNT));
  await database.close();
  expect(await reading).toEqual({ count: 0 });
  expect(statSync(`${database.path}-wal`, { throwIfNoEntry: false })).toBeUndefined();
});

test('work in bulk is folded back into the file only afterwards', async () => {
  const database = await openNotes();
  const isFolded = () => statSync(database.path).size > 5e6;
  await database.inBulk(async () => {
    await database.run('INSERT INTO notes VALUES (zeroblob(5e6))');
    expect(isFolded()).toBe(false);
  });
  await database.readAside((queries) => queries.get(COUNT));
  expect(isFolded()).toBe(true);
  expect(await database.get('PRAGMA wal_autocheckpoint')).toEqual({ wal_autocheckpoint: 1000 });
});

test('a flush syncs the log even while a reader holds up checkpoints', async () => {
  const database = await openNotes();
  const any = await open(import.meta.filename);
  await any.close();
  const synced = [];
  const spy = vi.spyOn(Object.getPrototypeOf(any), 'sync').mockImplementation(async function () {
    synced.push(fstatSync(this.fd).ino);
  });
  onTestFinished(() => spy.mockRestore());
  await database.readAside(async (queries) => {
    await queries.exec(`BEGIN; ${COUNT}`);
    await database.run("INSERT INTO notes VALUES ('hello')");
    await database.flush();
    await queries.exec('COMMIT');
  });
  expect(synced).toEqual([statSync(`${database.path}-wal`).ino]);
});
