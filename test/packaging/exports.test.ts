// Most tests load the sources. These are the things that only the built package could get wrong.
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import * as api from '../../core/host/api/index.ts';
import * as scheduler from '../../core/scheduler/index.ts';
import * as testing from '../../core/tools/testing/index.ts';
import { writeBoard } from '../support/board.ts';
import { Caller } from '../support/caller.ts';
import { LIGHTBAR, launch, startProcess } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

const DIST = dirname(dirname(LIGHTBAR));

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
