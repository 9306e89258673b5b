import { expect, test } from 'vitest';
import {
  examine,
  form,
  handlers,
  key,
  list,
  mod,
  prompted,
  THEME,
  TWO_THEMES,
  testMistakes,
  theme,
  view,
  WORDS,
} from './boards.ts';

testMistakes({
  names: {
    'a first menu': [
      { config: 'loginServers: { telnet: {\n»firstMenu: "mian"\n} }' },
      'stop',
      'Did you mean "main"?',
    ],
    'a menu in an action': [key('@menu:nowhere'), 'error', 'no menu "nowhere"'],
    'a misspelt menu, and no more': [
      { ...key('@menu:gamse'), menus: 'games: {}' },
      'error',
      'Did you mean "games"?',
    ],
    'a menu among ACS choices': [
      { it: 'next: [\n»{ acs: "SC", next: "gone" }\n{ next: "bye" }\n]' },
      'error',
      '"gone"',
    ],
    'a menu for a refused login': [
      {
        it: `config: {\n»locked: "gone"\n}\nnext: "bye"\n${form('fields', 'mci: { ET1: { argName: "username" }, ET2: { argName: "password" } }\nsubmit: { *: [{ value: {}, action: "@systemMethod:login" }] }')}`,
      },
      'error',
      'no menu "gone"',
    ],
    'a kind of action': [key('@Menu:bye'), 'error', 'Did you mean "@menu:bye"?'],
    'a prompt': [{ it: 'art: "plain"\n»prompt: "comand"' }, 'error', 'Did you mean "command"?'],
    'a pause prompt': [{ it: 'config: {\n»pause: "slow"\n}' }, 'warning', 'no prompt "slow"'],
    'art that is only shown': [{ it: '»art: "plian"' }, 'warning', 'Did you mean "plain"?'],
    'art that a form needs': [
      { it: list(WORDS, handlers('{}')).replace('art: "list"', '»art: "gone"') },
      'error',
      'no art "gone"',
    ],
    "a prompt's art": [
      { it: prompted(handlers('{}')).replace('command', 'p'), prompts: '»p: { art: "gone" }' },
      'error',
      'no art',
    ],
    'art that one theme lacks': [
      { it: '»art: "own"', files: { ...TWO_THEMES, 'art/themes/two/own.ans': '' } },
      'warning',
      'In the theme "one": There is no art "own"',
    ],
    'an encoding': [{ it: 'config: { encodedAs: "cp9" }\n»art: "plain"' }, 'error', '"cp9" is no encoding'],
    'a module': [{ it: '»module: "whos_onlin"' }, 'error', 'Did you mean "whos_online"?'],
    'a mod': [
      { it: '»module: "@userModule:dise"', files: { 'mods/dice.js': mod() } },
      'error',
      'Did you mean "dice"?',
    ],
    "a method's file": [key('@method:gone:run'), 'error', 'no mod "gone"'],
    'a method without a module': [key('@method:logoff'), 'error', 'Did you mean "@systemMethod:logoff"?'],
    "a built-in module's method": [
      { it: `module: "whos_online"\n${form('list', '', '»{ keys: ["x"], action: "@method:kick" }')}` },
      'error',
      'has no method "kick"',
    ],
    ...Object.fromEntries(
      ['ScreenModule', 'ListScreen'].map((base) => [
        `a method of a ${base}`,
        [
          {
            it: `module: "@userModule:dice"\n${form('plain', '', '»{ keys: ["x"], action: "@method:rolll" }')}`,
            files: {
              'mods/dice.ts': `export default class extends ${base} { menuMethods = { roll() {} }; }`,
            },
          },
          'warning',
          'Did you mean "roll"?',
        ],
      ]),
    ),
    "a method of a mod's event": [
      {
        config:
          'eventScheduler: { events: { roll: { schedule: "every day"\n»action: "@method:mods/dice.ts:nigthly" } } }',
        files: { 'mods/dice.ts': 'export function nightly() {}' },
      },
      'warning',
      'Did you mean "nightly"?',
    ],
    "a mod's method": [
      {
        it: `module: "@userModule:dice"\n${form('plain', '', '»{ keys: ["x"], action: "@method:rolll" }')}`,
        files: { 'mods/dice.js': mod('menuMethods = { roll() {} };') },
      },
      'warning',
      'Did you mean "roll"?',
    ],
    'a system method': [key('@systemMethod:logof'), 'error', 'Did you mean "logoff"?'],
    'a validator': [
      { it: view('field', '»ET1: { validate: "@systemMethod:validateNotEmpty" }') },
      'error',
      '"validateNonEmpty"?',
    ],
    'a font': [{ it: 'config: {\n»font: "topas"\n}' }, 'warning', 'Did you mean "topaz"?'],
    'a menu flag': [{ it: 'config: {\n»menuFlags: "nohistory"\n}' }, 'warning', 'Did you mean "noHistory"?'],
    'a capital as a key': [
      { key: '»{ keys: ["A"], action: "bye" }' },
      'warning',
      'Did you mean "shift + a"?',
    ],
    'a key by another name': [
      { key: '»{ keys: ["Ctrl+Up"], action: "bye" }' },
      'warning',
      '"ctrl + up arrow"?',
    ],
    'a key given twice': [
      { key: '»{ keys: ["x"], action: "it" }\n{ keys: ["x"], action: "bye" }' },
      'warning',
      'on line 6 wins',
    ],
    'a setting': [
      { it: view('field', '»ET1: { maxLength: "@config:users.usernameMaks" }') },
      'warning',
      '"usernameMax"?',
    ],
    'a statistic': [
      { it: view('field', '»ET1: { text: "@sysStat:sysop_usename" }') },
      'warning',
      '"sysop_username"?',
    ],
    'a theme': [
      { config: '»theme: { default: "onr" }', files: { [THEME]: theme('') } },
      'warning',
      'Did you mean "one"?',
    ],
    'a theme entry for no menu': [
      { files: { [THEME]: theme('»mian: {}') } },
      'warning',
      'Did you mean "main"?',
    ],
    'a theme entry for no prompt': [
      { files: { [THEME]: theme('', '»prompts: { gone: {} }') } },
      'warning',
      'no prompt "gone"',
    ],
    "a module of ENiGMA½'s, once": [
      {
        it: 'next: "chat"\nmodule: "mrc"\nart: "gone"',
        menus: 'chat: { module: "mrc" }',
        config: 'chatServers: { mrc: {\n»enabled: true\n} }',
      },
      'warning',
      'Lightbar lacks MRC chat',
    ],
    "a system method of ENiGMA½'s": [
      key('@systemMethod:sendForgotPasswordEmail'),
      'warning',
      'lacks password reset by e-mail',
    ],
    'a server that is on': [
      { config: 'contentServers: { nntp: { nntp: {\n»enabled: true\n} } }' },
      'warning',
      'lacks an NNTP server',
    ],
  },

  access: {
    'on a menu': [{ it: 'art: "plain"\n»acs: "GM[sysops]"' }, 'stop', "under the menu's config"],
    'on a menu that nothing reaches but code': [
      { it: 'config: { then: "inner" }', menus: 'inner: {\n»acs: "SC"\n}' },
      'stop',
      'guards nothing',
    ],
    'on a menu that one route guards and one does not': [
      { key: '{ keys: ["x"], action: [{ acs: "SC", action: "it" }] }', it: 'art: "plain"\n»acs: "SC"' },
      'stop',
      'guards nothing',
    ],
    'on a menu that a looser condition guards': [
      { it: 'next: [{ acs: "SC|LC", next: "inner" }]', menus: 'inner: { next: "bye"\n»acs: "SC"\n}' },
      'stop',
      'guards nothing',
    ],
    'on a menu that every route guards': [
      { it: 'next: [{ acs: "NC5 & SC", next: "inner" }]', menus: 'inner: { next: "bye"\n»acs: "SC"\n}' },
      'warning',
      'every way in already has',
    ],
    'on a handler': [{ it: prompted('»{ value: {}, acs: "SC", action: "bye" }') }, 'stop', 'Write action: ['],
    'on an action key': [{ key: '»{ keys: ["x"], acs: "SC", action: "it" }' }, 'stop', 'Write action: ['],
    'on an item': [{ it: list('[\n»{ text: "a", acs: "SC" }\n]', handlers('{}')) }, 'stop', 'guards nothing'],
    "in a prompt's config": [
      { prompts: '»p: { art: "plain", config: { acs: "SC" } }' },
      'stop',
      'guards nothing',
    ],
    'on a theme entry': [{ files: { [THEME]: theme('»it: { acs: "SC" }') } }, 'stop', 'guards nothing'],
    'on a server': [
      { config: 'loginServers: { telnet: { firstMenu: "main"\n»acs: "LC"\n} }' },
      'stop',
      'guards nothing',
    ],
    'that cannot be read': [{ it: 'config: {\n»acs: "GM[sysops"\n}' }, 'error', 'cannot be read'],
    'with an unknown code': [
      { key: '{ keys: ["x"], action: [\n»{ acs: "SU", action: "it" }\n] }' },
      'warning',
      'GM[sysops]',
    ],
    'of a message area': [
      { config: 'messageConferences: { a: { areas: { b: {\n»acs: { write: "(" }\n} } } }' },
      'warning',
      'cannot be read',
    ],
    'after a choice for everyone': [
      { it: 'next: [\n{ next: "bye" }\n»{ acs: "SC", next: "main" }\n]' },
      'warning',
      'shadowed',
    ],
  },

  flow: {
    'a menu that nothing reaches': [{ menus: '»lost: {}' }, 'warning', 'Nothing reaches the menu "lost"'],
    "a mod's menu that nothing reaches": [
      {
        files: {
          'mods/dice/dice.js': mod(),
          'mods/dice/mod.hjson': 'menus: {\n»dice: { module: "@userModule:dice" }\n}',
        },
      },
      'warning',
      'action: "@menu:dice"',
    ],
    'no way out': [
      { it: 'next: "trap"', menus: '»trap: { art: "list", next: "bye", form: { 0: {} } }' },
      'warning',
      'no way out',
    ],
    'a loop': [
      { it: '»next: "b"', menus: 'b: { next: "it" }' },
      'error',
      'without waiting, which ends the call: it > b > it',
    ],
    'a loop by going back': [{ it: '»next: "b"', menus: 'b: {}' }, 'error', '"b" has no "next"'],
    'a loop for some callers': [
      { it: 'next: [\n»{ acs: "SC", next: "b" }\n{ next: "bye" }\n]', menus: 'b: { next: "it" }' },
      'error',
      'loop',
    ],
    'a loop that pauses': [
      { it: 'config: { pause: true }\n»next: "b"', menus: 'b: { next: "it" }' },
      'warning',
      'no way out',
    ],
    'a menu that follows itself': [{ it: '»next: "it"' }, 'error', 'leads to itself'],
    'a timeout on a form': [
      { it: `config: {\n»nextTimeout: 9\n}\n${form('plain', '')}` },
      'warning',
      'has no effect',
    ],
  },
});

test('one run finds wrong types in three files, and the missing names beside them', () => {
  const { findings, marked: places } = examine({
    config: '»general: { closedSystem: "no" }',
    key: '»{ keys: "x", action: "bye" }\n»{ keys: ["y"], action: "@menu:gone" }',
    it: 'config: {\n»cls: 1\n»font: "none"\n}',
    files: { [THEME]: theme('»it: { config: { pause: 3 } }') },
  });
  expect(findings.map(({ at }) => at).sort()).toEqual(places.sort());
});

test("a broken theme does not hide the menus' mistakes", () => {
  const { findings } = examine({ ...key('@menu:gone'), files: { [THEME]: 'info: {' } });
  expect(findings.map(({ at }) => at)).toEqual([`${THEME}:1`, 'config/menu.hjson:5']);
});
