import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ConfigError } from '../../../core/base/config/diagnostic.ts';
import { fileConfigOf } from '../../../core/features/files/file-config.ts';
import { catalogOf, mayRead } from '../../../core/features/messages/conferences.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { isUnfitToStart } from '../../../core/tools/check/check-setup.ts';
import { examineBoard } from '../../../core/tools/cli/examine.ts';
import {
  formMenu,
  LOGIN_ART,
  logInAs,
  loginMenu,
  startBoard,
  stillMenu,
  writeBoard,
  writeHomeBoard,
} from '../../support/board.ts';
import { ftnConfigOf } from '../../support/features.ts';

const LEVEL = { title: 'T', text: 'X', points: 1 };
const EVENT = { interval: '1 day', action: 'true' };
const THEME = 'art/themes/t/theme.hjson';
const ACHIEVEMENTS = 'config/achievements.hjson';
const achievement = (match) => ({ type: 'userStatSet', statName: 's', match });
const achievements = (all) => ({ [ACHIEVEMENTS]: JSON.stringify({ enabled: true, achievements: all }) });
const areas = (all) => ({ messageConferences: { c: { areas: all } } });
const ownEvents = ({ plan }) => plan.events.map(({ name }) => name).filter((name) => name.length === 1);
const network = (echoes, bso = {}) => ({
  ...areas({ a: {}, b: {} }),
  messageNetworks: { ftn: { networks: { n: { localAddress: '9:1/2' } }, areas: echoes } },
  scannerTossers: { ftn_bso: { nodes: { '9:1/1': {} }, ...bso } },
});
const ECHO = { tag: 'B', uplinks: ['9:1/1'] };

describe('a flaw in an optional part gets a warning, and costs only', () => {
  test.each([
    [
      'a level or an achievement',
      {
        files: achievements({ a: achievement({ 1: { title: 'T' }, 2: LEVEL, x: LEVEL }), b: { match: {} } }),
      },
      (setup) => setup.settings.get('achievements').achievements,
      { a: { ...achievement({ 2: LEVEL }), enabled: true, retroactive: true } },
    ],
    [
      'achievements that cannot be read',
      { files: { [ACHIEVEMENTS]: '{' } },
      (setup) => setup.settings.get('achievements').enabled,
      false,
    ],
    ['a theme that cannot be read', { files: { [THEME]: '{' } }, ({ themes }) => themes.all[0].id, ''],
    [
      "a theme's value",
      {
        files: {
          [THEME]: 'info: {}\ncustomization: { menus: { home: { config: { cls: "no", font: "topaz" } } } }',
        },
      },
      ({ themes }) => [themes.all[0].info.name, themes.all[0].menus.get('home').config],
      ['t', { font: 'topaz' }],
    ],
    [
      'an event',
      {
        config: {
          eventScheduler: {
            events: {
              a: { ...EVENT, interval: 'soon' },
              b: EVENT,
              c: 5,
              d: { ...EVENT, args: ['@reference:x'] },
            },
          },
        },
      },
      ownEvents,
      ['b'],
    ],
    [
      'a setting that events share',
      {
        config: {
          eventScheduler: {
            maxConcurrent: 'all',
            requirements: { r: {} },
            events: { a: { ...EVENT, require: 'r' }, b: EVENT },
          },
        },
      },
      ownEvents,
      ['b'],
    ],
    [
      'a setting',
      { config: { users: { realNameMax: 'long', emailMax: 40 }, theme: { dateFormat: [] } } },
      ({ config: { users } }) => [users.realNameMax, users.emailMax],
      [32, 40],
    ],
    [
      'a setting of a server that is off',
      { config: { loginServers: { ssh: { enabled: false, port: 'XXXXX' } } } },
      ({ config }) => config.loginServers.ssh.enabled,
      false,
    ],
    [
      "an area's limit, in whose place no default removes messages",
      { config: areas({ a: { maxMessages: 'lots', name: 'A' } }) },
      ({ config }) => config.messageConferences.c.areas.a,
      { maxMessages: 0, name: 'A' },
    ],
    [
      'a file area',
      {
        config: {
          fileBase: {
            storageTags: { s: 's' },
            areas: { a: { storageTags: 's', acs: '@reference:x' }, b: { storageTags: 's' } },
          },
        },
      },
      ({ config }) => [...fileConfigOf(config).areas.keys()],
      ['b'],
    ],
    [
      'an echo',
      { config: network({ a: { uplinks: ['9:1/1'] }, b: ECHO }) },
      (setup) => ftnConfigOf(setup).areas.map(({ areaTag }) => areaTag),
      ['b'],
    ],
    [
      'network mail, if a password is at fault',
      { config: network({ b: ECHO }, { nodes: { '9:1/1': { packetPassword: [] } } }) },
      ftnConfigOf,
      undefined,
    ],
    [
      "a view's style",
      {
        menus: {
          home: formMenu(
            'home',
            { VM1: { items: ['a'], focusTextStyle: 'first upper' } },
            { actionKeys: [{ keys: ['q'], action: '@systemMethod:logoff' }] },
          ),
        },
        art: { home: '%VM1' },
      },
      ({ menus }) => Object.keys(menus.menus),
      ['home'],
    ],
    [
      'a menu that nothing reaches',
      { menus: { home: stillMenu('home'), old: { module: 'gone', next: 'nowhere' } } },
      ({ menus }) => Object.keys(menus.menus),
      ['home', 'old'],
    ],
  ])('%s', (_, board, read, expected) => {
    const folder = writeHomeBoard(board);
    expect(read(loadSetup(folder, {}).value)).toEqual(expected);
    expect([...new Set(examineBoard(folder, {}).findings.map(({ severity }) => severity))]).toEqual([
      'warning',
    ]);
  });
});

