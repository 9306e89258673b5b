import { z } from 'zod';
import { type Diagnostic, warningAt } from './diagnostic.ts';
import { locate, locateWritten } from './source-location.ts';
import { nearMiss, suggestOr } from './suggest.ts';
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
}

interface Frame {
  readonly schema: z.ZodObject;
  readonly path: KeyPath;
}

/** The schema that says which keys an input may have, inside any defaults and transforms. */
export function unwrap(schema: Schema, reshaped = false): { schema: Schema; reshaped: boolean } {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if ('innerType' in def) return unwrap(def.innerType, reshaped);
  if (def.type === 'lazy') return unwrap(def.getter(), reshaped);
  if (def.type !== 'pipe') return { schema, reshaped };
  return def.in._zod.def.type === 'transform' ? unwrap(def.out, reshaped) : unwrap(def.in, true);
}

/** The path from `start` to the nearest block below it that knows `key`. */
function findHome(start: Schema, key: string, levels: number): string[] | undefined {
  const queue = [{ schema: start, path: [] as string[] }];
  const seen = new Set<Schema>();
  for (const { schema: wrapped, path } of queue) {
    const { schema } = unwrap(wrapped);
    if (seen.has(schema) || path.length > levels) continue;
    seen.add(schema);
    if (schema instanceof z.ZodObject) {
      const shape: Record<string, Schema> = schema.shape;
      const known = Object.hasOwn(shape, key) ? shape[key] : undefined;
      if (known && !(unwrap(known).schema instanceof z.ZodUnknown)) return path;
      for (const [name, child] of Object.entries(shape)) queue.push({ schema: child, path: [...path, name] });
    } else if (schema instanceof z.ZodRecord) queue.push({ schema: schema.valueType, path: [...path, '*'] });
    else if (schema instanceof z.ZodArray) queue.push({ schema: schema.element, path });
  }
  return undefined;
}

function misplaced(key: string, frames: readonly Frame[], levels: number): string | undefined {
  for (const { schema, path } of frames.toReversed()) {
    const home = findHome(schema, key, levels);
    if (!home) continue;
    const place = formatPath([...path, ...home]);
    return `"${key}" is misplaced: it belongs ${place ? `under ${place}` : 'at the top level'}. Move it there.`;
  }
  return undefined;
}

/** In an open block any name may be the sysop's own, so only a very likely slip is worth a word. */
function explainInOpenBlock(container: ConfigObject, key: string, frame: Frame): string | undefined {
  const file = locate(container, key)?.file;
  const unused = Object.keys(frame.schema.shape).filter((known) => {
    const written = locateWritten(container, known);
    return !written || written.file !== file;
  });
  const meant = nearMiss(key, unused);
  if (meant) return `"${key}" is not a key that Lightbar reads. Did you mean "${meant}"?`;
  const isSetting = /[a-z][A-Z]/.test(key) && !isContainer(container[key]);
  return isSetting ? misplaced(key, [frame], 1) : undefined;
}

function explain(key: string, frame: Frame, frames: readonly Frame[]): string {
  const known = Object.keys(frame.schema.shape);
  const elsewhere = nearMiss(key, known) ? undefined : misplaced(key, frames, Number.POSITIVE_INFINITY);
  const place = frame.path.length > 0 ? `in ${formatPath(frame.path)}` : 'at the top level';
  return elsewhere ?? `Unknown key "${key}" ${place} has no effect. ${suggestOr(key, known, 'Remove it.')}`;
}

function fittingBranch(union: z.ZodUnion, value: ConfigObject): Schema | undefined {
  const kinds = Array.isArray(value) ? ['array', 'union'] : ['object', 'record', 'union'];
  const fitting = union.options.filter((option) => kinds.includes(unwrap(option).schema._zod.def.type));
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
        const message =
          rest === 'unknown' ? explainInOpenBlock(container, key, frame) : explain(key, frame, frames);
        const warning = message && key !== 'acs' ? warningAt(locate(container, key), message) : undefined;
        found.push({ container, key, path: path.slice(base.length), reshaped, warning });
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
    if (!isContainer(value)) return;
    const path = key === undefined ? parent : [...parent, key];
    const { schema, reshaped } = unwrap(wrapped, above);
    const { def } = (schema as z.core.$ZodTypes)._zod;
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
function allowedByCatchall(object: z.ZodObject, key: string): Schema | undefined {
  const { catchall } = object.def;
  if (!catchall || ['unknown', 'never'].includes(catchall._zod.def.type)) return undefined;
  const names = object.meta()?.propertyNames as { pattern: string } | undefined;
  return !names || new RegExp(names.pattern).test(key) ? catchall : undefined;
}
