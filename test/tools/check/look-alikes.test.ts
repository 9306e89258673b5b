import { expect, test } from 'vitest';
import { BUILT_IN_MODULES, SYSTEM_METHODS } from '../../../core/host/features/built-ins.ts';
import {
  LACKING_METHODS,
  LACKING_MODULES,
  MENUS_OF_LACKING,
} from '../../../core/tools/check/enigma-names.ts';
import { examineBoard } from '../../../core/tools/cli/examine.ts';
import { CHECKOUT } from '../../support/board.ts';
import { BACK, examine, form, handlers, mod, THEME, theme } from './boards.ts';

const answering = (art, mci, ...values) => ({
  it: form(art, `mci: { ${mci} }\nsubmit: { *: [\n${handlers(...values)}\n] }`),
});
const choosing = (properties, ...values) =>
  answering('list', `VM1: { argName: "c", ${properties} }`, ...values);
const typing = (...values) => ({ it: `prompt: "command"\nsubmit: [\n${handlers(...values)}\n]` });
const showing = (art, members = 'art: "pic"') => ({ it: members, files: { 'art/general/pic.ans': art } });
const withMod = (it, body = '', more = {}) => ({
  ...more,
  it: `module: "@userModule:own"\n${it}`,
  files: { 'mods/own/own.js': mod(body), ...more.files },
});
const keyed = (action) => form('plain', '', `{ keys: ["x"], action: "${action}" }`);
const property = (art, mci) => ({ it: form(art, `mci: { ${mci} }`) });
const dressed = (it, look) => ({ it, files: { [THEME]: theme(`it: { ${look} }`) } });

