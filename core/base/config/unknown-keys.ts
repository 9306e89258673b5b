import * as z from 'zod';
import { type Diagnostic, warningAt } from './diagnostic.ts';
import { anyBlock } from './schema-parts.ts';
import { locate, locateWritten } from './source-location.ts';
import { didYouMean, nearMiss, suggestOr } from './suggest.ts';
import { type ConfigObject, formatPath, isConfigObject, isContainer, type KeyPath } from './tree.ts';

type Schema = z.core.$ZodType;

export interface UnknownKey {
  readonly container: ConfigObject;
  readonly key: string;
  /** The container's path in the tree that was searched. */
  readonly path: KeyPath;
  /** A transform above it gives the parsed value another shape. */
  readonly reshaped: boolean;
  readonly warning: Diagnostic | undefined;
  /** The key that it is a slip for, if going without that key would let callers in. */
  readonly guard: string | undefined;
}

interface Frame {
  readonly schema: z.ZodObject;
  readonly path: KeyPath;
}

export function definition(schema: Schema): z.core.$ZodTypes['_zod']['def'] {
  return (schema as z.core.$ZodTypes)._zod.def;
}

/** The schema that says which keys an input may have, inside any defaults and transforms. */
export function unwrap(schema: Schema, reshaped = false): { schema: Schema; reshaped: boolean } {
  const def = definition(schema);
  if ('innerType' in def) return unwrap(def.innerType, reshaped);
  if (def.type === 'lazy') return unwrap(def.getter(), reshaped);
  if (def.type !== 'pipe') return { schema, reshaped };
  return definition(def.in).type === 'transform' ? unwrap(def.out, reshaped) : unwrap(def.in, true);
}

const homesBySchema = new WeakMap<Schema, Map<string, string[]>>();

/** For each key known in or below `start`, the path to the nearest block that takes it. */
function homesOfKeys(start: Schema): Map<string, string[]> {
  let homes = homesBySchema.get(start);
  if (homes) return homes;
  homes = new Map();
  const queue = [{ schema: start, path: [] as string[] }];
  const seen = new Set<Schema>();
  for (const { schema, path } of queue) {
    if (seen.has(schema)) continue;
    seen.add(schema);
    const def = definition(unwrap(schema).schema);
    if (def.type === 'record') queue.push({ schema: def.valueType, path: [...path, '*'] });
    if (def.type === 'array') queue.push({ schema: def.element, path });
    if (def.type !== 'object') continue;
    for (const [key, child] of Object.entries(def.shape)) {
      if (definition(unwrap(child).schema).type === 'unknown') continue;
      if (!homes.has(key)) homes.set(key, path);
      queue.push({ schema: child, path: [...path, key] });
    }
  }
  homesBySchema.set(start, homes);
  return homes;
}

function misplaced(key: string, frames: readonly Frame[], levels: number): string | undefined {
  for (const { schema, path } of frames.toReversed()) {
    const home = homesOfKeys(schema).get(key);
    if (!home || home.length > levels) continue;
    const place = formatPath([...path, ...home]);
    return `"${key}" is misplaced: it belongs ${place ? `under ${place}` : 'at the top level'}. Move it there.`;
  }
  return undefined;
}

/** In an open block any name may be the sysop's own, so only a very likely slip is worth a word. */
function explainInOpenBlock(container: ConfigObject, key: string, frame: Frame): string | undefined {
  const meant = nearMiss(key, Object.keys(frame.schema.shape));
  // Beside the real key, it is no slip for it.
  if (meant && locateWritten(container, meant)?.file !== (locate(container, key)?.file ?? '')) {
    return `"${key}" is not a key that Lightbar reads. Did you mean "${meant}"?`;
  }
  const isSetting = /[a-z][A-Z]/.test(key) && !isContainer(container[key]);
  return isSetting ? misplaced(key, [frame], 1) : undefined;
}

