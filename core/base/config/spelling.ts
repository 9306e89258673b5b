// HJSON reads `12E34`, `1.10`, `true` and `null` as values of its own. A setting that takes text gets them as written.
import * as z from 'zod';
import { locateWritten, shareLocations } from './source-location.ts';
import { type ConfigObject, isContainer } from './tree.ts';
import { allowedByCatchall, definition, fittingBranch, unwrap } from './unknown-keys.ts';

type Schema = z.core.$ZodType;

/** No schema describes a view's or a mod's settings, so there the last word of a key has to tell text. */
const TEXT_WORDS: ReadonlySet<string> = new Set([
  ...['pass', 'password', 'passphrase', 'secret', 'token', 'key', 'keys', 'user', 'username', 'code'],
  ...['name', 'tag', 'tags', 'text', 'title', 'subject', 'desc', 'version', 'items', 'format', 'pattern'],
  ...['separator', 'overflow', 'cmd', 'args', 'cwd', 'host', 'path', 'file', 'art', 'menu'],
]);
const BLOCKS_OF_TEXT: readonly string[] = ['env', 'storageTags', 'art'];

function mapMembers(container: ConfigObject, change: (key: string) => unknown): ConfigObject {
  let copy: Record<string, unknown> | undefined;
  for (const key of Object.keys(container)) {
    const value = change(key);
    if (Object.is(value, container[key])) continue;
    copy ??= shareLocations(Object.assign(Array.isArray(container) ? [] : {}, container), container);
    copy[key] = value;
  }
  return copy ?? container;
}

function namesText(container: ConfigObject, key: string): boolean {
  // A method gets its arguments with their types.
  if (key === 'args' && String(container.action).startsWith('@method:')) return false;
  return TEXT_WORDS.has(/([A-Z]?[a-z]+)\d*$/.exec(key)?.[1]?.toLowerCase() ?? '');
}

/**
 * Only a number that would not print as it was written changes, since code may count on the others' type.
 * In a view, so does `null`, which would show as nothing.
 */
function respellByName(container: ConfigObject, key: string, isInView: boolean, isText = false): unknown {
  const value = container[key];
  if (isContainer(value)) {
    const holdsText = Array.isArray(value)
      ? isText || namesText(container, key)
      : BLOCKS_OF_TEXT.includes(key);
    return mapMembers(value, (inner) => respellByName(value, inner, isInView, holdsText));
  }
  let spelling = typeof value === 'number' ? locateWritten(container, key)?.spelling : undefined;
  if (value === null && isInView) spelling = 'null';
  return spelling !== undefined && (isText || namesText(container, key)) ? spelling : value;
}

function kindsOf(wrapped: Schema): string[] {
  const def = definition(unwrap(wrapped).schema);
  if (def.type === 'literal') return def.values.map((value) => typeof value);
  return def.type === 'union' ? def.options.flatMap(kindsOf) : [def.type];
}

function respellMember(schema: Schema | undefined, container: ConfigObject, key: string): unknown {
  const value = container[key];
  if (typeof value === 'string' || value === undefined) return value;
  const kinds = schema ? kindsOf(schema) : [];
  if (!schema || kinds.includes('unknown') || key === 'mci')
    return respellByName(container, key, key === 'mci');
  if (typeof value === 'object' && value !== null) return withSpellings(schema, value);
  // Where a block may stand too, `false` and `null` are more likely meant as "none" than as a name.
  const mayMeanNone =
    !value && typeof value !== 'number' && kinds.some((kind) => /^(record|object)$/.test(kind));
  const isText =
    kinds.includes('string') && (value === null || !kinds.includes(typeof value)) && !mayMeanNone;
  if (!isText || (value === null && z.safeParse(schema, null).success)) return value;
  return locateWritten(container, key)?.spelling ?? String(value);
}

/** `tree`, with each number, `true`, `false` and `null` that stands where text belongs turned back into its text. */
export function withSpellings(wrapped: Schema, tree: unknown): unknown {
  if (!isContainer(tree)) return tree;
  const { schema } = unwrap(wrapped);
  const def = definition(schema);
  if (def.type === 'union') {
    const branch = fittingBranch(schema as z.ZodUnion, tree);
    return branch ? withSpellings(branch, tree) : tree;
  }
  const schemaOf = (key: string): Schema | undefined => {
    if (def.type === 'array') return def.element;
    if (def.type === 'record') return def.valueType;
    if (def.type !== 'object') return undefined;
    return Object.hasOwn(def.shape, key) ? def.shape[key] : allowedByCatchall(schema as z.ZodObject, key);
  };
  return mapMembers(tree, (key) => respellMember(schemaOf(key), tree, key));
}
