import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { locate } from '../../../core/base/config/source-location.ts';
import { boardPath } from '../../../core/engine/config/board-paths.ts';
import { loadMenus } from '../../../core/engine/config/load-menus.ts';
import { loadThemes } from '../../../core/engine/config/load-themes.ts';
import { defaultBoardConfig, loadBoardConfig } from '../../../core/host/board/load-board-config.ts';
import { attempt } from './loading.ts';

const config = (text, files = {}, env = {}) =>
  attempt({ 'config/config.hjson': text, ...files }, (board) => loadBoardConfig(board, { env }));
const menus = (text, files = {}) =>
  attempt({ 'config/menu.hjson': text, ...files }, (board) => loadMenus(loadBoardConfig(board).value));
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

function expectFrozenAndLocated(value) {
  if (typeof value !== 'object' || value === null) return;
  expect([Object.isFrozen(value), locate(value)?.line > 0]).toEqual([true, true]);
  Object.values(value).forEach(expectFrozenAndLocated);
}

describe('config.hjson', () => {
  test('is not needed beside a menu file', () => {
    const { value, folder, files } = attempt({ 'config/menu.hjson': '' }, loadBoardConfig);
    expect(value).toEqual(defaultBoardConfig(folder));
    expect(value.loginServers.telnet).toEqual({
      enabled: true,
      port: 8888,
      firstMenu: 'telnetConnected',
      proxyProtocol: false,
    });
    expect(value.loginServers.ssh.algorithms).toBeUndefined();
    expect(value.paths).toMatchObject({ board: folder, art: join(folder, 'art/general') });
    expect(files).toEqual([join(folder, 'config/config.hjson')]);
    expectFrozenAndLocated(value);
  });

  test('a folder with neither is not a board', () => {
    expect(attempt({}, loadBoardConfig)).toMatchObject({ threw: true, report: matching(/is not a board/) });
  });

  test('merges includes, variables and defaults, and keeps what it does not know', () => {
    const text = `includes: ["more.hjson"]
      general: { boardName: 1984 }
      users: { newUserNames: "@environment:NAMES:string:array" }
      loginServers: { telnet: { port: "@environment:PORT" }, ssh: { algorithms: { kex: ["x"] } } }
      messageConferences: { local: { name: "@reference:theme.passwordChar" } }
      contentServers: { web: { anything: 1 } }
      myMod: { colour: "red" }
      eventScheduler: { events: { tidy: { schedule: "at 1:00" } } }`;
    const more = { 'config/more.hjson': 'users: { passwordMin: 9, badPassFile: "bad.txt" }' };
    const { value, report, folder } = config(text, more, { NAMES: 'join,new', PORT: '0' });
    expect(report).toEqual([]);
    expect(value).toMatchObject({
      general: { boardName: '1984' },
      users: { newUserNames: ['new', 'apply', 'join'], passwordMin: 9, badPassFile: join(folder, 'bad.txt') },
      loginServers: { telnet: { port: 0 }, ssh: { algorithms: { kex: ['x'] } } },
      messageConferences: { local: { name: '*' }, system_internal: { areas: { private_mail: {} } } },
      myMod: { colour: 'red' },
    });
    expect(locate(value.eventScheduler.events.tidy, 'schedule').line).toBe(8);
    expectFrozenAndLocated(value);
  });

  test('reports all its faults together', () => {
    const text = `boardName: Mine
      statLogs: {}
      general: { maxConections: 3, passwordMin: 4 }
      loginServers: { telnet: { port: "@environment:PORT:number" } }
      users: { usernamePattern: "[", requireActivation: "yes" }
      theme: @reference:nothing`;
    expect(config(text)).toMatchObject({
      threw: true,
      report: matching(
        /:1: warning: "boardName" is misplaced: it belongs under general/,
        /:2: warning: .*Did you mean "statLog"/,
        /:3: warning: .*Did you mean "maxConnections"/,
        /:3: warning: "passwordMin" is misplaced: it belongs under users/,
        /:4: warning: .*PORT is not set/,
        /:4: error: loginServers.telnet.port must be a number, but its @environment gave no value/,
        /:5: error: users.usernamePattern is not a valid regular expression/,
        /:5: error: users.requireActivation must be true or false/,
        /:6: warning: This @reference fails/,
      ),
    });
  });

  test('refuses limits that nobody could meet', () => {
    expect(config('users: {\npasswordMin: 200\n}').report).toEqual(matching(/:2: error: .*passwordMax/));
  });

  test('takes the older layout and spellings', () => {
    const text =
      'defaults: { theme: "old", passwordChar: "x" }\npreLoginTheme: *\ntheme: { passwordChar: "o" }';
    const old = { 'mods/menu.hjson': '', 'mods/art/A.ANS': '', 'mods/themes/old/theme.hjson': '' };
    const { value, folder, report } = config(text, old);
    expect(report).toEqual([]);
    expect(value).toMatchObject({
      theme: { default: 'old', preLogin: '*', passwordChar: 'o' },
      general: { menuFile: join(folder, 'mods/menu.hjson') },
      paths: { art: join(folder, 'mods/art'), themes: join(folder, 'mods/themes') },
    });
    expect(locate(value.theme, 'preLogin').line).toBe(2);
  });

  test('follows a board that has moved away from its absolute paths', () => {
    const text =
      'general: { menuFile: "/gone/bbs/config/menus/m.hjson" }\npaths: { logs: "/gone/bbs/logs/", db: "/data" }';
    const { value, folder, report } = config(text, { 'config/menus/m.hjson': '' });
    expect(value.general.menuFile).toBe(join(folder, 'config/menus/m.hjson'));
    expect(value.paths).toMatchObject({ logs: join(folder, 'logs'), db: '/data' });
    expect(boardPath(value.paths, '/gone/bbs/mail/in')).toBe(join(folder, 'mail/in'));
    expect(report).toEqual(matching(/:1: warning: .*moved from \/gone\/bbs/));
  });
});