const SOUND_BOARDS = {
  'the plain board': {},
  'a server that is off, without its menus': {
    config: 'loginServers: { telnet: { firstMenu: "main" }, ssh: { firstMenu: "gone" } }',
  },
  'the menus of a server that is off': {
    menus: 'sshConnected: { next: "main" }\nsshConnectedNewUser: { next: "main" }',
  },
  "ENiGMA½'s servers, off": {
    config: 'contentServers: { gopher: { enabled: false, port: 70 } }\nfileBase: { areas: {} }',
  },
  'the idle menu': { menus: 'idleLogoff: { next: "bye" }' },
  'menus named as objects name their members': {
    it: 'next: "constructor"',
    menus: 'constructor: { next: "toString" }\ntoString: { next: "bye" }',
    files: { [THEME]: theme('') },
  },
  'a bare menu name as an action': { key: '{ keys: ["x"], action: "bye" }' },
  'a next with its prefix': { it: 'next: "@menu:bye"' },
  'every kind of key name': {
    key: '{ keys: ["shift + a", "ctrl + c", "?", "1", "f12", "page up", "é"], action: "bye" }',
  },
  'a key that only swallows': { key: '{ keys: ["x"] }' },
  'each kind of pause': { it: 'config: { pause: "pageBreak", pausePrompt: { end: "command" } }' },
  'a pause without a pause prompt': { it: 'config: { pause: true }' },
  'a font by another of its names': { it: 'config: { font: "Amiga Topaz 2+" }' },
  'old flags under the old key': { it: 'options: { menuFlags: ["popParent", "forwardArgs"] }' },
  'a random theme': { config: 'theme: { default: "*", preLogin: "one" }', files: { [THEME]: theme('') } },
  'a hidden theme that is out of date': {
    files: { [THEME]: theme('gone: {}').replace('"A"', '"A", enabled: false') },
  },
  'art in another case, with a prefix': { it: 'art: "@art:PLAIN"' },
  'art by its path': { it: 'art: "art/general/plain.ans"' },
  'art that comes from the default theme': {
    it: 'art: "own"',
    files: { [THEME]: theme(''), 'art/themes/two/theme.hjson': theme(''), 'art/themes/one/own.ans': '' },
  },

  "a mod's own config keys": withMod(
    'config: { colour: "red", titleFormat: "{", limits: { acs: "(" }, art: { style: "bold" } }',
  ),
  "a mod's own art": withMod('art: "mine"', '', { files: { 'mods/own/art/mine.ans': '' } }),
  "a mod's prompt with the mod's art": {
    files: {
      'mods/own/own.js': mod(),
      'mods/own/art/ask.ans': '',
      'mods/own/mod.hjson': 'prompts: { ask: { art: "ask" } }',
    },
  },
  'a mod named bare, as on older boards': { it: 'module: "own"', files: { 'mods/own.js': mod() } },
  "a mod that bears the name of one of ENiGMA½'s modules": {
    it: 'module: "mrc"',
    files: { 'mods/mrc.js': mod() },
  },
  "a mod's method": withMod(keyed('@method:roll'), 'menuMethods = { roll() {} };'),
  "a mod's method from a file that it imports": withMod(
    keyed('@method:roll'),
    "menuMethods = require('./lib/all.js');",
    { files: { 'mods/own/lib/all.js': 'exports.roll = 1;' } },
  ),
  'methods that a mod names in a loop': withMod(
    keyed('@method:pick1'),
    "f() { this.menuMethods['pick' + 1] = 0; }",
  ),
  'a method in a file, in the older spelling': {
    it: keyed('@method:tools/run'),
    files: { 'mods/tools.js': 'exports.run = () => {};' },
  },
  "a mod's menu without a way out in its form": withMod('art: "list"\nform: { 0: {} }'),
  'a list that a mod fills': withMod(choosing('items: ["a"], hotKeys: { z: 9 }', '{ c: 7 }').it),
  "an acs in a mod's items": withMod(choosing('items: [{ text: "a", acs: "SC" }]', '{}').it),
  'a form whose art only the mod knows': withMod(
    `form: { 3: { mci: { ET7: { argName: "a" } }, submit: { 7: [${handlers('{ a: "x" }')}] } } }`,
  ),
  'a code that a mod supplies': withMod('art: "pic"', "codes = { ZZ: () => '' };", {
    files: { 'art/general/pic.ans': '%ZZ' },
  }),
  'a statistic that a mod keeps': withMod(
    property('field', 'ET1: { text: "@sysStat:rolls" }').it,
    "stat = 'rolls';",
  ),
  "a menu named in a mod's source": withMod('', "f() { this.gotoMenu('won'); }", { menus: 'won: {}' }),
  "a menu named in a mod's config": withMod('config: { after: { win: "@menu:won" } }', '', {
    menus: 'won: {}',
  }),
  'a menu named in extraArgs': {
    key: '{ keys: ["x"], action: "it", extraArgs: { then: "won" } }',
    menus: 'won: {}',
  },

  "an acs in a menu's config": { it: 'config: { acs: "GM[sysops] & !NC5" }' },
  "an acs in a theme's config": dressed('art: "plain"', 'config: { acs: "SC" }'),
  'an acs on each kind of choice': {
    it: 'art: [{ acs: "SC", art: "plain" }]\nnext: [{ acs: "LC", next: "main" }, "bye"]',
  },
  'an acs in extraArgs': { key: '{ keys: ["x"], action: "it", extraArgs: { acs: "SC" } }' },
  'an acs kept at the top level, for references': { config: 'acs: { sysop: "GM[sysops]" }' },
  'an acs on a conference': { config: 'messageConferences: { a: { acs: { read: "GM[users]" } } }' },

  'an entry that binds by its number alone': property('list', 'MET1: { items: ["a"] }'),
  'values that are filled in later': property(
    'field',
    'ET1: { maxLength: "@config:users.usernameMax", text: "@sysStat:sysop_username" }',
  ),
  'digits in quotes': property('field', 'ET1: { width: "12" }'),
  'braces that are decoration': property('list', 'VM1: { itemFormat: "-={ {text:<9} }=-" }'),
  'a code repeated for its focus colour': showing('%VM1%VM1'),
  'codes without ids': showing('%UN %UN %BN 100% sure'),
  'an id used again after a clear': showing('%TL1\x1b[2J%UN1'),
  'cursor codes': showing('%CF1%CU1%TL1'),
  'a predefined code that a theme dresses': {
    ...showing(''),
    files: { 'art/general/pic.ans': '%UN3', [THEME]: theme('it: { mci: { UN3: { width: 9 } } }') },
  },
  'a layout for art that no theme has yet': {
    it: `art: "list"\nform: { 0: { VM: { actionKeys: [${BACK}] }, HM: { mci: { HM2: { argName: "a" } } } } }`,
  },
  "a theme's view that only one variant has": {
    it: 'art: "pic"',
    files: {
      'art/general/pic1.ans': '%TL1',
      'art/general/pic2.ans': '',
      [THEME]: theme('it: { mci: { TL1: { width: 9 } } }'),
    },
  },
  'items that only the theme gives': dressed(
    choosing('focus: true', '{ c: 1 }').it,
    'mci: { VM1: { items: ["a", "b"] } }',
  ),

  'each index of a list': choosing('items: ["a", "b"], hotKeys: { A: 0, B: 1 }', '{ c: 0 }', '{ c: 1 }'),
  'data and indexes in one list': choosing(
    'items: [{ text: "a", data: "a" }, { text: "b", data: 5 }]',
    '{ c: "a" }',
    '{ c: 1 }',
  ),
  'a value by view id': answering('list', 'VM1: { items: ["a"] }', '{ 1: 0 }'),
  'a value by a bare name': answering('field', 'ET1: { argName: "a" }', '"a"'),
  'a catch-all that comes last': typing('{ command: "A" }', '{ command: "" }', '{ command: null }'),
  'commands with digits and marks': typing('{ command: "2FA" }', '{ command: "!" }'),
  'lower case in a field that keeps its case': answering(
    'field',
    'ET1: { argName: "a" }',
    '{ a: "q" }',
    '{ a: "Q" }',
  ),
  'a style that changes only the look': answering(
    'field',
    'ET1: { argName: "a", textStyle: "l33t" }',
    '{ a: "leet" }',
  ),
  'text that fits a mask': {
    ...answering('pic', 'ME1: { maskPattern: "##/##" }', '{ 1: "12/34" }'),
    files: { 'art/general/pic.ans': '%ME1' },
  },
  'a narrower handler before a wider': answering(
    'fields',
    'ET1: {}, ET2: {}',
    '{ 1: "a", 2: "b" }',
    '{ 1: "a" }',
  ),
  'two buttons told apart': {
    ...answering('pic', 'BT1: { submit: true }, BT2: { submit: true }', '{ 1: "accept" }', '{ 2: "accept" }'),
    files: { 'art/general/pic.ans': '%BT1 %BT2' },
  },
  'a view that submits by a key': {
    it: form(
      'fields',
      `mci: { ET1: {}, ET2: {} }\nsubmit: { 1: [${handlers('{}')}] }`,
      '{ keys: ["f1"], viewId: 1 }',
    ),
  },
  "a prompt's handlers under form 0": {
    it: `art: "plain"\nprompt: "command"\nform: { 0: { submit: { *: [${handlers('{ command: "Q" }')}] } } }`,
  },
  'a prompt with one action': { it: 'prompt: "command"\naction: "@menu:bye"' },

  'a way out that the prompt gives': {
    it: 'prompt: "p"',
    prompts: `p: { art: "field", actionKeys: [${BACK}] }`,
  },
  'a circle through a menu that waits': { it: 'next: "main"' },
  'a circle that chance leaves': { it: 'next: ["b", "bye"]', menus: 'b: { next: "it" }' },
  'a circle that each caller leaves': {
    it: 'next: [{ acs: "SC", next: "b" }, "bye"]',
    menus: 'b: { next: [{ acs: "SC", next: "bye" }, "it"] }',
  },
  'going back past a menu without history': {
    it: 'next: "b"\nconfig: { menuFlags: "noHistory" }',
    menus: 'b: {}',
  },
};

test.each(Object.entries(SOUND_BOARDS))('passes %s', (_, board) => {
  expect(examine(board).findings).toEqual([]);
});

test.each([
  ['user_2fa_otp_config', 'userTwoFactorAuthOTPConfigShowDetails'],
  ['msg_area_view_fse', 'messageAreaReplyPost'],
  ['file_area_list', 'fileBaseDownloadManager'],
  ['file_base_download_manager', 'fileBaseWebDownloadManager'],
])('a menu that %s opens by custom is reached', (module, menu) => {
  const { findings } = examine({ it: `module: "${module}"`, menus: `${menu}: {}` });
  expect(findings.filter(({ message }) => message.includes('reaches'))).toEqual([]);
});

test('the tables of modules agree with what is built in', () => {
  expect([...LACKING_MODULES.keys()].filter((name) => BUILT_IN_MODULES.has(name))).toEqual([]);
  expect([...LACKING_METHODS.keys()].filter((name) => SYSTEM_METHODS.has(name))).toEqual([]);
  expect([...MENUS_OF_LACKING.keys()].filter((name) => !LACKING_MODULES.has(name))).toEqual([]);
});

test('the board that ships has no finding', () => {
  expect(examineBoard(CHECKOUT, {}).findings).toEqual([]);
});
