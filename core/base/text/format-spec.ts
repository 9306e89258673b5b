// Python's format specification: [[fill]align][sign][#][0][width][,][.precision][type]
// https://docs.python.org/3/library/string.html#formatspec
import { groupThousands } from './quantities.ts';
import { clip, type Justify, pad, type Styled } from './styled.ts';

export interface FormatSpec {
  readonly fill: string;
  readonly align: string | undefined;
  readonly sign: string;
  readonly showsBase: boolean;
  readonly padsWithZeros: boolean;
  readonly width: number;
  readonly groups: boolean;
  readonly precision: number | undefined;
  readonly type: string;
}

// Width and precision stop at three digits, so that no format string can ask for a huge result.
const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d{1,3})?(,)?(?:\.(\d{1,3}))?([bcdeEfFgGnosxX%])?$/u;
const JUSTIFY: Readonly<Record<string, Justify>> = { '<': 'left', '^': 'center', '>': 'right' };
const BASES: Readonly<Record<string, number>> = { b: 2, o: 8, x: 16, X: 16 };
const MAX_DIGITS = 100;

export function parseFormatSpec(text: string): FormatSpec | undefined {
  const match = SPEC.exec(text);
  if (!match) return undefined;
  const [, fill, align, sign = '-', base, zero, width = 0, comma, precision, type = ''] = match;
  return {
    fill: fill ?? (zero ? '0' : ' '),
    align,
    sign,
    showsBase: Boolean(base),
    padsWithZeros: Boolean(zero),
    width: Number(width),
    groups: Boolean(comma),
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
}

export function formatText(text: Styled, spec: FormatSpec): Styled {
  const cut = spec.precision === undefined ? text : clip(text, spec.precision);
  return pad(cut, spec.width, JUSTIFY[spec.align ?? '<'] ?? 'left', spec.fill);
}

const twoDigitExponent = (text: string): string => text.replace(/e([-+])(\d)$/, 'e$10$2');

function generalDigits(size: number, precision: number): string {
  const [mantissa, exponent] = size.toExponential(Math.max(precision, 1) - 1).split('e');
  const power = Number(exponent);
  if (power >= -4 && power < Math.max(precision, 1)) return String(Number(`${mantissa}e${exponent}`));
  return twoDigitExponent(`${Number(mantissa)}e${exponent}`);
}

function digitsOf(size: number, { type, precision }: FormatSpec): string {
  const places = Math.min(precision ?? 6, MAX_DIGITS);
  const base = BASES[type];
  if (base) return Math.trunc(size).toString(base);
  switch (type.toLowerCase()) {
    case 'c':
      return size >= 0x20 && size <= 0x7e ? String.fromCharCode(size) : '?';
    case 'd':
      return size.toFixed(0);
    case 'e':
      return twoDigitExponent(size.toExponential(places));
    case 'f':
      return size.toFixed(places);
    case '%':
      return `${(size * 100).toFixed(places)}%`;
    case 'g':
      return generalDigits(size, places);
    default:
      // Themes write {node:<6.6} as they would for text, so a whole number is never rounded.
      return precision === undefined || Number.isInteger(size) ? String(size) : generalDigits(size, places);
  }
}

export function formatNumber(value: number, spec: FormatSpec): Styled {
  if (!Number.isFinite(value) || spec.type === 's') return formatText([String(value)], spec);
  const base = BASES[spec.type];
  const sign = value < 0 ? '-' : spec.sign.replace('-', '');
  const prefix = sign + (base && spec.showsBase ? `0${spec.type}` : '');
  let digits = digitsOf(Math.abs(value), spec);
  if (/[EGX]/.test(spec.type)) digits = digits.toUpperCase();
  if (!base && (spec.groups || spec.type === 'n')) digits = groupThousands(digits);
  const align = spec.align ?? (spec.padsWithZeros ? '=' : '>');
  if (align === '=') return [prefix, ...pad([digits], spec.width - prefix.length, 'right', spec.fill)];
  return pad([prefix + digits], spec.width, JUSTIFY[align] ?? 'right', spec.fill);
}
