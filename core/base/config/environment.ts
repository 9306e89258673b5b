import { createRequire } from 'node:module';
import type moment from 'moment';
import { MAX_DEPTH } from './limits.ts';
import { suggestOr } from './suggest.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

function toNumber(text: string): number | undefined {
  const number = /^\s*[+-]?\d+(\.\d+)?\s*$/.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
}

function toBoolean(text: string): boolean {
  return ['1', 'true'].includes(text.trim().toLowerCase());
}

function isSafeJson(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (depth > MAX_DEPTH || Object.hasOwn(value, '__proto__')) return false;
  return Object.values(value).every((child) => isSafeJson(child, depth + 1));
}

function toObject(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return isSafeJson(value, 1) ? value : undefined;
  } catch {
    return undefined;
  }
}

function toTimestamp(text: string): moment.Moment | undefined {
  const parse = createRequire(import.meta.url)('moment') as typeof moment;
  const bare = text.trim().replace(/^['"]|['"]$/g, '');
  const standard = parse(bare, [parse.ISO_8601, parse.RFC_2822], true);
  // Left to fall back on Date by itself, moment prints a deprecation notice.
  const time = standard.isValid() ? standard : parse(new Date(bare));
  return time.isValid() ? time : undefined;
}

/** Each gives `undefined` for text that is not of its type. */
const CONVERTERS = new Map<string, (text: string) => unknown>([
  ['string', String],
  ['bool', toBoolean],
  ['boolean', toBoolean],
  ['number', toNumber],
  ['object', toObject],
  ['timestamp', toTimestamp],
]);

/** The value of `NAME[:type[:array]]`, or why there is none. The reason never holds the variable's text. */
export function readEnvironment(
  spec: string,
  env: Environment,
): { value: unknown; text: string } | { problem: string } {
  const [name = '', type = 'string', ...rest] = spec.split(':');
  const convert = CONVERTERS.get(type);
  if (!convert) {
    const types = [...CONVERTERS.keys()];
    return { problem: `Its type is unknown. ${suggestOr(type, types, `Use one of ${types.join(', ')}.`)}` };
  }
  const isArray = rest.length > 0;
  if (isArray && rest.join(':') !== 'array') return { problem: 'Only ":array" may follow its type.' };

  const text = Object.hasOwn(env, name) ? env[name] : undefined;
  if (text === undefined)
    return { problem: `The variable ${name} is not set. Set it before the board starts.` };

  let value: unknown;
  if (!isArray) value = convert(text);
  // JSON has commas of its own, so its parser does the splitting.
  else if (type === 'object') value = toObject(`[${text}]`);
  else {
    const items = text === '' ? [] : text.split(',').map(convert);
    value = items.includes(undefined) ? undefined : items;
  }
  if (value !== undefined) return { value, text };
  return { problem: `The variable ${name} is not a valid ${type}${isArray ? ' list' : ''}. Correct it.` };
}