test.each([
  { security: { deny: ['10.0.0.0/99'] } },
  { general: { closedSystem: 'yes' } },
  { general: { closedSytem: true } },
  { loginServers: { ssh: { enabled: true, adress: '127.0.0.1' } } },
  { security: { dney: ['10.0.0.0/8'] } },
  { users: { requireActivation: 'yes' } },
  { paths: { db: '@reference:nothing' } },
  { loginServers: { telnet: { port: 'XXXXX' } } },
  { loginServers: { ssh: { enabled: false, address: [] } } },
])('a flaw whose default would be unsafe stops the start: %j', (config) => {
  expect(() => loadSetup(writeHomeBoard({ config }), {})).toThrow(ConfigError);
});

test("a board starts without BinkP's port, and says so", async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  const inbound = { enabled: true, address: '127.0.0.1', port: taken.address().port };
  const { call, logged } = await startBoard(writeHomeBoard({ config: network({}, { binkp: { inbound } }) }));
  await call().seesRows('home');
  const message = expect.stringMatching(/port is in use.*BinkP calls are not answered/);
  expect(logged).toContainEqual({ level: 'warn', message });
});

test('a first menu that its flaw closes stops the start', () => {
  const folder = writeHomeBoard({ menus: { home: stillMenu('home', { next: {} }) } });
  expect(isUnfitToStart(loadSetup(folder, {}).value)).toBe(true);
});

test.each([
  ['front', true],
  ['login', true],
  ['news', false],
])('a flaw that closes the menu "%s" leaves no way to log in: %s', (flawed, isUnfit) => {
  const actionKeys = ['login', 'news'].map((name) => ({ keys: [name[0]], action: `@menu:${name}` }));
  const menus = {
    hello: { next: 'front' },
    front: stillMenu('home', { actionKeys }),
    login: loginMenu('news'),
    news: stillMenu('home'),
  };
  menus[flawed] = { ...menus[flawed], prompt: [] };
  expect(isUnfitToStart(loadSetup(writeHomeBoard({ menus }), {}).value)).toBe(isUnfit);
});

