// Most tests load the sources. These are the things that only the bundle could get wrong.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import * as api from '../../core/api/index.ts';
import * as scheduler from '../../core/scheduler/index.ts';
import * as testing from '../../core/testing/index.ts';
import { CHECKOUT, writeBoard, writeHomeBoard } from '../support/board.ts';
import { Caller } from '../support/caller.ts';
import { LIGHTBAR, launch, startProcess } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

const DIST = dirname(dirname(LIGHTBAR));
const ENGINE = join(DIST, 'engine');

function install(folder) {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(dirname(DIST), join(folder, 'node_modules/lightbar-bbs'));
  return folder;
}

test('import and require both give all that the sources export', async () => {
  const parts = { '': api, '/scheduler': scheduler, '/testing': testing };
  const script = `import { createRequire } from 'node:module';
    for (const part of ${JSON.stringify(Object.keys(parts))}) {
      const [imported, required] = [await import('lightbar-bbs' + part), createRequire(import.meta.url)('lightbar-bbs' + part)];
      console.log(Object.keys(required).filter((name) => imported[name] === required[name]).sort().join());
    }`;
  const folder = install(scratchFolder({ 'use.mjs': script }));
  const { out, err } = await launch(process.execPath, [join(folder, 'use.mjs')]).finished;
  expect(err).toBe('');
  expect(out.trim().split('\n')).toEqual(Object.values(parts).map((part) => Object.keys(part).sort().join()));
});

test("a mod's package that can only be imported gets the classes of the engine that runs", async () => {
  const folder = writeBoard({
    menus: { first: { module: '@userModule:greeter', form: {} } },
    files: {
      'mods/greeter/greeter.mjs': "export { Greeter as default } from 'greetings';",
      'node_modules/greetings/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
      'node_modules/greetings/index.js': `import { MenuModule } from 'lightbar-bbs';
        export class Greeter extends MenuModule { async mciReady() { this.client.term.write('hello'); } }`,
    },
  });
  const { port } = await startProcess(install(folder));
  await new Caller(port).sees('hello');
});

test('V8 takes the bytecode that the build saved', async () => {
  const spy = `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(source, options) {
        super(source, options);
        if (options?.cachedData) console.error(this.cachedDataRejected ? 'refused' : 'taken');
      }
    };`;
  const folder = scratchFolder({ 'spy.cjs': spy });
  const args = ['-r', join(folder, 'spy.cjs'), LIGHTBAR, '--version'];
  const { err } = await launch(process.execPath, args).finished;
  expect(err).toMatch(/^(taken\n)+$/);
});

test("bytecode that is empty, cut short or another version's is passed over", async () => {
  const copy = scratchFolder();
  for (const part of ['engine', 'cli'])
    cpSync(join(DIST, part), join(copy, 'dist', part), { recursive: true });
  for (const name of ['package.json', 'node_modules']) symlinkSync(join(CHECKOUT, name), join(copy, name));
  const spoilers = [
    () => '',
    (bytes) => bytes.subarray(0, bytes.length / 2),
    // The header's second word is the hash of V8's version.
    (bytes) => bytes.fill(7, 4, 8),
  ];
  const caches = readdirSync(ENGINE).filter((file) => file.endsWith('.cache'));
  expect(caches.length).toBeGreaterThan(spoilers.length);
  for (const [index, file] of caches.entries())
    writeFileSync(join(copy, 'dist/engine', file), spoilers[index % 3](readFileSync(join(ENGINE, file))));

  const args = [join(copy, 'dist/cli/main.js'), 'check', '--board', writeHomeBoard()];
  expect(await launch(process.execPath, args).finished).toMatchObject({ code: 0, err: '' });
});

test('the licence of each bundled package comes with it', () => {
  const licences = readFileSync(join(ENGINE, 'LICENCES.txt'), 'utf8');
  for (const name of ['zod', 'commander', 'pino', 'sonic-boom', 'hjson', 'iconv-lite'])
    expect(licences).toMatch(new RegExp(`^${name} \\d.*\\n\\n(.*\\n)+?.*Permission is hereby granted`, 'm'));
});
