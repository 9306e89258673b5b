import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { format } from '../../../core/base/text/format.ts';
import { parseMarkup } from '../../../core/base/text/markup.ts';
import { clip, plainText, styledWidth, toAnsi, verbatim } from '../../../core/base/text/styled.ts';
import { applyTextStyle, findTextStyle } from '../../../core/base/text/text-style.ts';
import { displayWidth } from '../../../core/base/text/width.ts';
import { formatBit } from '../../fuzz/generators.ts';

const SEEDED = { seed: 20, numRuns: 500 };
const lookUp = (code) => ({ BN: 'The |04Attic', UN: verbatim('a|04b'), TC: '1,234' })[code];
const filled = (template, values = {}) => plainText(format(template, values, lookUp));

describe('text styles', () => {
  test.each([
    ['normal', 'Quiet oasis BBS'],
    ['upper', 'QUIET OASIS BBS'],
    ['lower', 'quiet oasis bbs'],
    ['title', 'Quiet Oasis Bbs'],
    ['first lower', 'qUIET oASIS bBS'],
    ['small vowels', 'QuieT oaSiS BBS'],
    ['big vowels', 'qUIEt OAsIs bbs'],
    ['small i', 'QUiET OASiS BBS'],
    ['l33t', 'qu137 04515 bb5'],
  ])('%s', (name, expected) => {
    const style = findTextStyle(name);
    expect(style.apply('Quiet oasis BBS')).toBe(expected);
    expect(findTextStyle(style.letter)).toBe(style);
    expect(filled(`{text!${style.transform}}`, { text: 'Quiet oasis BBS' })).toBe(expected);
  });

  test('mixed changes only the case, at random', () => {
    const mixed = findTextStyle('mixed').apply('a'.repeat(200));
    expect(mixed.toLowerCase()).toBe('a'.repeat(200));
    expect(new Set(mixed)).toEqual(new Set('aA'));
  });

  test('a colour inside a word does not start a new word', () => {
    expect(plainText(applyTextStyle(parseMarkup('|11l|03og off'), findTextStyle('title')))).toBe('Log Off');
  });
});

describe('pipe codes', () => {
  test.each([
    ['|01a', '\x1b[22;34ma'],
    ['|12a', '\x1b[1;31ma'],
    ['|19a', '\x1b[25;46ma'],
    ['|28a', '\x1b[5;41ma'],
    ['a||04', 'a|04'],
    ['|32 |ZZ |x |', '|32 |ZZ |x |'],
    ['|BN', 'The \x1b[22;31mAttic'],
    ['|UN', 'a|04b'],
    ['|CF5|CB2|CU|CD3', '\x1b[5C\x1b[2D\x1b[1A\x1b[3B'],
    ['\x1b[1;33mok\x1b[2J\x1b]0;x\x07\r\n', '\x1b[1;33mok]0;x'],
  ])('%j', (markup, ansi) => expect(toAnsi(parseMarkup(markup, lookUp))).toBe(ansi));
});

describe('fields', () => {
  test.each([
    ['{a}', 'x', 'x'],
    ['{a:5}.', 'x', 'x    .'],
    ['{a:5}.', 42, '   42.'],
    ['{a:*^6}', 'abc', '*abc**'],
    ['{a:>4.2}', 'abc', '  ab'],
    ['{a:<6.6}.', 1, '1     .'],
    ['{a:.2}', 1234, '1234'],
    ['{a:.3}', 1.23456, '1.23'],
    ['{a:,}', 1234567, '1,234,567'],
    ['{a:,}', '1234567', '1,234,567'],
    ['{a:+,.2f}', 1234.5, '+1,234.50'],
    ['{a: d}', 5, ' 5'],
    ['{a:05}', -42, '-0042'],
    ['{a:#x} {a:X} {a:#b} {a:o}', 255, '0xff FF 0b11111111 377'],
    ['{a:.1%}', 0.256, '25.6%'],
    ['{a:.2e} {a:.2G}', 12345, '1.23e+04 1.2E+04'],
    ['{a:c}', 65, 'A'],
    ['{a:what}', 'plain', 'plain'],
    ['{a:4}.', '|04ab', 'ab  .'],
    ['{a:4.3}.', '日本語', '日  .'],
    ['[{a}]', null, '[]'],
    ['{a}', () => 'called', 'called'],
    ['{a.b[1]}', { b: ['x', 'y'] }, 'y'],
    ['{b} {a.c} {constructor} {a.toString}', {}, '{b} {a.c} {constructor} {a.toString}'],
    ['{a!toUpperCase} {a!toLowerCase}', 'Ab', 'AB ab'],
    ['{a!sizeWithAbbr}, {a!sizeWithoutAbbr}, {a!sizeAbbr}', 1536, '1.5 KB, 1.5, KB'],
    ['{a!sizeWithAbbr}', 0, '0 B'],
    ['{a!sizeWithAbbr}', 1024 * 1024 - 1, '1 MB'],
    ['{a!countWithAbbr}, {a!countWithoutAbbr}, {a!countAbbr}', 4_300_000_000, '4.3B, 4.3, B'],
    ['{a!durationHours}, {a!durationMinutes}, {a!durationSeconds}', 120, '5 days, 2 hours, 2 minutes'],
    ['{BN!styleUpper} {TC:>6}', 0, 'THE ATTIC  1,234'],
  ])('%s of %j', (template, a, expected) => expect(filled(template, { a })).toBe(expected));

  test('a value runs no field, predefined code or cursor code', () => {
    expect(toAnsi(format('{a}', { a: '{b} {BN} |BN |CU9 \x1b[9A', b: 'no' }, lookUp))).toBe(
      '{b} {BN} |BN |CU9 ',
    );
  });
});

describe('any text', () => {
  const hostile = fc
    .array(fc.oneof(formatBit, fc.string({ unit: 'binary', maxLength: 3 })))
    .map((parts) => parts.join(''));

  test('gives no control character, as a template or as a value', () => {
    const check = (template, a) => void expect(filled(`${template}{a}`, { a })).not.toMatch(/\p{Cc}/u);
    fc.assert(fc.property(hostile, hostile, check), SEEDED);
  });

  test('stays text when it is verbatim, and fills its column exactly', () => {
    const check = (text) => {
      const styled = format('{a:<10.10}', { a: verbatim(text) }, lookUp);
      expect(styled.every((piece) => typeof piece === 'string')).toBe(true);
      expect(displayWidth(plainText(styled))).toBe(10);
    };
    fc.assert(fc.property(hostile, check), SEEDED);
  });

  test('is never wider than it was clipped to', () => {
    const check = (text, width) =>
      void expect(styledWidth(clip(parseMarkup(text), width, '...'))).toBeLessThanOrEqual(width);
    fc.assert(fc.property(hostile, fc.nat(12), check), SEEDED);
  });
});
