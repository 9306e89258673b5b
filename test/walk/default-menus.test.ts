// LIGHTBAR_TEST_BOARD names a further board, such as ENiGMA½'s stock one, or one that an earlier release wrote.
import { chmodSync, cpSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_MENUS } from '../../core/host/board/defaults.ts';
import { loadSetup } from '../../core/host/board/setup.ts';
import { writeBoard } from '../support/board.ts';
import { eventually } from '../support/caller.ts';
import { judged } from '../support/mods.ts';
import { scratchFolder, writeFiles } from '../support/scratch.ts';
import { livedInBoard } from './lived-in-board.ts';

/** These give the line to a transfer program, and are opened by the choice of a protocol. */
const LENT = ['sendFilesToUser', 'recvFilesFromUser'];
/** These have nothing to show unless the menu before hands them something, so they only lead on or back. */
const PASSING = [
  'conferenceArt',
  'areaArt',
  'sysopChat',
  'myMessages',
  'newScan',
  'fileScan',
  'fileListExport',
];
const NAMES = DEFAULT_MENUS.names('menus').filter((name) => !LENT.includes(name));
const UNFILLED = /%[A-Z]{2}\d|\{[a-zA-Z.]+[:!}]|undefined|NaN|\[object|not available|UNRELATED/;
// An editor is left through its own menu.
const WAYS_OUT = ['{esc}', '{esc}', 'd', '{enter}', 'q', '{esc}', '{enter}'];

/** For each default, a menu whose key X is the one action that names it. They come as a mod's, to fit any board. */
const DOORWAYS = {
  'mods/doorways/mod.hjson': JSON.stringify({
    menus: Object.fromEntries(
      NAMES.map((name) => [
        `to ${name}`,
        { form: { 0: { actionKeys: [{ keys: ['x'], action: `@menu:${name}` }] } } },
      ]),
    ),
  }),
};

const HOME = { sshConnected: { form: {} } };
const CONFIG = {
  messageConferences: { local: { name: 'Local', areas: { general: { name: 'General' } } } },
  fileBase: {
    areaStoragePrefix: 'files',
    storageTags: { text: 'text' },
    areas: { text: { name: 'Text', storageTags: ['text'], acs: { write: 'GM[users]' } } },
  },
};

const bareBoard = () => writeBoard({ menus: HOME, config: CONFIG, files: DOORWAYS });

/** Its art and theme entries have the defaults' names, and are for something else. */
function boardOfNamesakes() {
  const art = DEFAULT_MENUS.sources.flatMap(({ folder }) => readdirSync(join(folder, 'art')));
  const look = {
    config: { art: { main: 'other' }, acs: 'GM[nobody]' },
    mci: { VM1: { itemFormat: 'UNRELATED' } },
  };
  const menus = Object.fromEntries(NAMES.map((name) => [name, look]));
  return writeBoard({
    menus: HOME,
    config: { ...CONFIG, menus: { cls: false } },
    art: Object.fromEntries(art.map((file) => [file, 'UNRELATED'])),
    files: {
      ...DOORWAYS,
      'art/themes/old/theme.hjson': JSON.stringify({
        info: { name: 'Old', author: 'Ada' },
        customization: { menus },
      }),
      ...Object.fromEntries(
        art.map((file) => [`art/themes/old/${file.toUpperCase().replace('.', '1.')}`, 'UNRELATED']),
      ),
    },
  });
}

function furtherBoard() {
  const folder = scratchFolder();
  cpSync(process.env.LIGHTBAR_TEST_BOARD, folder, { recursive: true });
  for (const path of ['', ...readdirSync(folder, { recursive: true })]) chmodSync(join(folder, path), 0o700);
  // It may have no file area.
  renameSync(join(folder, 'config/config.hjson'), join(folder, 'config/own.hjson'));
  const config = JSON.stringify({ includes: ['own.hjson'], fileBase: CONFIG.fileBase });
  writeFiles(folder, { ...DOORWAYS, 'config/config.hjson': config });
  return folder;
}

const BOARDS = [
  ['a bare board', bareBoard],
  ['a board whose art and theme have the same names', boardOfNamesakes],
  ...(process.env.LIGHTBAR_TEST_BOARD ? [['the further board', furtherBoard]] : []),
];

test.for(BOARDS)(
  'on %s, one action opens each default, and it leads back',
  { timeout: 120_000 },
  async ([, write]) => {
    const folder = write();
    const own = loadSetup(folder, {}).value.menus.menus;
    const board = await livedInBoard(folder);
    for (const name of NAMES.filter((each) => !Object.hasOwn(own, each))) {
      const doorway = `to ${name}`;
      const caller = await board.call({ user: 'Ada', menu: doorway });
      await caller.press('x');
      await caller.settle();
      const shown = await eventually(async () => {
        const screen = await judged(caller);
        expect(screen.rows(), name).toEqual(caller.rows);
        return screen.text();
      });
      expect(shown, name).not.toMatch(UNFILLED);
      if (!PASSING.includes(name))
        expect([caller.menu, shown]).toEqual([name, expect.stringMatching(/\w{4}/)]);
      for (const keys of [...WAYS_OUT, ...WAYS_OUT]) {
        if (caller.menu !== doorway) await caller.press(keys);
        if (caller.menu !== doorway && keys === '{enter}') await board.advance(5000);
      }
      expect([caller.menu, board.errors]).toEqual([doorway, []]);
      await caller.hangUp();
    }
  },
);
