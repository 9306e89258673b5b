import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, writeHomeBoard } from '../support/board.ts';
import { LIGHTBAR, launch } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

const node = (...args) => launch(process.execPath, args).finished;

// Like sqlite3, but its "binding" is a word. The download is one for a newer system.
const fakeSqlite = (compiled) => ({
  'package.json': JSON.stringify({
    scripts: { install: 'node make downloaded', rebuild: `node make ${compiled}` },
  }),
  'make.js': `const fs = require('fs');
    fs.appendFileSync('runs', process.argv[2] + ' ');
    fs.mkdirSync('build/Release', { recursive: true });
    fs.writeFileSync('build/Release/node_sqlite3.node', process.argv[2]);`,
  'index.js': `if (require('fs').readFileSync(__dirname + '/build/Release/node_sqlite3.node', 'utf8') !== 'compiled')
      throw new Error("version 'GLIBC_2.38' not found");
    exports.Database = class {};`,
  runs: '',
});

/** An installed package. Its other dependencies are the checkout's. */
function install(binding, compiled = 'compiled') {
  const sqlite = { ...fakeSqlite(compiled), ...(binding && { 'build/Release/node_sqlite3.node': binding }) };
  const files = Object.entries(sqlite).map(([path, text]) => [`engine/node_modules/sqlite3/${path}`, text]);
  const engine = join(scratchFolder(Object.fromEntries(files)), 'engine');
  symlinkSync(join(CHECKOUT, 'node_modules'), join(engine, '../node_modules'));
  for (const path of ['package.json', 'misc/setup.js']) cpSync(join(CHECKOUT, path), join(engine, path));
  const runs = () => readFileSync(join(engine, 'node_modules/sqlite3/runs'), 'utf8').trim();
  return { engine, setup: join(engine, 'misc/setup.js'), runs };
}

test.each([
  ['one that loads is kept', 'compiled', ''],
  ['one for another system is compiled, not downloaded again', 'downloaded', 'compiled'],
  ['a missing one is downloaded, tried and then compiled', undefined, 'downloaded compiled'],
])("after an install, of SQLite's bindings %s", async (_, binding, expected) => {
  const { engine, runs } = install(binding);
  const { code } = await launch('npm', ['run', 'postinstall'], { cwd: engine }).finished;
  expect([code, runs()]).toEqual([0, expected]);
});

test('a binding that cannot be compiled fails the install, which names the tools', async () => {
  const { code, err } = await node(install('downloaded', 'broken').setup);
  expect([code, err]).toEqual([1, expect.stringContaining('Python, make and a C++ compiler')]);
});

test('a command whose binding does not load gives the cause, and a remedy that compiles it', async () => {
  const { engine, runs } = install('downloaded');
  cpSync(dirname(dirname(LIGHTBAR)), join(engine, 'dist'), { recursive: true });
  const { code, err } = await node(
    join(engine, 'dist/cli/main.js'),
    'user',
    'list',
    '--board',
    writeHomeBoard(),
  );
  expect([code, err]).toEqual([1, expect.stringContaining('GLIBC_2.38')]);
  expect((await node(/^ {2}node "(.*)"$/m.exec(err)[1])).code).toBe(0);
  expect(runs()).toBe('compiled');
});

test.each([
  ...['18.20.8', '20.18.3', '21.7.3', '22.0.0', '22.11.0'].map((version) => [version, 1]),
  ...['20.19.0', '22.12.0', '24.0.0'].map((version) => [version, 0]),
])('on Node %s, setup and the command end with code %i', async (version, code) => {
  const { engine, setup } = install('compiled');
  const pretend = join(engine, 'pretend.cjs');
  writeFileSync(pretend, `Object.defineProperty(process.versions, 'node', { value: '${version}' });`);
  const err = code
    ? `Lightbar needs Node 20.19 or a later 20, or Node 22.12 or later. This is ${version}.\n`
    : '';
  expect(await node('-r', pretend, setup)).toMatchObject({ code, err });
  expect(await node('-r', pretend, LIGHTBAR, '--version')).toMatchObject({ code, err });
});
