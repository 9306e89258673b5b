import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Hjson from 'hjson';
import { describe, expect, test } from 'vitest';
import { DefaultMenus } from '../../../core/engine/config/default-menus.ts';
import { findMenu } from '../../../core/engine/themes/themes.ts';
import { DEFAULT_MENUS } from '../../../core/host/board/defaults.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { BUILT_IN_MODULES } from '../../../core/host/features/built-ins.ts';
import { isUnfitToStart } from '../../../core/tools/check/check-setup.ts';
import { buildMenuGraph } from '../../../core/tools/check/menu-graph.ts';
import { mapAsText } from '../../../core/tools/check/menu-map.ts';
import { examineBoard } from '../../../core/tools/cli/examine.ts';
import { copyShippedBoard, writeBoard } from '../../support/board.ts';
import { lightbar } from '../../support/cli.ts';
import { readPage } from '../../support/manual.ts';
import { testBoard } from '../../support/mods.ts';
import { writeFiles } from '../../support/scratch.ts';
import { livedInBoard } from '../../walk/lived-in-board.ts';

const NAMES = DEFAULT_MENUS.names('menus');
const CONFIG = {
  messageConferences: { local: { name: 'Local', areas: { general: { name: 'General' } } } },
  fileBase: {
    areaStoragePrefix: 'files',
    storageTags: { text: 'text' },
    areas: { text: { name: 'Text', storageTags: ['text'], acs: { write: 'GM[users]' } } },
  },
};
const BACK = { keys: ['escape'], action: '@systemMethod:prevMenu' };
const leadingTo = (...names) => ({
  form: {
    0: {
      actionKeys: [...names.map((name, index) => ({ keys: ['xyz'[index]], action: `@menu:${name}` })), BACK],
    },
  },
});
const themeWith = (menus) =>
  JSON.stringify({ info: { name: 'Night', author: 'Ada' }, customization: { menus } });
const messagesOn = (description) =>
  examineBoard(writeBoard(description), {}).findings.map(({ message }) => message);

async function screenOf(folder, menu, properties = {}) {
  const board = await testBoard(folder);
  await board.addUser('Ada', properties);
  return (await board.call({ user: 'Ada', menu })).text;
}

describe('the defaults', () => {
  test('are those that the manifests name, with no look or art to spare', () => {
    for (const { feature, folder, menus, prompts = [] } of DEFAULT_MENUS.sources) {
      const [written, looks] = ['menus', 'look'].map((file) =>
        readFileSync(join(folder, `${file}.hjson`), 'utf8'),
      );
      const parsed = Hjson.parse(written);
      expect([Object.keys(parsed.menus), Object.keys(parsed.prompts ?? {})]).toEqual([menus, prompts]);
      const styled = Object.keys(Hjson.parse(looks).customization.menus);
      expect(menus.map((name) => `built-in/${name}`)).toEqual(expect.arrayContaining(styled));
      const art = readdirSync(join(folder, 'art')).map(
        (file) => `built-in/${feature}/${file.replace('.ans', '')}`,
      );
      expect(new Set(written.match(/built-in\/\w+\/\w+/g))).toEqual(new Set(art));
    }
    expect(new Set(NAMES).size).toBe(NAMES.length);
  });

  test('have a menu for every module that can do without settings, and for each menu that a module needs', () => {
    const served = NAMES.map((name) => DEFAULT_MENUS.entry('menus', name).module);
    const unserved = [...BUILT_IN_MODULES.keys()].filter((name) => !served.includes(name));
    expect(unserved.sort()).toEqual(['abracadabra', 'msg_area_reply_fse', 'telnet_bridge']);
    const needed = [...BUILT_IN_MODULES.values()].flatMap(({ opens = {} }) => Object.values(opens));
    expect(needed.filter((name) => !DEFAULT_MENUS.has('menus', name))).toEqual([]);
  });

  test('are the ones in the manual', () => {
    const rows = (pattern) =>
      [...readPage('built-in-screens.md').matchAll(pattern)].map((found) => found.slice(1));
    expect(rows(/^\| `(\w+)` \| (?:`(\w+)` )?\| [^|]+\|$/gm).sort()).toEqual(
      NAMES.map((name) => [name, DEFAULT_MENUS.entry('menus', name).module]).sort(),
    );
    expect(rows(/^\| `(\w+)` \| `(\w+)` \|$/gm)).toEqual(
      DEFAULT_MENUS.sources.flatMap(({ aliases = {} }) => Object.entries(aliases)),
    );
  });

  test('are read only when named, a feature at a time', () => {
    const { value: setup } = loadSetup(
      writeBoard({
        menus: { home: leadingTo('gone', 'scan'), scan: { module: 'new_scan', config: { scan: 'files' } } },
      }),
      {},
    );
    const defaults = new DefaultMenus(DEFAULT_MENUS.sources);
    const fresh = { ...setup, themes: Object.assign(setup.themes, { defaults }) };
    expect([isUnfitToStart(fresh), defaults.has('menus', 'inbox'), defaults.loaded]).toEqual([
      false,
      true,
      [],
    ]);
    defaults.entry('menus', 'inbox');
    expect(defaults.loaded).toEqual(['messages']);
  });
});

