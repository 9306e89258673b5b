import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import Hjson from 'hjson';
import { expect, test } from 'vitest';
import { jsonSchemaOf } from '../../../core/tools/check/json-schema.ts';
import { CHECKOUT } from '../../support/board.ts';

const validators = Object.fromEntries(
  ['config', 'menu', 'theme'].map((kind) => [
    kind,
    new Ajv({ allowMatchingProperties: true, strictTypes: false }).compile(jsonSchemaOf(kind)),
  ]),
);
const faultsOf = (kind, value) =>
  validators[kind](value) ? [] : validators[kind].errors.map(({ instancePath }) => instancePath);

const SHIPPED = [
  ['config', 'config/config.hjson'],
  ['menu', 'config/menu.hjson'],
  ...readdirSync(join(CHECKOUT, 'art/themes')).map((id) => ['theme', `art/themes/${id}/theme.hjson`]),
];

test.each(SHIPPED)('the %s schema passes %s as it is written', (kind, file) => {
  expect(faultsOf(kind, Hjson.parse(readFileSync(join(CHECKOUT, file), 'utf8')))).toEqual([]);
});

/** A file that holds only `value`, at `path`. */
const fileWith = (kind, path, value) => ({
  ...(kind === 'theme' && { info: { name: 'T', author: 'A' } }),
  ...path.split('/').reduceRight((inner, key) => ({ [key]: inner }), value),
});

// kind, path, values that pass, values that do not
test.each([
  [
    'config',
    'loginServers/telnet/port',
    [23, '23', '@environment:PORT:number'],
    ['high', 70000, '@config:x'],
  ],
  ['config', 'loginServers', ['@reference:servers'], ['servers', { telnett: {} }]],
  ['config', 'general/boardName', ['Mine', 1984, '@file:name'], [true]],
  ['config', 'term/forceOutputEncoding', ['utf8', 'CP437', null], ['latin9']],
  ['config', 'eventScheduler/events/backup/enabled', [true], ['yes']],
  ['config', 'myMod', [{ any: 'thing' }], []],
  ['menu', 'menus/a', [{}, '@reference:menus.b'], [{ nxet: 'b' }]],
  ['menu', 'menus/a/next', ['b', ['b', 'c'], [{ acs: 'SC', next: 'b' }]], [{}, [{ acs: 'SC' }]]],
  ['menu', 'menus/a/config', [{ menuFlags: 'noHistory', own: 1 }], [{ cls: 'no' }]],
  [
    'menu',
    'menus/a/form/0/mci/VM1',
    [{ items: '@reference:items' }, '@reference:list'],
    [{ items: 'a' }, { maskPattern: '#' }],
  ],
  ['menu', 'menus/a/form/0/ET/mci/ET1/maxLength', [9, '@config:users.usernameMax'], ['long']],
  ['menu', 'prompts/p/mci/UN1/textStyle', ['upper', 3], ['loud']],
  ['theme', 'customization/menus/a/0/mci/TL1/justify', ['center'], ['middle']],
])('the %s schema judges %s', (kind, path, good, bad) => {
  for (const value of good) expect(faultsOf(kind, fileWith(kind, path, value))).toEqual([]);
  for (const value of bad) expect(faultsOf(kind, fileWith(kind, path, value))).toContain(`/${path}`);
});
