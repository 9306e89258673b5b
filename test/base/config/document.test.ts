import { join } from 'node:path';
import moment from 'moment';
import { describe, expect, test } from 'vitest';
import { MAX_FILES } from '../../../core/base/config/limits.ts';
import { locate } from '../../../core/base/config/source-location.ts';
import { loadText } from './loading.ts';

const numbered = (count, line) => Array.from({ length: count }, (_, n) => line(n));

describe('includes', () => {
  test('fill gaps: the main file, then earlier includes, then later ones, then defaults', () => {
    const { value, files, folder } = loadText(
      'includes: ["sub/b.hjson", "d.hjson"]\ns: { a: 1 }\nlist: [1]',
      {
        files: {
          'sub/b.hjson': 'includes: ["c.hjson", "../d.hjson"]\ns: { a: 2, b: 2 }\nlist: [2, 2]',
          'sub/c.hjson': '\n\ns: { b: 3, c: 3 }',
          'd.hjson': 's: { c: 4, d: 4 }',
        },
        defaults: { s: { d: 5, e: 5 }, list: [5, 5, 5] },
      },
    );
    expect(value).toEqual({
      includes: ['sub/b.hjson', 'd.hjson'],
      s: { a: 1, b: 2, c: 3, d: 4, e: 5 },
      list: [1, 2],
    });
    expect(locate(value.s, 'c')).toEqual({ file: join(folder, 'sub/c.hjson'), line: 3 });
    expect(locate(value.list, 1)).toEqual({ file: join(folder, 'sub/b.hjson'), line: 3 });
    expect(files).toHaveLength(4);
    expect([value, value.s, value.list].every(Object.isFrozen)).toBe(true);
  });

  test('that are missing, broken or circular are all reported, and stay watched', () => {
    const { report, files, folder } = loadText('includes: [\ngone.hjson\nb.hjson\nc.hjson\n]', {
      files: { 'b.hjson': 'x: {', 'c.hjson': '\nincludes: ["a.hjson"]' },
    });
    expect(report).toEqual([
      expect.stringMatching(/^a.hjson:2: error: .\/gone.hjson does not exist/),
      expect.stringMatching(/^b.hjson:1: error: .*not closed/),
      expect.stringMatching(/^c.hjson:2: error: .*a.hjson > c.hjson > a.hjson/),
    ]);
    expect(files).toContain(join(folder, 'gone.hjson'));
  });

  test('are limited in number', () => {
    const files = Object.fromEntries(numbered(MAX_FILES, (n) => [`${n}.hjson`, '']));
    const { report } = loadText(JSON.stringify({ includes: Object.keys(files) }), { files });
    expect(report).toEqual([expect.stringContaining(`Over ${MAX_FILES} files`)]);
  });
});

describe('@reference', () => {
  test('crosses files, nests, and leads to where the value was written', () => {
    const text =
      'includes: ["b.hjson"]\nuse: @reference:alias.keys\nalias: @reference:common\nn: @reference:use[0]';
    const { value, folder, report } = loadText(text, {
      files: {
        'b.hjson': 'common: {\nkeys: [\n@reference:off\n]\nown: @reference:alias.keys\n}\noff: false',
      },
    });
    expect([value.use, value.n, value.common.own, report]).toEqual([[false], false, [false], []]);
    expect(locate(value, 'use').line).toBe(2);
    expect(locate(value.use, 0)).toEqual({ file: join(folder, 'b.hjson'), line: 3 });
  });

  test.each([
    ['common.kyes', /"common" has no "kyes". Did you mean "keys"\?/],
    ['constructor', /the top level has no "constructor"/],
    ['common.keys.length', /has no "length"/],
  ])('to %s stays as written, with an error', (path, message) => {
    const { value, report } = loadText(`common: { keys: [] }\nuse: @reference:${path}`);
    expect(value.use).toBe(`@reference:${path}`);
    expect(report).toEqual([expect.stringMatching(message)]);
    expect(report[0]).toMatch(/^a.hjson:2: error/);
  });

  const doubling = numbered(40, (n) => `k${n + 1}: ["@reference:k${n}", "@reference:k${n}"]`);
  const chain = numbered(5000, (n) => `k${n}: @reference:k${n + 1}`);
  const nesting = numbered(5000, (n) => `k${n}: ["@reference:k${n + 1}"]`);
  test.each([
    ['a circle', 'a: @reference:b\nb: @reference:a', /:1: error: .*leads back/],
    ['its own parent', 'a: {\nb: @reference:a\n}', /:2: error: .*leads back/],
    ['doubling', ['k0: 1', ...doubling].join('\n'), /over 500000 values/],
    ['a long chain', chain.join('\n'), /more than 64 deep/],
    ['deep nesting', nesting.join('\n'), /more than 64 deep/],
  ])('stops at %s', (_, text, message) => {
    expect(loadText(text)).toMatchObject({ threw: true, report: [expect.stringMatching(message)] });
  });
});

