import fc from 'fast-check';
import { expect, test } from 'vitest';
import { displayWidth } from '../../../core/base/text/width.ts';
import { wrapText } from '../../../core/base/text/wrap.ts';
import { modelRows, PROSE, shownRow } from './wrap-model.ts';

const RUNS = { seed: 3, numRuns: 500 };

test.each([
  ['one two three', 8, ['one two', 'three']],
  ['one two three', 7, ['one', 'two', 'three']],
  ['exactly', 7, ['exactly']],
  ['exactly so', 7, ['exactly', 'so']],
  ['unbreakable', 4, ['unbr', 'eaka', 'ble']],
  ['a\n\nb\n', 9, ['a', '', 'b', '']],
  ['日本語です', 5, ['日本', '語で', 'す']],
  ['cafe\u0301s', 4, ['cafe\u0301', 's']],
  ['ab\tcd\tef', 7, ['ab', 'cd\tef']],
  ['', 5, ['']],
])('%j in %i columns', (text, width, lines) => {
  expect(wrapText(text, width)).toEqual(lines);
});

test('wrapping agrees with a naive model', () => {
  fc.assert(
    fc.property(PROSE, fc.integer({ min: 1, max: 12 }), (text, width) => {
      expect(wrapText(text, width)).toEqual(modelRows(text, width).map(shownRow));
    }),
    RUNS,
  );
});

test('every line fits, and only white space is lost', () => {
  fc.assert(
    fc.property(PROSE, fc.integer({ min: 2, max: 12 }), (prose, width) => {
      const text = prose.replaceAll('\t', ' ');
      const lines = wrapText(text, width);
      expect(Math.max(...lines.map(displayWidth))).toBeLessThanOrEqual(width);
      expect(lines.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    }),
    RUNS,
  );
});

test('characters that take no room cannot make a line endless', () => {
  expect(wrapText(`a${'\u0301'.repeat(5000)}`, 10).map((line) => line.length)).toEqual([2048, 2048, 905]);
});
