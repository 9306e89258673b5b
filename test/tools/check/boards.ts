// Small boards, written as a sysop would. A » marks the line that a finding has to name.

import { relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { examineBoard } from '../../../core/tools/cli/examine.ts';
import { scratchFolder } from '../../support/scratch.ts';

const MARK = '»';

export const BACK = '{ keys: ["escape"], action: "@systemMethod:prevMenu" }';
export const THEME = 'art/themes/one/theme.hjson';
export const theme = (menus, rest = '') =>
  `info: { name: "T", author: "A" }\ncustomization: {\nmenus: {\n${menus}\n}\n${rest}\n}`;

/** The members of a menu whose art, `name`, has one form that Escape leaves. */
export const form = (name, layout, keys = '') =>
  `art: "${name}"\nform: { 0: {\n${layout}\nactionKeys: [\n${BACK}\n${keys}\n]\n} }`;

/** A handler for each of `values`, each with an action of its own. */
export const handlers = (...values) =>
  values
    .map((value, index) => `{ value: ${value}, action: "@menu:bye", extraArgs: { n: ${index} } }`)
    .join('\n');

/**
 * Calls start in `main`, where T leads to the menu `it` and G to `bye`. `it` gives that menu's members, `key`
 * a further action key of `main`, and `menus` further menus.
 */
export function writeSmallBoard({
  it = 'art: "plain"',
  key = '',
  menus = '',
  prompts = '',
  config = '',
  files = {},
}) {
  const all = {
    'config/config.hjson': config.includes('loginServers')
      ? config
      : `loginServers: { telnet: { firstMenu: "main" } }\n${config}`,
    'config/menu.hjson': `menus: {
main: { art: "plain", form: { 0: { actionKeys: [
{ keys: ["t"], action: "@menu:it" }
{ keys: ["g"], action: "@menu:bye" }
${key}
] } } }
bye: { next: "@systemMethod:logoff" }
it: {
${it}
}
${menus}
}
prompts: {
command: { art: "field", mci: { ET1: { argName: "command", textStyle: "upper", maxLength: 5 } } }
${prompts}
}`,
    'art/general/plain.ans': 'Hello',
    'art/general/list.ans': '%VM1',
    'art/general/field.ans': '%ET1',
    'art/general/fields.ans': '%ET1\n%ET2',
    ...files,
  };
  const marked = Object.entries(all).flatMap(([file, text]) =>
    text.split('\n').flatMap((line, index) => (line.includes(MARK) ? `${file}:${index + 1}` : [])),
  );
  const folder = scratchFolder(
    Object.fromEntries(Object.entries(all).map(([file, text]) => [file, text.replaceAll(MARK, '')])),
  );
  return { folder, marked };
}

export function examine(description) {
  const { folder, marked } = writeSmallBoard(description);
  const findings = examineBoard(folder, {}).findings.map(({ file, line, flaw: _flaw, ...rest }) => ({
    at: `${relative(folder, file)}:${line}`,
    ...rest,
  }));
  return { findings, marked };
}

export const mod = (body = '') =>
  `import { MenuModule } from 'lightbar-bbs';\nthrow new Error('A check ran a mod');\nexport default class extends MenuModule {\n${body}\n}`;

export const list = (items, submit, more = '') =>
  form(
    'list',
    `mci: { VM1: {\nargName: "choice"\nitems: ${items}\n${more}\n} }\nsubmit: { *: [\n${submit}\n] }`,
  );
export const view = (art, mci) => form(art, `mci: {\n${mci}\n}`);
export const prompted = (submit) => `prompt: "command"\nsubmit: [\n${submit}\n]`;
export const marked = (value) => `»${handlers(value)}`;
export const key = (action) => ({ key: `»{ keys: ["x"], action: "${action}" }` });
export const WORDS = '["Yes", "No"]';
export const RECORDS = '[{ text: "Yes", data: "yes" }, { text: "No", data: "no" }]';
export const TWO_THEMES = { [THEME]: theme(''), 'art/themes/two/theme.hjson': theme('') };

/** Groups of `name: [board, severity, what the message says]`. `stop` is an error that stops a start. */
export function testMistakes(groups) {
  describe.each(Object.entries(groups))('%s', (_, mistakes) => {
    test.each(Object.entries(mistakes))('%s', (_name, [board, severity, says]) => {
      const { findings, marked: places } = examine(board);
      expect(places).toHaveLength(1);
      expect(findings).toEqual([
        {
          at: places[0],
          message: expect.stringContaining(says),
          ...(severity === 'stop' ? { severity: 'error', stopsStart: true } : { severity }),
        },
      ]);
    });
  });
}