describe('overriding', () => {
  test("the board's menu wins whole, then a mod's", async () => {
    const folder = writeBoard({
      menus: { home: { form: {} }, whosOnline: { art: 'own', form: {} } },
      art: { own: 'Of the board', modded: 'Of the mod' },
      files: {
        'mods/mine/mod.hjson': JSON.stringify({
          menus: { whosOnline: { art: 'modded', form: {} }, lastCallers: { art: 'modded', form: {} } },
        }),
      },
    });
    expect(await screenOf(folder, 'whosOnline')).toBe('Of the board');
    expect(await screenOf(folder, 'lastCallers')).toBe('Of the mod');
  });

  test('a menu that a flaw has closed does not give way to the default', async () => {
    const menus = { home: leadingTo('userList'), userList: { config: { acs: ['GM[sysops]'] } } };
    const caller = await (await testBoard(writeBoard({ menus }))).call({ user: 'Ada', menu: 'home' });
    await caller.press('x');
    expect(caller.menu).toBe('home');
  });

  test('a theme restyles a default by its built-in names, and no other theme shows that', async () => {
    const folder = writeBoard({
      menus: { home: { form: {} } },
      config: { theme: { default: 'night' } },
      files: {
        'art/themes/night/theme.hjson': themeWith({
          'built-in/whosOnline': { mci: { VM1: { itemFormat: 'Here is {userName}' } } },
        }),
        'art/themes/night/built-in/community/whoson.ans': 'By night\r\n%VM1',
        'art/themes/day/theme.hjson': themeWith({}),
      },
    });
    expect(await screenOf(folder, 'whosOnline')).toMatch(/^By night\nHere is Ada/);
    expect(await screenOf(folder, 'whosOnline', { theme_id: 'day' })).not.toMatch(/By night|Here is/);
  });

  test.each(['sysop', 'wfc', 'events'])('%s is for sysops alone', async (name) => {
    const board = await testBoard(writeBoard({ menus: { home: leadingTo(name) } }));
    for (const [user, menu] of [
      ['Ada', name],
      ['Bo', 'home'],
      [undefined, 'home'],
    ]) {
      const caller = await board.call({ user, menu: 'home' });
      await caller.press('x');
      expect(caller.menu).toBe(menu);
    }
  });
});

describe("a module's customary menus", () => {
  /** The menus that a scan with no settings goes through, when each is answered with `keys`. */
  async function scanThrough(own, keys) {
    const menus = { sshConnected: { form: {} }, scan: { module: 'new_scan' }, ...own };
    const board = await livedInBoard(writeBoard({ menus, config: CONFIG }));
    const caller = await board.call({ user: 'Bo', menu: 'scan' });
    const passed = new Set();
    for (const key of keys) {
      passed.add(caller.menu);
      await caller.press(key);
    }
    expect(board.errors).toEqual([]);
    return [...passed];
  }

  test('come from the defaults where the board lacks them', async () => {
    const passed = await scanThrough({}, ['{enter}', 'q', ...'nnnnn']);
    expect(passed.slice(0, 3)).toEqual(['newScanMessageList', 'readMessage', 'newScanFileBaseList']);
  });

  test('stay out where the board has left an optional one out', async () => {
    const passed = await scanThrough({ newScanMessageList: leadingTo() }, Array(7).fill('{esc}'));
    expect(passed.filter((menu) => menu !== 'scan')).toEqual(['newScanMessageList', 'lobby']);
  });
});

describe('check and map', () => {
  test('find nothing wrong with a board that names every default, or none', () => {
    const actionKeys = NAMES.map((name) => ({ keys: ['x'], action: `@menu:${name}` }));
    const menus = Object.fromEntries(
      actionKeys.map((key, index) => [
        `m${index}`,
        {
          form: { 0: { actionKeys: [key, { keys: ['y'], action: `@menu:m${(index + 1) % NAMES.length}` }] } },
        },
      ]),
    );
    const ofTransfers = /\b(sz|rz|sexyz)\b/;
    expect(messagesOn({ menus, config: CONFIG }).filter((each) => !ofTransfers.test(each))).toEqual([]);
    expect(messagesOn({ menus: { home: leadingTo() } })).toEqual([]);
  });

  test('suggest the names of defaults and of their looks', () => {
    const found = messagesOn({
      menus: { home: { ...leadingTo('rumors', 'lastCallers'), look: 'built-in/inbx' } },
      files: { 'art/themes/night/theme.hjson': themeWith({ lastCallers: {}, 'built-in/inbox': {} }) },
    });
    expect(found.sort()).toEqual([
      'There is no look "built-in/inbx". Did you mean "built-in/inbox"?',
      'There is no menu "rumors". Did you mean "rumours"?',
      expect.stringContaining('To restyle the default of that name, call the entry built-in/lastCallers.'),
    ]);
  });

  test('show the defaults that the board leads to, and no others', () => {
    const map = mapAsText(
      buildMenuGraph(loadSetup(writeBoard({ menus: { home: leadingTo('inbox') } }), {}).value),
    );
    expect([...map.matchAll(/^(\w+):.*\[default\]/gm)].map(([, name]) => name)).toEqual([
      'inbox',
      'readMessage',
      'replyToMessage',
    ]);
  });
});

