// Format strings: markup with {path.to.key!transform:spec} fields.
import { memoize } from '../runtime/memo.ts';
import { type FormatSpec, formatNumber, formatText, parseFormatSpec } from './format-spec.ts';
import { type CodeLookup, parseMarkup, styledValue } from './markup.ts';
import { describeCount, describeDuration, describeSize, scaleCount, scaleSize } from './quantities.ts';
import { type Piece, type Styled, Verbatim } from './styled.ts';
import { applyTextStyle, TEXT_STYLES } from './text-style.ts';

export const TEXT_TRANSFORMS: ReadonlyMap<string, (text: string) => string> = new Map([
  ['toUpperCase', (text: string): string => text.toUpperCase()],
  ['toLowerCase', (text: string): string => text.toLowerCase()],
  ...TEXT_STYLES.map(({ transform, apply }) => [transform, apply] as const),
]);

type NumberTransform = (value: number) => string | number;

export const NUMBER_TRANSFORMS: ReadonlyMap<string, NumberTransform> = new Map<string, NumberTransform>([
  ['sizeWithAbbr', describeSize],
  ['sizeWithoutAbbr', (bytes) => String(scaleSize(bytes).amount)],
  ['sizeAbbr', (bytes) => scaleSize(bytes).unit],
  ['countWithAbbr', describeCount],
  ['countWithoutAbbr', (count) => scaleCount(count).amount],
  ['countAbbr', (count) => scaleCount(count).unit],
  ['durationHours', (hours) => describeDuration(hours, 'hours')],
  ['durationMinutes', (minutes) => describeDuration(minutes, 'minutes')],
  ['durationSeconds', (seconds) => describeDuration(seconds, 'seconds')],
]);

export interface Field {
  readonly source: string;
  readonly path: readonly string[];
  readonly transform: string | undefined;
  readonly specText: string | undefined;
  /** Undefined when there is none, or when it is malformed: the plain value is shown then. */
  readonly spec: FormatSpec | undefined;
}

const FIELD = /\{([^{}!:\s]+)(?:!([^{}:]*))?(?::([^{}]*))?\}/g;
const PREDEFINED_CODE = /^[A-Z]{2}$/;
const MISSING = Symbol('missing');

/** Splits a format string into markup and fields. */
export const parseTemplate: (template: string) => readonly (string | Field)[] = memoize(2000, (template) => {
  const parts: (string | Field)[] = [];
  let end = 0;
  for (const { 0: source, 1: path = '', 2: transform, 3: specText, index } of template.matchAll(FIELD)) {
    if (index > end) parts.push(template.slice(end, index));
    const spec = specText === undefined ? undefined : parseFormatSpec(specText);
    parts.push({ source, path: path.split(/[.[\]]+/).filter(Boolean), transform, specText, spec });
    end = index + source.length;
  }
  if (end < template.length) parts.push(template.slice(end));
  return parts;
});

function follow(values: object, path: readonly string[]): unknown {
  let value: unknown = values;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !(key in value) || key in Object.prototype) {
      return MISSING;
    }
    const owner = value;
    value = (owner as Record<string, unknown>)[key];
    if (typeof value === 'function') value = value.call(owner);
  }
  return value === undefined || path.length === 0 ? MISSING : value;
}

function asNumber(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  const digits = String(value).replaceAll(',', '');
  return /^-?\d+(\.\d+)?$/.test(digits) ? Number(digits) : undefined;
}

function renderField({ transform = '', spec }: Field, given: unknown): Styled {
  let value = given;
  const convert = NUMBER_TRANSFORMS.get(transform);
  // Stored counters are often strings of digits; a field that asks for a number treats them as one.
  if (convert || spec?.groups || spec?.padsWithZeros || (spec?.type && spec.type !== 's')) {
    value = asNumber(value) ?? value;
  }
  if (convert && typeof value === 'number') value = convert(value);
  if (spec && typeof value === 'number') return formatNumber(value, spec);
  const apply = TEXT_TRANSFORMS.get(transform);
  const text = apply ? applyTextStyle(styledValue(value), { apply }) : styledValue(value);
  return spec ? formatText(text, spec) : text;
}

/** A field's text, or undefined when nothing has its name. */
export function fillField(field: Field, values: object, lookUp?: CodeLookup): Styled | undefined {
  const value = follow(values, field.path);
  if (value !== MISSING) return renderField(field, value);
  const name = field.path.join('.');
  const predefined = PREDEFINED_CODE.test(name) ? lookUp?.(name) : undefined;
  return predefined === undefined ? undefined : renderField(field, predefined);
}

/**
 * Fills one line's fields. Codes are read from the template alone, so a value can never bring in a field
 * or a predefined code. A field that nothing fills stays as written.
 */
export function format(template: string, values: object, lookUp?: CodeLookup): Styled {
  if (!template.includes('{')) return parseMarkup(template, lookUp);
  const pieces: Piece[] = [];
  for (const part of parseTemplate(template)) {
    if (typeof part === 'string') pieces.push(...parseMarkup(part, lookUp));
    else pieces.push(...(fillField(part, values, lookUp) ?? parseMarkup(part.source, lookUp)));
  }
  return pieces;
}

const NO_VALUES = {};

/** What a one-line view shows for some text: verbatim text as it is, any other as a format string. */
export function formatLine(text: unknown, lookUp: CodeLookup): Styled {
  return text instanceof Verbatim ? [text.text] : format(String(text ?? ''), NO_VALUES, lookUp);
}