test("a mod's own key that only looks like acs closes nothing", () => {
  const folder = writeHomeBoard({ menus: { home: stillMenu('home', { config: { asc: true } }) } });
  expect(loadSetup(folder, {}).value.menus.menus.home.config).toEqual({ asc: true });
});

describe('a guard that cannot be read lets no one in', () => {
  async function loggedIn({ vault = {}, ...rest }) {
    const actionKeys = [
      { keys: 'x' },
      { keys: ['v'], action: '@menu:vault' },
      { keys: ['o'], action: '@menu:open' },
    ];
    const menus = {
      login: loginMenu('home'),
      home: stillMenu('home', { actionKeys }),
      vault: stillMenu('vault', vault),
      open: stillMenu('open'),
    };
    const art = { login: LOGIN_ART, home: 'At home', vault: 'The vault', open: 'The porch' };
    const running = await startBoard(writeBoard({ menus, art, ...rest }));
    await running.addUser('Ada');
    const caller = running.call();
    await caller.sees('Name');
    await caller.press(logInAs('Ada'));
    await caller.sees('At home');
    return { ...running, caller };
  }

  test.each([
    [{ vault: { config: { acs: ['GM[sysops]'] } } }],
    [{ vault: { config: { asc: 'GM[sysops]' } } }],
    [{ vault: { config: { ACS: 'GM[sysops]' } } }],
    [{ vault: { config: '@reference:guard' } }],
    [{ vault: { options: '@reference:guard' } }],
    [{ vault: { config: { acs: 'GM[users]' }, options: { acs: {} } } }],
    [{ vault: { next: [{ acs: [], next: 'home' }] } }],
    [
      {
        files: {
          [THEME]:
            'info: { name: "T", author: "A" }\ncustomization: { menus: { vault: { config: { acs: [] } } } }',
        },
      },
    ],
  ])('to a menu, while the other keys work: %j', async (board) => {
    const { caller } = await loggedIn(board);
    await caller.press('vo');
    await caller.sees('The porch');
  });

  test('to an area', async () => {
    const config = areas({
      a: { acs: 'GM[sysops]' },
      b: { acs: { read: [] } },
      c: { acs: { read: '@reference:x' } },
      d: {},
      e: { acs: { raed: 'GM[sysops]' } },
      f: { asc: { read: 'GM[sysops]' } },
    });
    const { board } = await loggedIn({ config });
    const [{ acsSubject }] = board.nodes.all();
    const own = [...catalogOf(board.setup.config.messageConferences).areas.values()].filter(
      ({ tag }) => tag.length === 1,
    );
    expect(own.filter((area) => mayRead(area, acsSubject)).map(({ tag }) => tag)).toEqual(['d']);
  });
});

test('what stands in for a theme, an area, art and a prompt that are gone is logged once', async () => {
  const { call, addUser, logged } = await startBoard({
    menus: {
      login: loginMenu('news'),
      news: { art: 'lost', next: 'home', config: { pause: 'fancy' } },
      home: stillMenu('home', { actionKeys: [{ keys: ['n'], action: '@menu:news' }] }),
    },
    art: { login: LOGIN_ART, home: 'At home' },
    config: areas({ a: {} }),
    files: { [THEME]: 'info: { name: "T", author: "A" }' },
  });
  await addUser('Ada', { theme_id: 'old', message_conf_tag: 'c', message_area_tag: 'gone' });
  const caller = call();
  await caller.sees('Name');
  for (const keys of [logInAs('Ada'), 'n']) {
    await caller.press(keys);
    await caller.sees('Press any key');
    await caller.press(' ');
    await caller.sees('At home');
  }
  expect(
    logged
      .filter(({ level }) => level === 'warn')
      .map(({ message }) => message)
      .sort(),
  ).toEqual([
    'The message area "gone" is gone, moved or closed to Ada, so "a" stands in',
    'The theme "old" is gone or turned off, so "t" stands in for Ada',
    'There is no art named "lost", which the menu "news" asks for',
    'There is no prompt "fancy", so the usual pause stands in',
  ]);
});
