import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBoard } from '../../support/board.ts';
import { classicMod, evaluateInMod, visitMod } from '../../support/mods.ts';

const OPEN = `const { getModDatabasePath, getTransactionDatabase } = core('database');
const open = (cb) => getTransactionDatabase(new (require('sqlite3').Database)(getModDatabasePath(exports.moduleInfo), cb));`;

test("callers' transactions never mix, each with a connection of their own", async () => {
  // Each reads the counter, waits, and writes it back one higher; every third rolls back.
  const body = `enter() {
    const db = open(() => db.run('CREATE TABLE IF NOT EXISTS counter AS SELECT 0 AS n', () => db.beginTransaction((err, trans) => {
      trans.get('SELECT n FROM counter', (err, row) => setTimeout(() => trans.run('UPDATE counter SET n = ?', [row.n + 1], function () {
        const end = this.changes === 1 && ++exports.turns % 3 ? 'commit' : 'rollback';
        trans[end]((err) => db.get('SELECT n FROM counter', (err, last) => term.write('done ' + last.n)));
      }), 5));
    })));
    const { term } = this.client;
  }`;
  const files = { 'mods/trial/trial.js': classicMod(body, `${OPEN} exports.turns = 0;`) };
  const { call, folder, errors } = await startBoard({
    menus: { trial: { module: '@userModule:trial' } },
    files,
  });
  const callers = Array.from({ length: 12 }, () => call());
  await Promise.all(callers.map((caller) => caller.sees('done')));
  const last = call();
  await last.seesRows('done 9');
  expect([existsSync(join(folder, 'db/mods/org.example.trial.sqlite3')), errors()]).toEqual([true, []]);
});

test('a transaction that is never finished is rolled back, and the others go on', async () => {
  const body = `enter() {
    const db = open(() => db.run('CREATE TABLE notes (text)', () => db.beginTransaction((err, trans) => {
      trans.run("INSERT INTO notes VALUES ('lost')", () => this.client.term.write('begun '));
      db.all('SELECT * FROM notes', (err, rows) => trans.commit((late) => this.client.term.write(rows.length + ' ' + late.message)));
    })));
  }`;
  const { caller, board } = await visitMod(body, { preamble: OPEN });
  await caller.sees(/^begun$/);
  await board.advance(10_000);
  await caller.sees('begun 0 The transaction was rolled back after 10 idle seconds');
});

const loaded = "(await cb((done) => core('database').loadDatabaseForMod(exports.moduleInfo, done)))";
const NEEDS_DRIVER = { threw: expect.stringMatching(/mods that bring better-sqlite3 themselves/) };

test.each([
  [
    `((db) => cb((done) => db.serialize(() => db.run('CREATE TABLE t (a)').run('INSERT INTO t VALUES (7)').all('SELECT a FROM t', done))))(${loaded})`,
    [{ a: 7 }],
  ],
  ["cb((done) => core('database').dbs.system.get('SELECT 1 AS one', done))", { one: 1 }],
  [
    "require('path').basename(core('database').getModDatabsePath(exports.moduleInfo, 'extra'))",
    'org.example.trial.extra.sqlite3',
  ],
  [
    "core('database').getModDatabasePath({ packageName: '../../escape.x' })",
    { threw: expect.stringContaining('packageName') },
  ],
  [
    "core('database').getModDatabasePath(exports.moduleInfo, '/../../x')",
    { threw: expect.stringContaining('packageName') },
  ],
  [`${loaded}.prepare('SELECT 1').get()`, NEEDS_DRIVER],
  [`${loaded}.transaction(() => {})`, NEEDS_DRIVER],
  ["core('database').openDatabase('any')", NEEDS_DRIVER],
  ["require('better-sqlite3')", NEEDS_DRIVER],
])('%s', async (expression, expected) => {
  expect(await evaluateInMod(expression)).toEqual(expected);
});

test('a mod that brings better-sqlite3 is handed its connections', async () => {
  const driver =
    'module.exports = class { pragmas = []; constructor(path) { this.path = path; } pragma(text) { this.pragmas.push(text); } };';
  const files = { 'mods/trial/node_modules/better-sqlite3/index.js': driver };
  expect({ ...(await evaluateInMod(loaded, { files })) }).toEqual({
    path: expect.stringContaining('org.example.trial.sqlite3'),
    pragmas: ['journal_mode = WAL', 'foreign_keys = ON'],
  });
});
