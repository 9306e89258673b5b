import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { MAX_DEPTH, MAX_FILE_BYTES } from '../../../core/base/config/limits.ts';
import { locate } from '../../../core/base/config/source-location.ts';
import { loadText } from './loading.ts';

const CLEAN =
  "{\n  name: Café ½\n  list: [\n    1\n  ]\n  note:\n    '''\n    a\n     b\n    '''\n  end: x\n}\n";
const VALUE = { name: 'Café ½', list: [1], note: 'a\n b', end: 'x' };

describe('a file as people save it', () => {
  test.each([
    ['a BOM', `\uFEFF${CLEAN}`],
    ['UTF-16 LE', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
    ['UTF-16 BE', iconv.encode(CLEAN, 'utf-16be', { addBOM: true })],
    ['UTF-16 with no BOM', iconv.encode(CLEAN, 'utf-16le')],
    ['UTF-32', iconv.encode(CLEAN, 'utf-32le', { addBOM: true })],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['tabs', CLEAN.replaceAll('  ', '\t')],
    ['no final newline', CLEAN.trim()],
    ['a DOS end mark', `${CLEAN}\x1a`],
    ['a BOM and no outer braces', `\uFEFF${CLEAN.slice(1, -3)}`],
  ])('loads with %s', (_, content) => {
    const { value, report } = loadText(content);
    expect([value, report]).toEqual([VALUE, []]);
    expect(locate(value, 'end').line).toBe(11);
  });

  test('falls back on Windows-1252, naming the first such line', () => {
    const { value, report } = loadText(iconv.encode('a: 1\nb: “€5”', 'windows-1252'));
    expect(value.b).toBe('“€5”');
    expect(report).toEqual([expect.stringMatching(/^a.hjson:2: warning: .*Windows-1252/)]);
  });

  test('may hold no keys, but gets a warning if it holds nothing at all', () => {
    expect(loadText('// nothing yet\n')).toMatchObject({ value: {}, report: [] });
    expect(loadText('')).toMatchObject({ value: {}, report: [expect.stringMatching(/warning: .*empty/)] });
  });
});

test.each([
  ['size', `a: ${'x'.repeat(MAX_FILE_BYTES)}`, /limit of 4 MiB/],
  ['depth', `a: ${'['.repeat(100_000)}`, new RegExp(`more than ${MAX_DEPTH} deep`)],
  ['zero bytes', 'a: 1\n\0\0\0\0', /not text/],
])('the limit on %s gives a clear error', (_, content, message) => {
  expect(loadText(content)).toMatchObject({ threw: true, report: [expect.stringMatching(message)] });
});

describe('traps are reported at their line, with no value quoted', () => {
  test.each([
    ['a: hunter2\nb: 1\na: hunter2', /:3: warning: "a" is also on line 1/],
    ['b: 1\na: hunter2 // mine', /:2: warning: The comment/],
    ['a: hunter2// mine', /:1: warning: The comment/],
    ['a: hunter2 # mine', /:1: warning: The comment/],
    ['a: hunter2 /* mine */', /:1: warning: The comment/],
    ['a: hunter2,\nb: 1', /:1: warning: The comma/],
    ['a: hunter2, b: 1', /:1: warning: The comma and the key/],
    ['{\n  a: { pass: hunter2 }\n  b: 1\n}', /:2: error: .*closing bracket/],
    ['a: { pass: hunter2, b: 1 } // c\nb: 1', /:1: error: .*closing bracket/],
    ['{\n  a: [ hunter2, b ]\n  b: 1\n}', /:2: error: .*closing bracket/],
    ['{\n  a: {\n    pass: hunter2 }\n  b: 1\n}', /:3: error: .*closing bracket/],
    ['pass: #hunter2\nb: 1', /:1: warning: This key has no value.*line 2/],
    ['{\n  pass: #hunter2\n}', /:2: error: This key has no value/],
    ['a: 1\n__proto__: { pass: "hunter2" }', /:2: error: "__proto__"/],
    ['"\\u005f_proto__": {}', /:1: error: "__proto__"/],
    ['a: 1\npass: "hunter2\nb: 1', /:2: error: The quote/],
    ['pass: "hunter2\\q"', /:1: error: A backslash/],
    ['a: 1\npass hunter2\nb: 1', /:2: error: Expected "key: value"/],
    ["a: 1\npass: '''hunter2\nb: 1", /:2: error: .*not closed/],
    ['{\n  /* hunter2\n  a: 1\n}', /:2: error: The comment/],
    ['a: 1\n\u00a0\u00a0b: hunter2', /:2: error: .*no-break/],
    ['{\n  a: 1\n}\nb: hunter2', /:4: error: Nothing may follow/],
    ['a: {hunter2} at {ts}', /:1: error: .*put it in quotes/],
    ['["hunter2"]', /:1: error: .*not a list/],
  ])('%j', (text, message) => {
    const { report } = loadText(text);
    expect(report).toEqual([expect.stringMatching(message)]);
    expect(report[0]).not.toContain('hunter2');
  });

  test.each([
    'https://example.org/a//b#top',
    'Node #1',
    'Join us in #bbs',
    'Msg # {msgNum}',
    '|08// |15Title |08//',
    'by {userName} at {ts}',
    '|08 ]',
    'GM[users]',
    'ddd, MMMM Do, YYYY, h:mm a',
    'rm /tmp/*.bak /*.old',
    '5 // a number ends at its comment',
    '"quoted, }" // fine',
  ])('%s is no trap', (value) => {
    expect(loadText(`{\n  a: ${value}\n  list: [\n    ${value}\n  ]\n}`).report).toEqual([]);
  });
});

describe('unbalanced brackets', () => {
  const lines = [
    '{',
    '  menus: {',
    '    one: {',
    '      config: {',
    '        cls: true',
    '      }',
    '      submit: [',
    '        {',
    '          value: {',
    '            a: 1',
    '          }',
    '        }',
    '        {',
    '          a: 2',
    '        }',
    '      ]',
    '    }',
    '    two: {',
    '      art: B',
    '    }',
    '  }',
    '}',
  ];
  const openers = { 6: 4, 11: 9, 12: 8, 15: 13, 16: 7, 17: 3, 20: 18, 21: 2, 22: 1 };

  test.each(Object.entries(openers))(
    'with line %s gone, the block of line %i is blamed',
    (closer, opener) => {
      const { report } = loadText(lines.toSpliced(closer - 1, 1).join('\n'));
      expect(report).toEqual([expect.stringMatching(`:${opener}: error: .* is not closed`)]);
    },
  );

  test.each(Object.keys(openers).map(Number))('with line %i doubled, the double is blamed', (closer) => {
    const { report } = loadText(lines.toSpliced(closer, 0, lines[closer - 1]).join('\n'));
    expect(report).toEqual([expect.stringMatching(`:${closer + 1}: error: .* one too many`)]);
  });
});