describe('menus', () => {
  test('load with older spellings, MCI keys and the names of sysops and mods', () => {
    const text = `recycle: { keys: [{ keys: [1, "escape"], action: "@systemMethod:prevMenu" }] }
      menus: {
        bare: { art: 404, acs: "GM[sysops]" }
        old: { config: { cls: true, cols: 2, cmd: "x", art: { a: "A" } }
          options: { cls: false, menuFlags: "noHistory" } }
        matrix: { form: { 0: { VM: { mci: { VM1: { any: 1 } }, actionKeys: "@reference:recycle.keys" } } } }
      }
      prompts: { ask: { art: "MAIN" } }`;
    const prompts = 'prompts: { ask: { art: "LOSES" }, pause: { options: { trailingLF: "no" } } }';
    const { value, report } = menus(text, { 'config/prompt.hjson': prompts });
    expect(report).toEqual([]);
    expect(value.menus.bare).toEqual({ art: '404', acs: 'GM[sysops]', config: {} });
    expect(value.menus.old).toMatchObject({
      config: { cls: false, cols: 2, menuFlags: ['noHistory'] },
      options: { cls: false },
    });
    expect(value.menus.matrix.form[0].VM.actionKeys[0].keys).toEqual(['1', 'escape']);
    expect(value.prompts).toMatchObject({ ask: { art: 'MAIN' }, pause: { config: { trailingLF: 'no' } } });
    expect(locate(value.menus.old.config, 'cls').line).toBe(5);
    expectFrozenAndLocated(value);
  });

  test('report slips at their lines, and a shared block once', () => {
    const text = `shared: [{ keys: "q" }]
      menus: {
        a: { pause: true }
        b: { config: { puase: true } }
        c: { form: { 0: { sumbit: {}, actionKeys: "@reference:shared" } } }
        d: { form: { 0: { VM: { actionKeys: "@reference:shared", next: "a" } } } }
        e: { next: [{ acs: "ID1" }] }
        f: { form: { 0: { VM: 1 } } }
      }`;
    expect(menus(text)).toMatchObject({
      report: matching(
        /:1: error: menus.c.form.0.actionKeys\[0\].keys must be a list/,
        /:3: warning: "pause" is misplaced: it belongs under menus.a.config/,
        /:4: warning: .*Did you mean "pause"/,
        /:5: warning: .*Did you mean "submit"/,
        /:6: warning: "next" is misplaced: it belongs under menus.d\./,
        /:7: error: menus.e.next\[0\].next is missing/,
        /:8: error: menus.f.form.0.VM must be a block/,
      ),
    });
  });

  test('a missing file is reported where it is named', () => {
    const named = { 'config/config.hjson': 'general: {\nmenuFile: m.hjson\npromptFile: p.hjson\n}' };
    expect(menus('', named).report).toEqual(
      matching(
        /config.hjson:2: error: .*m.hjson does not exist/,
        /config.hjson:3: error: .*p.hjson does not/,
      ),
    );
  });
});

describe('themes', () => {
  const themes = (files) => attempt(files, (board) => loadThemes(defaultBoardConfig(board)));
  const INFO = 'info: { name: "N", author: "A" }\n';

  test('are optional', () => {
    expect(themes({})).toMatchObject({ value: [], report: [] });
  });

  test('load beside a broken one', () => {
    const { value, report, folder } = themes({
      'art/themes/README': '',
      'art/themes/bare/theme.hjson': INFO,
      'art/themes/broken/theme.hjson': 'info: { name: "N"',
      'art/themes/empty/A.ANS': '',
      'art/themes/old/theme.hjson': `${INFO}customization: {
        defaults: { general: { passwordChar: "x" } }
        menus: { m: { mci: {}, 0: { VM: { mci: { VM1: { width: 3 } } } }, HM: { mic: {} } } }
      }`,
    });
    expect(value[0]).toEqual({
      id: 'bare',
      folder: join(folder, 'art/themes/bare'),
      info: { name: 'N', author: 'A', enabled: true },
      customization: { defaults: {}, menus: {}, prompts: {}, achievements: {} },
    });
    expect(value.map(({ customization }) => customization.defaults.passwordChar)).toEqual([undefined, 'x']);
    expect(report).toEqual(
      matching(
        /broken\/theme.hjson:1: warning: .*not closed.*the theme broken is left out/,
        /empty\/theme.hjson:1: warning: .*not a theme/,
        /old\/theme.hjson:4: warning: .*Did you mean "mci"/,
      ),
    );
    value.forEach(expectFrozenAndLocated);
  });
});
