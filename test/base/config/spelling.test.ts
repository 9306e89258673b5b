import { describe, expect, test } from 'vitest';
import { validate } from '../../../core/base/config/validate.ts';
import { doorSchema } from '../../../core/features/doors/settings.ts';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { startBoard } from '../../support/board.ts';
import { ftnConfigOf } from '../../support/features.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { loadText } from './loading.ts';

const NUMBERS = ['12E34', '1e3', '1.10', '1.', '-0', '12345678901234567890', '1984'];
const ODD_NUMBERS = NUMBERS.slice(0, -1);

function load(config, files = {}, env = {}) {
  const folder = scratchFolder({ 'config/config.hjson': config, 'config/menu.hjson': 'menus: {}', ...files });
  const { value, diagnostics } = loadSetup(folder, env);
  expect(diagnostics).toEqual([]);
  return value;
}

const link = (password) => `
  messageNetworks: { ftn: { networks: { net: { localAddress: "999:1/100" } } } }
  scannerTossers: { ftn_bso: { binkp: { nodes: { "999:1/1": { pull: false, sessionPassword: ${password}
  } } } } }`;
const passwordOf = (setup) => ftnConfigOf(setup).binkp.nodes[0].password;

describe.each([...NUMBERS, 'true', 'false', 'null'])('%s keeps its spelling', (word) => {
  test('in config, menus, themes and achievements', () => {
    const setup = load(
      `general: { boardName: ${word} }
      loginServers: { ssh: { privateKeyPass: ${word} } }
      users: { defaultGroups: [${word}] }
      email: { transport: { auth: { pass: ${word} } } }
      ${link(word)}`,
      {
        'config/menu.hjson': `menus: { m: { desc: ${word}, next: [{ next: ${word} }], config: { cmd: ${word}, name: "D", args: [${word}] } } }`,
        'art/themes/t/theme.hjson': `info: { name: ${word}, author: "A" }`,
        'config/achievements.hjson': `achievements: { a: { type: "userStatSet", statName: ${word}, match: {} } }`,
      },
    );
    const { config, plan, menus, themes } = setup;
    const achievements = setup.settings.get('achievements');
    const door = validate(doorSchema, menus.menus.m.config).value;
    const texts = [
      ...[config.general.boardName, config.loginServers.ssh.privateKeyPass, config.users.defaultGroups[1]],
      ...[plan.email.transport.auth.pass, passwordOf(setup), menus.menus.m.desc, menus.menus.m.next[0].next],
      ...[door.cmd, door.args[0], themes.all[0].info.name, achievements.achievements.a.statName],
    ];
    expect(texts).toEqual(texts.map(() => word));
  });

  test('through an include, references and a variable', () => {
    const files = { 'config/more.hjson': `secrets: { first: ${word}, second: "@reference:secrets.first" }` };
    expect(passwordOf(load(`includes: ["more.hjson"]\n${link('@reference:secrets.second')}`, files))).toBe(
      word,
    );
    expect(passwordOf(load(link('@environment:WORD'), {}, { WORD: word }))).toBe(word);
  });
});

test.each(ODD_NUMBERS)("%s is text in a program's arguments and under a mod's text keys", (word) => {
  const { plan, config } = load(`
    eventScheduler: { events: { e: { interval: "1 day", action: "@execute:echo", args: [${word}] } } }
    myMod: { apiKey: ${word}, env: { A: ${word} } }`);
  expect(plan.events.find(({ name }) => name === 'e').action.args).toEqual([word]);
  expect(config.myMod).toEqual({ apiKey: word, env: { A: word } });
});

test('leading zeros stay', () => {
  expect(passwordOf(load(link('007')))).toBe('007');
  expect(passwordOf(load(link('@environment:WORD:number'), {}, { WORD: '007' }))).toBe('007');
});

test('what is not text keeps its type', () => {
  const { config } = load(`
    general: { maxConnections: 1e2 }
    term: { forceOutputEncoding: null }
    myMod: { ratio: 1.50, start: 2.0, password: true, key: 5 }`);
  expect([config.general.maxConnections, config.term.forceOutputEncoding]).toEqual([100, null]);
  expect(config.myMod).toEqual({ ratio: 1.5, start: 2, password: true, key: 5 });
});

test('a caller sees the text of a view as the menu or the theme spells it', async () => {
  const { call } = await startBoard(
    scratchFolder({
      'config/config.hjson': 'loginServers: { telnet: { address: "127.0.0.1", firstMenu: "m" } }',
      'config/menu.hjson': `menus: { m: { art: "m", form: { 0: { mci: {
        TL1: { text: 1.10 }, TL3: { text: null }, VM4: { items: [2.50, true, null] } } } } } }`,
      'art/themes/t/theme.hjson':
        'info: { name: "T", author: "A" }\ncustomization: { menus: { m: { mci: { TL2: { text: 12E34 } } } } }',
      'art/general/m.ans': '%TL1\r\n%TL2\r\n%TL3\r\n%VM4',
    }),
  );
  await call().seesRows('1.10', '12E34', 'null', '2.50', 'true', 'null');
});

test.each([
  ['999:1/1: {\narchiveType: zip\n}', '999:1/1'],
  ['999:1/1.5@net : { port: 1 }', '999:1/1.5@net'],
  ['21:*: {\n}', '21:*'],
  ['999:1/1:\n{\nport: 1\n}', '999:1/1'],
  ['999:1/1: hub.example', '999:1/1'],
  ['net:hub: {\nport: 1\n}', 'net:hub'],
  ['my area: {\nname: x\n}', 'my area'],
])('a key that needs quotes is named on its own line: %j', (entry, key) => {
  const { report } = loadText(`{\n  nodes: {\n    ${entry}\n  }\n}`);
  expect(report).toEqual([expect.stringMatching(/^a.hjson:3: .* needs quotes/)]);
  expect(report[0]).toContain(`Write "${key}".`);
});

test('a value with colons is not taken for such a key', () => {
  const { value, report } = loadText('at:12:30\nurl:http://a:80/\nodd:a:b:\nlist:[1]');
  expect([value, report]).toEqual([{ at: '12:30', url: 'http://a:80/', odd: 'a:b:', list: [1] }, []]);
});

test('\\x and two digits is a character, with a warning', () => {
  const { value, report } = loadText(String.raw`a: "1 \xb7 \\xb7", b: C:\xb7`);
  expect(value).toEqual({ a: String.raw`1 · \xb7`, b: String.raw`C:\xb7` });
  expect(report).toEqual([expect.stringMatching(/^a.hjson:1: warning: HJSON has no \\x/)]);
});

test.each([
  ['name: 2600, The Board', /^a.hjson:1: error: Text that starts with a number/],
  ['desc: 1,000 files and more', /^a.hjson:1: error: Text that starts with a number/],
  ['name: 2600 #1', /^a.hjson:1: warning: After a number, "#" starts a comment/],
])('text that starts with a number is not cut short in silence: %s', (line, finding) => {
  expect(loadText(`${line}\nport: 23 # telnet`).report).toEqual([expect.stringMatching(finding)]);
});