describe('@environment', () => {
  const read = (form, text) => loadText(`v: @environment:V${form}`, { env: { V: text } });

  test.each([
    ['', '123', '123'],
    [':string', 'Bar', 'Bar'],
    [':string:array', 'a,@file:b', ['a', '@file:b']],
    [':boolean', '1', true],
    [':bool', 'True', true],
    [':boolean', 'false', false],
    [':boolean', 'cat', false],
    [':boolean:array', 'True,false,TRUE', [true, false, true]],
    [':number', '123', 123],
    [':number', '0', 0],
    [':number:array', '123,456', [123, 456]],
    [':object', '{"a":"b"}', { a: 'b' }],
    [':object:array', '{"a":1,"b":2},{"c":"d"}', [{ a: 1, b: 2 }, { c: 'd' }]],
  ])('V%s of %s', (form, text, expected) => {
    const { value, report } = read(form, text);
    expect([value.v, report]).toEqual([expected, []]);
  });

  test('gives moments that still work', () => {
    const { v } = read(':timestamp', '2020-01-05').value;
    expect(moment.isMoment(v) && v.add(1, 'day').format('YYYY-MM-DD')).toBe('2020-01-06');
    const list = read(':timestamp:array', "2020-01-05,2016-05-16T01:15:37'").value.v;
    expect(list.map((each) => each.format('YYYY-MM-DD HH:mm:ss'))).toEqual([
      '2020-01-05 00:00:00',
      '2016-05-16 01:15:37',
    ]);
  });

  test.each([
    ['', undefined, /V is not set/],
    [':number', 'kitten', /not a valid number/],
    [':number:array', '1,kitten', /not a valid number list/],
    [':object', '{kitten', /not a valid object/],
    [':object', '{"__proto__":"kitten"}', /not a valid object/],
    [':timestamp', 'kitten', /not a valid timestamp/],
    [':nubmer', '1', /Did you mean "number"/],
  ])('V%s of %s stays as written, with a warning', (form, text, message) => {
    const { value, report } = read(form, text);
    expect(value.v).toBe(`@environment:V${form}`);
    expect(report).toEqual([expect.stringMatching(message)]);
    expect(report[0]).toMatch(/^a.hjson:1: warning: (?!.*kitten)/);
  });
});

test('@file gives trimmed text from beside the main file, and is watched even when missing', () => {
  const { value, report, files, folder } = loadText('includes: ["sub/b.hjson"]\nb: @file:gone', {
    files: { 'sub/b.hjson': 'a: @file:secret', secret: '\uFEFF@reference:b\r\n' },
  });
  expect(value).toMatchObject({ a: '@reference:b', b: '@file:gone' });
  expect(report).toEqual([expect.stringMatching(/^a.hjson:2: warning: .*gone does not exist/)]);
  expect(files).toEqual(expect.arrayContaining([join(folder, 'secret'), join(folder, 'gone')]));
});
