import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseHjson } from '../../core/base/config/parse-hjson.ts';
import { MAX_SURVEYED_PATHS } from '../../core/base/watching/file-survey.ts';
import { MAX_WAIT_MS, QUIET_MS } from '../../core/base/watching/file-watcher.ts';
import { menuFileSchema } from '../../core/engine/config/menu-schema.ts';
import { themeFileSchema } from '../../core/engine/config/theme-schema.ts';
import { LOGIN_REFUSALS } from '../../core/engine/menus/login.ts';
import { MenuFlags } from '../../core/engine/menus/menu-flags.ts';
import { VALIDATORS } from '../../core/engine/menus/validators.ts';
import { RESTART_SETTINGS } from '../../core/host/board/restart-settings.ts';
import { BUILT_IN_MODULES, SYSTEM_METHODS } from '../../core/host/features/built-ins.ts';
import { FONT_NAMES } from '../../core/screen/terminal/fonts.ts';
import { KEY_NAMES } from '../../core/screen/terminal/keys.ts';
import { createProgram } from '../../core/tools/cli/program.ts';
import { CHECKOUT } from '../support/board.ts';
import { readPage } from '../support/manual.ts';

const page = (name) => readPage(`${name}.md`);
const [menus, modules, themes] = ['menus', 'modules', 'themes'].map(page);

const from = (text, start) => text.slice(text.indexOf(start));
const quoted = (names) => names.map((name) => `\`${name}\``).join(', ');
const quotedIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, name]) => name);
const sentence = (text, start) => from(text, start).split(/\.\s/)[0];

/** The rows of the first table after a heading, as lists of cells. */
function table(text, heading) {
  const lines = /(^\|.*\n)+/m
    .exec(from(text, `# ${heading}\n`))[0]
    .trim()
    .split('\n');
  return lines.slice(2).map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}
const names = (text, heading) => table(text, heading).map(([name]) => quotedIn(name)[0]);

const { menus: entries, prompts } = z.toJSONSchema(menuFileSchema, { io: 'input' }).properties;
const entry = entries.additionalProperties;
const form = entry.properties.form.additionalProperties;
// Keys that only load, for the sake of older boards, have neither a type nor a description.
const keysOf = ({ properties }) =>
  Object.keys(properties).filter((key) => Object.keys(properties[key]).length > 0);

test.each([
  ['Entries', entry],
  ['Settings', entry.properties.config],
  ['Forms', form],
  ['Handlers', form.properties.submit.additionalProperties.items],
  ['Action keys', form.properties.actionKeys.items],
  ['Prompts', prompts.additionalProperties],
])("the keys under %s are the schema's", (heading, schema) => {
  expect(names(menus, heading).sort()).toEqual(keysOf(schema).sort());
});

test("the keys of a theme are the schema's", () => {
  const described = (schema, path) =>
    Object.entries(schema.properties ?? {}).flatMap(([key, child]) =>
      child.description ? [path + key] : described(child, `${path}${key}.`),
    );
  expect(names(themes, 'theme.hjson')).toEqual(
    described(z.toJSONSchema(themeFileSchema, { io: 'input' }), ''),
  );
});

test("the system methods, validators, refusals and flags are the code's", () => {
  expect(table(menus, 'System methods')).toEqual(
    [...SYSTEM_METHODS].map(([name, { reads, about }]) => [quoted([name]), quoted(reads), about]),
  );
  expect(table(menus, 'Validators')).toEqual(
    [...VALIDATORS].map(([name, { about }]) => [quoted([name]), about]),
  );
  expect(table(menus, 'When a login is refused').map((row) => row.slice(0, 2))).toEqual(
    Object.entries(LOGIN_REFUSALS).map(([name, message]) => [quoted([name]), message]),
  );
  expect(names(menus, 'History and flags').sort()).toEqual(
    [...new Set([...Object.values(MenuFlags), 'popParent'])].sort(),
  );
});

test("the key names, fonts and shipped themes are the code's", () => {
  expect(quotedIn(sentence(menus, 'The named keys are'))).toEqual(KEY_NAMES);
  expect(quotedIn(sentence(themes, 'The fonts are'))).toEqual(FONT_NAMES);
  expect(names(themes, 'The shipped themes')).toEqual(readdirSync(join(CHECKOUT, 'art/themes')).sort());
});

test("what is said of reloading and previewing is the code's", () => {
  expect(quotedIn(sentence(menus, 'These need a restart'))).toEqual(RESTART_SETTINGS);
  expect(menus).toContain(
    `${QUIET_MS} ms after the last write, and at most ${MAX_WAIT_MS / 1000} s after the first. ` +
      `Up to ${MAX_SURVEYED_PATHS.toLocaleString('en')} files`,
  );
  const { options } = createProgram().commands.find((command) => command.name() === 'preview');
  expect(
    names(menus, 'Preview')
      .map((flag) => flag.split(' ')[0])
      .sort(),
  ).toEqual(options.map(({ long }) => long).sort());
});

test('every built-in module has its row and a section', () => {
  const needs = (forms) =>
    Object.entries(forms)
      .map(
        ([id, { art, views }]) =>
          `form ${id}${art ? ` (${quoted([art])})` : ''}: ${views.join(', ') || 'none'}`,
      )
      .join('; ');
  expect(table(modules, 'Built-in modules')).toEqual(
    [...BUILT_IN_MODULES]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, { about, forms, methods }]) => [quoted([name]), about, needs(forms), quoted(methods)]),
  );
  const sections = quotedIn(modules.match(/^## .*$/gm).join());
  expect(sections.sort()).toEqual([...BUILT_IN_MODULES.keys()].sort());
});

test('the HJSON in these pages parses without a warning', () => {
  const snippets = [...(menus + modules + themes).matchAll(/```hjson\n(.*?)```/gs)].map(([, text]) => text);
  expect(snippets.length).toBeGreaterThan(5);
  expect(snippets.flatMap((text) => parseHjson(text, text).diagnostics)).toEqual([]);
});
