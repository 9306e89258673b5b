import { expect, test } from 'vitest';
import { evaluateInMod, judged, visitMod } from '../../support/mods.ts';

const prep = (text, options) =>
  `cb((done) => core('ansi_prep')(${JSON.stringify(text)}, ${JSON.stringify(options)}, done))`;

test.each([
  [
    "core('string_format')('|04{a.b:>4}|{c}|{d}\\n{n!sizeWithAbbr}', { a: { b: 'x' }, c: '|15two\\nlines', n: 2048 })",
    '|04   x||15two\nlines|{d}\n2 KB',
  ],
  [
    "['General', 'DoesNotExist', 'Invalid', 'AccessDenied', 'MissingParam', 'MissingMci'].map((kind) => core('enig_error').Errors[kind]('why') instanceof Error)",
    Array(6).fill(true),
  ],
  [
    "(({ reason, reasonCode, message }) => [reason, reasonCode, message])(core('enig_error').Errors.AccessDenied('no', 'X'))",
    ['no', 'X', 'Access denied: no'],
  ],
  [
    "((a) => [a.goto(2, 3), a.normal(), a.eraseLine(), a.sgr(['bold', 'cyan', 'blueBG']), a.sgr(1, 'red')])(core('ansi_term'))",
    ['\x1b[2;3H', '\x1b[22;0m', '\x1b[K', '\x1b[1;36;44m', '\x1b[1;31m'],
  ],
  ["typeof core('logger').log.warn", 'function'],
  [
    "[core('config').get().general.boardName, core('config').config.users.usernameMax, core('config').get().mine]",
    ['Attic', 16, { key: 1 }],
  ],
  [
    "core('database').getISOTimestampString(new Date(2031, 1, 3, 4, 5, 6, 7))",
    expect.stringMatching(/^2031-02-03T04:05:06\.007[+-]\d\d:\d\d$/),
  ],
  [
    "(await cb((done) => core('stat_log').setSystemStat('mine', { n: 1 }, done)), ['mine', 'login_count', 'none'].map(core('stat_log').getSystemStat))",
    [{ n: 1 }, 1, undefined],
  ],
  [
    prep('b\x1b[1;4H\x1b[31mred\x1b[0m\nc', { cols: 8, fillLines: false }),
    'b  \x1b[0;31;40mred\x1b[0;37;40m\r\nc\r\n',
  ],
  [
    prep('\x1b[31mabcdef', { cols: 4, asciiMode: true, forceLineTerm: true, indent: 1 }),
    ' abcd\r\n ef  \r\n',
  ],
  ["core('string_util').splitTextAtTerms('a\\r\\nb\\nc')", ['a', 'b', 'c']],
  ["[undefined, 'a', ['b']].map(core('misc_util').valueAsArray)", [[], ['a'], ['b']]],
  [
    "((p) => [p.MessageAreaTag, p.MessageConfTag, p.ThemeId, p.RealName])(core('user_property'))",
    ['message_area_tag', 'message_conf_tag', 'theme_id', 'real_name'],
  ],
  [
    "['UN', 'BN', 'ZZ'].map((code) => core('predefined_mci').getPredefinedMCIValue(this.client, code))",
    ['Ada', 'Attic', undefined],
  ],
  [
    "[core('color_codes').pipeToAnsi('|12|UN||\\n', this.client), core('color_codes').pipeToAnsi('|UN')]",
    ['\x1b[1;31mAda|\n', '|UN'],
  ],
  ["core('events').getSystemEvents().UserLogin", 'codes.l33t.enigma.system.user_login'],
  ["require('../../core/string_format') === core('string_format')", true],
  [
    "core('table_view')",
    {
      threw: expect.stringMatching(
        /does not offer ENiGMA½'s core\/table_view\.js.*docs\/modding\/enigma-mods\.md/,
      ),
    },
  ],
  ["[core('string_util').noSuchThing, this.getDefaultCustomInfoFormats]", [undefined, undefined]],
  [
    "['async', 'moment', 'lodash', 'graceful-fs', 'iconv-lite', 'hjson', 'sqlite3'].filter((name) => !require(name))",
    [],
  ],
  ["require('../../package.json').version", '0.5.0-beta'],
])('%s', async (expression, expected) => {
  const config = { general: { boardName: 'Attic' }, mine: { key: 1 } };
  expect(await evaluateInMod(expression, { config })).toEqual(expected);
});

test('theme.js pauses, and ansi_term.js draws', async () => {
  const body = `enter() {
    const ansi = core('ansi_term');
    core('theme').displayThemedPause(this.client, () => this.client.term.rawWrite(ansi.resetScreen() + ansi.goto(2, 2) + 'after'));
  }`;
  const { caller } = await visitMod(body, { prompts: { pause: { art: 'wait' } }, art: { wait: 'wait' } });
  expect(caller.text).toBe('wait');
  await caller.press('x');
  expect((await judged(caller)).rows()).toEqual(['', ' after']);
});

test('a mod that looks for the install on the disk finds one', async () => {
  const locate = `((fs, path) => {
    const root = [path.join(__dirname, '../..'), process.env.ENIGMA_ROOT].find((dir) => fs.existsSync(path.join(dir, 'core/menu_module.js')));
    return [require(path.join(root, 'core/menu_module.js')).MenuModule === MenuModule, require(path.join(root, 'package.json')).version];
  })(require('fs'), require('path'))`;
  expect(await evaluateInMod(locate)).toEqual([true, '0.5.0-beta']);
});

test("a mod's own packages win, mods share one another, and a package.json above changes nothing", async () => {
  const files = {
    'package.json': '{ "type": "module" }',
    'mods/trial/node_modules/moment/index.js': 'module.exports = "own moment";',
    'mods/trial/node_modules/moment/package.json': '{}',
    'mods/trial/lib/deep.js': "module.exports = require('../../../core/menu_module.js');",
    'mods/shared/shared.js': 'exports.list = [];',
    'mods/other/other.js': "require('../shared/shared.js').list.push('from other');",
  };
  const expression =
    "[require('moment'), require('./lib/deep').MenuModule === MenuModule, require('../shared/shared').list]";
  expect(await evaluateInMod(expression, { files })).toEqual(['own moment', true, ['from other']]);
});
