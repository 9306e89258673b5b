import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { loadDriver } from '../../../core/base/storage/driver.ts';
import { boardAccessFor } from '../../../core/engine/session/board-access.ts';
import { startBoard } from '../../support/board.ts';

const TABLE = 'CREATE TABLE notes (text)';
const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n';
const write = (text) => `INSERT INTO notes VALUES ('${text}')`;
const never = () => new Promise(() => {});

async function typed() {
  const running = await startBoard({});
  const database = await boardAccessFor(running.board).openDatabase({ packageName: 'org.example.notes' }, [
    TABLE,
  ]);
  const notes = async () => (await database.all('SELECT text FROM notes')).map(({ text }) => text);
  /** Resolves once the transaction has written and gone on to `rest`. */
  const begin = (rest) =>
    new Promise((begun) => {
      const outcome = database
        .transaction(async (transaction) => {
          await transaction.run(write('lost'));
          void nextTurn().then(() => begun({ transaction, outcome }));
          await rest(transaction);
        })
        .catch((error) => error.message);
    });
  return { ...running, database, notes, begin };
}

test.each([
  ['nests', (database) => database.transaction((inner) => inner.run(write('inner')))],
  ['writes through the outer handle', (database) => database.run(write('outer'))],
  ['reads through the outer handle later', (database) => nextTurn().then(() => database.get('SELECT 1'))],
])('a transaction that %s is rolled back whole, and another caller goes on', async (_, mistake) => {
  const { database, notes, begin, logged } = await typed();
  const { outcome } = await begin(() => mistake(database));
  await database.run(write('other'));
  expect([await outcome, await notes()]).toEqual([expect.stringContaining('waited for itself'), ['other']]);
  expect(logged).toContainEqual(expect.objectContaining({ level: 'warn', message: await outcome }));
});

test('work that a transaction starts on the outer handle, and does not wait for, follows it', async () => {
  const { database, notes } = await typed();
  const kept = await database.transaction(async (transaction) => {
    void database.run(write('second'));
    await transaction.run(write('first'));
    return transaction;
  });
  await kept.run(write('third'));
  expect(await notes()).toEqual(['first', 'second', 'third']);
});

test.each([
  ['is idle', never, 10_000, 'after 10 idle seconds'],
  ['runs a query with no end', (transaction) => transaction.get(ENDLESS), 30_000, 'after 30 seconds'],
  [
    'loops',
    async (transaction) => {
      for (;;) await transaction.get('SELECT 1');
    },
    30_000,
    /after \d0 /,
  ],
])('a transaction that %s is rolled back at its limit', async (_, rest, ms, message) => {
  const { clock, notes, begin } = await typed();
  const { transaction, outcome } = await begin(rest);
  await clock.advance(ms);
  expect(await outcome).toMatch(message);
  await expect(transaction.run(write('late'))).rejects.toThrow('rolled back');
  expect(await notes()).toEqual([]);
});

async function withCallbacks() {
  const running = await startBoard({});
  const { storage } = running.board;
  const handle = new (loadDriver().Database)(storage.pathForMod('org.example.classic'));
  const database = storage.callbackDatabases.withTransactions(handle, running.clock);
  const call = (method, ...args) => promisify(database[method].bind(database))(...args);
  await call('run', TABLE);
  const begin = (rest) =>
    new Promise((begun) =>
      database.beginTransaction((_, transaction) =>
        transaction.run(write('lost'), () =>
          begun({ transaction, outcome: new Promise((done) => rest(transaction, done)) }),
        ),
      ),
    );
  return { ...running, database, call, begin };
}

test.each([
  ['nests', (database, _, done) => database.beginTransaction(done)],
  ['writes through the outer handle', (database, _, done) => database.run(write('outer'), done)],
  ['runs a query with no end', (_, transaction, done) => transaction.get(ENDLESS, done)],
  [
    'commits behind such a query',
    (_, transaction, done) => transaction.get(ENDLESS, done) && transaction.commit(),
  ],
])(
  'a transaction with callbacks that %s gets an error, and another caller goes on',
  async (name, mistake) => {
    const { database, clock, call, begin } = await withCallbacks();
    const { outcome } = await begin((transaction, done) => mistake(database, transaction, done));
    const other = call('run', write('other'));
    await clock.advance(10_000);
    await other;
    expect(await outcome).toBeInstanceOf(Error);
    const notes = (await call('all', 'SELECT text FROM notes')).map(({ text }) => text);
    expect(notes).toEqual(name.startsWith('commits') ? ['lost', 'other'] : ['other']);
  },
);

test('a transaction with callbacks that is never idle still ends', async () => {
  const { clock, call, begin } = await withCallbacks();
  const { transaction } = await begin(() => {});
  const ask = () => promisify(transaction.get)('SELECT 1');
  for (let step = 0; step < 6; step++) await ask().then(() => clock.advance(5000));
  await expect(ask()).rejects.toThrow('after 30 seconds');
  expect(await call('all', 'SELECT text FROM notes')).toEqual([]);
});

describe('a transaction that a mod begins in SQL', () => {
  const isRollback = ({ message }) => message.includes('Its COMMIT never came');

  test('works if it is committed, however long the board then runs', async () => {
    const { database, notes, clock, logged } = await typed();
    for (const sql of ['BEGIN', write('kept'), 'COMMIT']) await database.run(sql);
    await clock.advance(60_000);
    expect([await notes(), logged.filter(isRollback)]).toEqual([['kept'], []]);
  });

  test('is rolled back at once if its script fails', async () => {
    const { database, notes } = await typed();
    await expect(database.exec(`BEGIN; ${write('lost')}; SELECT * FROM nothing; COMMIT`)).rejects.toThrow();
    await database.transaction((transaction) => transaction.run(write('later')));
    expect(await notes()).toEqual(['later']);
  });

  test('is rolled back when it is forgotten, and the log says so', async () => {
    const { database, notes, clock, logged } = await typed();
    await database.exec(`SAVEPOINT mine; ${write('lost')}`);
    await clock.advance(10_000);
    await database.transaction((transaction) => transaction.run(write('later')));
    expect([await notes(), logged.filter(isRollback).length]).toEqual([['later'], 1]);
  });

  test('is rolled back when it is forgotten in callback style', async () => {
    const { call, clock, logged } = await withCallbacks();
    for (const sql of ['BEGIN', write('lost'), 'SELECT 1']) await call('run', sql);
    await vi.waitFor(async () => {
      await clock.advance(10_000);
      expect(logged.filter(isRollback)).toHaveLength(1);
    });
    expect(await call('all', 'SELECT text FROM notes')).toEqual([]);
  });
});
