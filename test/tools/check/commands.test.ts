import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSetup } from '../../../core/host/board/setup.ts';
import { buildMenuGraph } from '../../../core/tools/check/menu-graph.ts';
import { mapAsMermaid } from '../../../core/tools/check/menu-map.ts';
import { lightbar } from '../../support/cli.ts';
import { form, writeSmallBoard } from './boards.ts';

const run = (args, board) => lightbar(args, { cwd: writeSmallBoard(board).folder });

test('check passes a sound board', async () => {
  expect(await run(['check', '--strict'], {})).toEqual({ code: 0, out: 'No problems found.\n', err: '' });
});

test('check prints each finding and a summary, and fails on an error', async () => {
  expect(await run(['check'], { it: 'art: "plian"\nnext: "bey"' })).toMatchObject({
    code: 1,
    out: `config/menu.hjson:9: warning: There is no art "plian". Did you mean "plain"?
config/menu.hjson:10: error: There is no menu "bey". Did you mean "bye"?
Found 1 error and 1 warning.
`,
  });
});

test('a warning fails only --strict, and --json prints nothing but the findings', async () => {
  const board = { menus: 'lost: {}' };
  const [lenient, strict] = await Promise.all([
    run(['check'], board),
    run(['check', '--strict', '--json'], board),
  ]);
  expect([lenient.code, strict.code]).toEqual([0, 1]);
  expect(JSON.parse(strict.out)).toEqual([
    { file: 'config/menu.hjson', line: 11, severity: 'warning', message: expect.stringContaining('"lost"') },
  ]);
});

test('check says when a file that does not load has held checks back', async () => {
  const { code, out } = await run(['check'], { it: 'art: [' });
  expect(code).toBe(1);
  expect(out).toMatch(
    /^config\/menu\.hjson:\d+: error: .*\nFound 1 error\. Some checks need files that load/,
  );
});

const MAPPED = {
  key: '{ keys: ["s", "f1"], action: [{ acs: "GM[sysops]", action: "sysop" }, { action: "gone" }] }',
  it: form(
    'list',
    `mci: { VM1: { argName: "c", items: ["|15News", "Leave"], hotKeys: { N: 0 } } }
     submit: { *: [{ value: { c: 0 }, action: "news" }, { value: { c: 1 }, action: "@systemMethod:logoff" }] }`,
  ),
  menus: `sysop: { desc: "Tools", prompt: "command", config: { acs: "SC" }, submit: [{ value: { command: "Q" }, action: "main" }] }
    news: { config: { pause: true }, next: ["main", "bye"] }
    lost: { module: "mrc" }`,
};

test('map shows where each key, item and command leads', async () => {
  expect((await run(['map'], MAPPED)).out).toBe(`Ways in
  Telnet calls  -> main

main
  key t      -> it
  key g      -> bye
  key s, f1  -> sysop  [if GM[sysops]]
  key s, f1  -> gone (missing)  [otherwise]

it
  item "News" (N)  -> news
  item "Leave"     -> (log off)
  key escape       -> (back)

bye
  next  -> (log off)

sysop: Tools  [only if SC]
  type "Q"  -> main

news
  next, after a key  -> main  [at random]
  next, after a key  -> bye  [at random]

Nothing reaches the menus below.

lost  [module mrc, which Lightbar lacks]
  next  -> (back)
`);
});

test('map --mermaid draws the same routes', async () => {
  const { out } = await run(['map', '--mermaid'], MAPPED);
  expect(out).toMatch(/^flowchart LR\n {2}m0\["main"\]\n {2}m1\["it"\]\n/);
  expect(out).toContain('m0 -->|"key s, f1, if GM#91;sysops#93;"| m3');
});

test('no name or label gets out of its quotes in a flowchart', () => {
  const names = ['end', '"]-->x', '<b>`a`</b>', '%%{init}%%', 'a|b;c\nd', 'direction TB', ' ', '#quot;'];
  const { folder } = writeSmallBoard({
    key: names.map((name) => JSON.stringify({ keys: [name], action: name })).join('\n'),
    menus: names.map((name) => `${JSON.stringify(name)}: {}`).join('\n'),
  });
  const [, ...lines] = mapAsMermaid(buildMenuGraph(loadSetup(folder).value)).split('\n');
  const text = /"(?:[\w ,.()/-]|#\d+;|<br>)+"/.source;
  const statement = new RegExp(`^ {2}m\\d+(\\[${text}\\]|\\(\\[${text}\\]\\)| -->(\\|${text}\\|)? m\\d+)$`);
  expect(lines.length).toBeGreaterThan(names.length * 2);
  expect(lines.filter((line) => !statement.test(line) || line.includes('direction TB'))).toEqual([]);
});

test('schema prints JSON Schema, of the config unless told otherwise', async () => {
  const [config, menu] = await Promise.all([lightbar(['schema']), lightbar(['schema', 'menu'])]);
  expect(JSON.parse(config.out).properties).toHaveProperty('loginServers');
  expect(JSON.parse(menu.out).properties).toHaveProperty('prompts');
});

test("config prints the config file's path", async () => {
  const { folder } = writeSmallBoard({});
  expect((await lightbar(['config', '--board', folder])).out).toBe(
    `${join(folder, 'config/config.hjson')}\n`,
  );
});