const GUARD_KEYS = ['acs', 'address', 'closedSystem', 'requireActivation', 'deny'];
const LIKE_A_CONDITION = /^[(! ]*[A-Z]{2}(?![a-zA-Z])/;

function guardMeantBy(container: ConfigObject, key: string, { schema, path }: Frame): string | undefined {
  const known = Object.keys(schema.shape);
  const isInAcs = path.at(-1) === 'acs';
  const meant = isInAcs ? didYouMean(key, known) : nearMiss(key, known);
  if (!meant || !(isInAcs || GUARD_KEYS.includes(meant))) return undefined;
  const [value, real] = [container[key], container[meant]];
  if (typeof real === 'string' || isConfigObject(real) || locateWritten(container, meant)) return undefined;
  // A mod's `asc` may well be an order of sorting.
  return meant !== 'acs' || isConfigObject(value) || LIKE_A_CONDITION.test(String(value)) ? meant : undefined;
}

function explain(key: string, frame: Frame, frames: readonly Frame[]): string {
  const known = Object.keys(frame.schema.shape);
  const elsewhere = nearMiss(key, known) ? undefined : misplaced(key, frames, Number.POSITIVE_INFINITY);
  const place = frame.path.length > 0 ? `in ${formatPath(frame.path)}` : 'at the top level';
  return elsewhere ?? `Unknown key "${key}" ${place} has no effect. ${suggestOr(key, known, 'Remove it.')}`;
}

export function fittingBranch(union: z.ZodUnion, value: ConfigObject): Schema | undefined {
  const kinds = Array.isArray(value) ? ['array', 'union'] : ['object', 'record', 'union'];
  const fitting = union.options.filter((option) => kinds.includes(definition(unwrap(option).schema).type));
  return fitting.length > 1 ? fitting.find((option) => z.safeParse(option, value).success) : fitting[0];
}

/**
 * Every key of `tree` that `schema` does not know. A `z.object` warns of each, and a `z.looseObject`
 * only of near misses. `acs` never gets a warning: whether it guards anything takes the whole board to tell.
 * `base` is the tree's own path in its file.
 */
export function findUnknownKeys(schema: Schema, tree: unknown, base: KeyPath = []): UnknownKey[] {
  const found: UnknownKey[] = [];
  const frames: Frame[] = [];

  function visitObject(object: z.ZodObject, container: ConfigObject, path: KeyPath, reshaped: boolean): void {
    const frame = { schema: object, path };
    const { catchall, shape } = object.def;
    const rest = catchall?._zod.def.type;
    frames.push(frame);
    for (const key of Object.keys(container)) {
      const child = Object.hasOwn(shape, key) ? shape[key] : allowedByCatchall(object, key);
      if (child) visit(child, container[key], path, key, reshaped);
      // A strict object reports its own.
      else if (rest !== 'never') {
        const isOpen = rest === 'unknown';
        const message =
          key !== 'acs' && (isOpen ? explainInOpenBlock(container, key, frame) : explain(key, frame, frames));
        const warning = message ? warningAt(locate(container, key), message) : undefined;
        const guard = guardMeantBy(container, key, frame);
        found.push({
          container,
          key,
          path: path.slice(base.length),
          reshaped,
          warning: guard ? undefined : warning,
          guard,
        });
      }
    }
    frames.pop();
  }

  function visit(
    wrapped: Schema,
    value: unknown,
    parent: KeyPath,
    key: KeyPath[0] | undefined,
    above: boolean,
  ): void {
    if (!isContainer(value) || wrapped === anyBlock) return;
    const path = key === undefined ? parent : [...parent, key];
    const { schema, reshaped } = unwrap(wrapped, above);
    const def = definition(schema);
    if (def.type === 'union') {
      const branch = fittingBranch(schema as z.ZodUnion, value);
      if (branch) visit(branch, value, path, undefined, reshaped);
    } else if (def.type === 'array' && Array.isArray(value)) {
      for (const [index, item] of value.entries()) visit(def.element, item, path, index, reshaped);
    } else if (def.type === 'record' && isConfigObject(value)) {
      for (const name of Object.keys(value)) visit(def.valueType, value[name], path, name, reshaped);
    } else if (def.type === 'object' && isConfigObject(value)) {
      visitObject(schema as z.ZodObject, value, path, reshaped);
    }
  }

  visit(schema, tree, base, undefined, false);
  return found;
}

/** The schema for a key outside the object's shape, if it types such keys and allows that name. */
export function allowedByCatchall(object: z.ZodObject, key: string): Schema | undefined {
  const { catchall } = object.def;
  if (!catchall || ['unknown', 'never'].includes(catchall._zod.def.type)) return undefined;
  const names = object.meta()?.propertyNames as { pattern: string } | undefined;
  return !names || new RegExp(names.pattern).test(key) ? catchall : undefined;
}