describe('lightbar defaults', () => {
  test('lists them, and says what a misspelt name may be', async () => {
    expect((await lightbar(['defaults'])).out).toMatch(/^messages\n[\s\S]*^ {2}inbox +Reading mail$/m);
    expect(await lightbar(['defaults', 'inbx'])).toMatchObject({
      code: 1,
      err: 'There is no default menu "inbx". Did you mean "inbox"?\n',
    });
  });

  test('prints a menu and a look that change nothing once the board has them', async () => {
    const folder = copyShippedBoard();
    const themed = () =>
      loadSetup(folder, {}).value.themes.all.map((theme) => findMenu(theme, 'nodeMessage'));
    const before = themed();
    const [menu, look] = await Promise.all(
      [[], ['--look']].map((flags) => lightbar(['defaults', 'nodeMessage', ...flags])),
    );
    writeFiles(folder, { 'config/copy.hjson': menu.out, 'art/themes/amber/copy.hjson': look.out });
    for (const file of ['config/menu.hjson', 'art/themes/amber/theme.hjson'].map((path) =>
      join(folder, path),
    ))
      writeFileSync(file, readFileSync(file, 'utf8').replace('includes: [', 'includes: ["copy.hjson"\n'));
    expect(loadSetup(folder, {}).value.menus.menus).toHaveProperty('nodeMessage');
    expect([themed(), examineBoard(folder, {}).findings]).toEqual([before, []]);
  });

  test('copies art to where the board finds it, and never over a file', async () => {
    const folder = writeBoard({ menus: { home: { form: {} } } });
    const copy = async () =>
      (await lightbar(['defaults', 'whosOnline', '--copy-art', '--board', folder])).out;
    const path = 'art/general/built-in/community/whoson.ans';
    expect(await copy()).toBe(`Wrote ${path}\n`);
    writeFiles(folder, { [path]: 'Redrawn\r\n%VM1' });
    expect(await copy()).toBe(`Kept your ${path}\n`);
    expect(await screenOf(folder, 'whosOnline')).toMatch(/^Redrawn\n.*Ada/);
  });
});

describe('before login', () => {
  const FOR_USERS = [
    ...[
      'settings',
      'userDetails',
      'userList',
      'achievements',
      'community',
      'whosOnline',
      'rumours',
      'bbsList',
    ],
    ...['nodeMessage', 'pageSysop', 'userStatus', 'fileFilters', 'fileUpload', 'inbox', 'postMessage'],
    ...['writeMail', 'feedback', 'signature', 'scanAreas', 'scanDate', 'fileScanDate'],
  ];

  test('the defaults that write or show users are closed, and oneliners can only be read', async () => {
    expect(FOR_USERS.filter((name) => DEFAULT_MENUS.entry('menus', name).config.acs !== 'GM[users]')).toEqual(
      [],
    );
    const board = await testBoard(writeBoard({ menus: { home: leadingTo('userList', 'oneliners') } }));
    const [ada, stranger] = [
      await board.call({ user: 'Ada', menu: 'oneliners' }),
      await board.call({ menu: 'home' }),
    ];
    await ada.press('a');
    expect(ada.text).toContain('Cancel');
    await stranger.press('x');
    expect(stranger.text).not.toContain('Ada');
    await stranger.press('y');
    for (const keys of ['a', '<left><enter>']) {
      await stranger.press(keys);
      expect(stranger.text).toMatch(/Add +.*Back/);
    }
  });
});

test('lightbar defaults lists one feature, and tells of a menu that hides the default', async () => {
  expect((await lightbar(['defaults', 'accounts'])).out).toMatch(/^accounts\n( {2}.*\n)+$/);
  const folder = writeBoard({ menus: { home: { form: {} }, whosOnline: { form: {} } } });
  for (const flags of [[], ['--copy-art']]) {
    const { err } = await lightbar(['defaults', 'whosOnline', ...flags, '--board', folder]);
    expect(err).toMatch(/menu\.hjson:\d+: warning: The board has its own menu "whosOnline"/);
  }
  expect((await lightbar(['defaults', 'inbox', '--board', folder])).err).toBe('');
});
