import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, writeHomeBoard } from '../../support/board.ts';
import { LIGHTBAR, launch, lightbar } from '../../support/cli.ts';
import { classicMod } from '../../support/mods.ts';
import { scratchFolder } from '../../support/scratch.ts';

const boardWith = (files = {}) => writeHomeBoard({ files });

test('mod new writes a mod whose test passes in any board, and mod test fails when a test does', async () => {
  const cwd = boardWith();
  expect(await lightbar(['mod', 'new', 'tip_jar'], { cwd })).toMatchObject({
    code: 0,
    out: expect.stringContaining('@menu:tipJar'),
  });
  expect(await lightbar(['mod', 'test', 'tip_jar'], { cwd })).toMatchObject({
    code: 0,
    out: expect.stringContaining('pass 1'),
  });
  writeFileSync(
    join(cwd, 'mods/tip_jar/tip_jar.test.mjs'),
    "import 'lightbar-bbs/testing'; throw new Error('wrong');",
  );
  expect((await lightbar(['mod', 'test', 'tip_jar'], { cwd })).code).toBe(1);
  for (const name of ['tip_jar', '../out', 'Two Words'])
    expect((await lightbar(['mod', 'new', name], { cwd })).code).toBe(1);
});

test('mod list says what loaded, in either spelling of moduleInfo, and why the rest did not', async () => {
  const folder = boardWith({
    'mods/good/good.js': classicMod(
      '',
      'setInterval(() => {}, 100); exports.moduleInitialize = () => { throw new Error("ran"); };',
    ),
    'mods/spelt.js': "exports.ModuleInfo = { name: 'Spelt so' };",
    'mods/wanting/wanting.js': "require('../../core/table_view.js');",
  });
  const { code, out } = await lightbar(['mod', 'list', '--board', folder]);
  expect([code, out.split('\n')]).toEqual([
    1,
    [
      '✓ good     Trial: A mod under test',
      '✓ spelt    Spelt so',
      expect.stringMatching(/^✗ wanting +.*core\/table_view\.js/),
      '',
    ],
  ]);
  expect(JSON.parse((await lightbar(['mod', 'list', '--json', '--board', folder])).out)[0]).toMatchObject({
    name: 'good',
    loaded: true,
  });
});

test('a board with no TypeScript mod never loads the compiler', async () => {
  const report = `process.on('exit', () => console.error(Object.keys(require.cache).some((file) => file.includes('jiti'))));`;
  const loadsCompiler = async (files) =>
    (await lightbar(['mod', 'list', '--board', boardWith({ 'mods/report.js': report, ...files })])).err;
  expect([
    await loadsCompiler({ 'mods/a/a.js': classicMod('') }),
    await loadsCompiler({ 'mods/a.ts': '' }),
  ]).toEqual(['false\n', 'true\n']);
});

test('the TypeScript mods that we ship type-check against the published types', async () => {
  const compilerOptions = {
    ...{
      strict: true,
      noEmit: true,
      noImplicitOverride: true,
      skipLibCheck: true,
      allowImportingTsExtensions: true,
    },
    ...{
      module: 'preserve',
      target: 'es2023',
      types: ['node'],
      typeRoots: [join(CHECKOUT, 'node_modules/@types')],
    },
    paths: { 'lightbar-bbs': [join(LIGHTBAR, '../../api/index.d.ts')] },
  };
  const include = ['mods/voting_booth', 'mods/classifieds', 'misc/new-mod'].map((folder) =>
    join(CHECKOUT, folder),
  );
  const folder = scratchFolder({ 'tsconfig.json': JSON.stringify({ compilerOptions, include }) });
  const tsc = launch(process.execPath, [join(CHECKOUT, 'node_modules/typescript/bin/tsc'), '-p', folder]);
  expect(await tsc.finished).toMatchObject({ code: 0, out: '' });
});
