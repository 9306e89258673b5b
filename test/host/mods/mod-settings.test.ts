import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { examineBoard } from '../../../core/tools/cli/examine.ts';
import { writeBoard } from '../../support/board.ts';
import { testBoard } from '../../support/mods.ts';

const DECLARED = `
    days: { type: "integer", default: 30, min: 1, max: 90 }
    order: { type: "string", default: "newest", choices: ["newest", "oldest"] }
    towns: { type: "list", default: [] }
    rate: { type: "number" }
    isOpen: { type: "boolean", default: true }
    apiKey: { type: "string", required: true, description: "The key for the tide service." }`;

const MOD = `import { MenuModule } from 'lightbar-bbs';
  export const report = async (args, { board }) => { throw new Error(JSON.stringify(board.modSettings('tides'))); };
  export default class extends MenuModule {
    mciReady() { this.client.term.write('days ' + this.client.board.modSettings('tides').days); }
  }`;

function folderWith(given, declared = DECLARED) {
  const manifest = `{
  settings: {${declared}
  }
  menus: { tides: { module: "@userModule:tides", form: {} } }
  events: { report: { schedule: "every day", action: "@method:mods/tides/tides.ts:report" } }
}`;
  const files = {
    'mods/tides/tides.ts': MOD,
    'mods/tides/mod.hjson': manifest,
    'config/config.hjson': `{\n  mods: {\n${given}\n  }\n}`,
  };
  return writeBoard({ menus: { home: {} }, files });
}

const lines = (folder, diagnostics) =>
  diagnostics.map(({ file, line, message }) => `${relative(folder, file)}:${line}: ${message}`);
const told = (folder) =>
  lines(folder, loadSetup(folder).diagnostics).filter((line) => /mods\.|mod "|settings/.test(line));

test('a screen and a scheduled method read the same settings, with the defaults filled in', async () => {
  const folder = folderWith('tides: { apiKey: 1234, isOpen: false }');
  expect(told(folder)).toEqual([]);
  const board = await testBoard(folder);
  expect((await board.call({ menu: 'tides' })).text).toBe('days 30');
  await expect(board.runEvent('report')).rejects.toThrow(
    '{"days":30,"order":"newest","towns":[],"isOpen":false,"apiKey":"1234"}',
  );
});

test("check gives the place of each of the sysop's mistakes, and the default stands in", async () => {
  const folder = folderWith('tides: {\n apiKey: "k"\n dyas: 3\n days: 400\n order: "newst"\n}\ntidess: {}');
  const expected = [
    'config/config.hjson:5: Unknown key "dyas" in mods.tides has no effect. Did you mean "days"?',
    'config/config.hjson:6: mods.tides.days must be at most 90. Until then, this value is ignored.',
    'config/config.hjson:7: mods.tides.order must be "newest" or "oldest". Did you mean "newest"? Until then, this value is ignored.',
    'config/config.hjson:9: There is no mod "tidess". Did you mean "tides"?',
  ];
  expect(told(folder)).toEqual(expected);
  expect(lines(folder, examineBoard(folder).findings)).toEqual(expect.arrayContaining(expected));
  expect((await testBoard(folder)).access.modSettings('tides')).toMatchObject({ days: 30, order: 'newest' });
});

test('a required setting that is missing is named, with what it is for, and costs only its mod', async () => {
  const folder = folderWith('');
  expect(told(folder)).toEqual([
    'mods/tides/mod.hjson:8: The mod "tides" needs mods.tides.apiKey (The key for the tide service). Add it to config.hjson.',
  ]);
  const board = await testBoard(folder);
  await (await board.call({ menu: 'tides' })).sees('not available');
  expect(board.errors).toEqual(['The menu "tides" failed: config.hjson must give mods.tides.apiKey']);
});

test('a block that is no block is reported, and does not stop the board', () => {
  expect(told(folderWith('tides: 7', 'days: { type: "integer", default: 3 }'))).toEqual([
    expect.stringMatching(/^config\/config.hjson:3: mods.tides must be a block/),
  ]);
});

test('a mistake in a declaration has its place too, and costs only that setting', async () => {
  const declared = `
    days: { type: "integer", default: 2, requierd: true }
    size: { type: "intger" }
    isOpen: { type: "boolean", default: "yes" }`;
  const folder = folderWith('', declared);
  expect(told(folder)).toEqual([
    expect.stringMatching(/^mods\/tides\/mod.hjson:3: .*Did you mean "required"\?/),
    expect.stringMatching(/^mods\/tides\/mod.hjson:4: settings.size.type .*Did you mean "integer"\?/),
    expect.stringMatching(/^mods\/tides\/mod.hjson:5: settings.isOpen.default must be true or false/),
  ]);
  expect((await (await testBoard(folder)).call({ menu: 'tides' })).text).toBe('days 2');
});

test('a mod may still keep values of its own under `settings`, and the sysop under `mods`', () => {
  expect(told(folderWith('tides: { anything: 1 }', 'width: 50, field: { maxLength: 9 }'))).toEqual([]);
});

test("a mod's test can give settings, but only those that it declares", async () => {
  const folder = folderWith('');
  const board = await testBoard(folder, { modSettings: { tides: { apiKey: 'k' } } });
  expect(board.access.modSettings('tides')).toMatchObject({ apiKey: 'k', days: 30 });
  await expect(testBoard(folder, { modSettings: { tides: { key: 'k' } } })).rejects.toThrow(
    'no setting "key"',
  );
});

test('a slip in the name of a short mod, or of `mods`, is reported, but not a value for a faulty declaration', () => {
  const found = (config, type = 'integer') => {
    const manifest = `{ settings: { days: { type: "${type}" } } }`;
    const files = { 'mods/lend/lend.ts': '', 'mods/lend/mod.hjson': manifest, 'config/config.hjson': config };
    const { diagnostics } = loadSetup(writeBoard({ menus: { home: {} }, files }));
    return diagnostics.map(({ message }) => message).filter((message) => /mod|settings/.test(message));
  };
  expect(found('{ mods: { lnd: { days: 1 } } }')).toEqual(['There is no mod "lnd". Did you mean "lend"?']);
  expect(found('{ mod: { lend: { days: 1 } } }')).toEqual([expect.stringContaining('Did you mean "mods"?')]);
  expect(found('{ mod: { mine: 1 }, mods: { lend: {}, land: {} } }')).toEqual([]);
  expect(found('{ mods: { lend: { days: 1 } } }', 'int')).toEqual([
    expect.stringMatching(/^settings.days.type/),
  ]);
});
