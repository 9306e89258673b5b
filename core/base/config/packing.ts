// Carries loaded values to another thread. A plain message would lose their places and their freeze, and would
// have to be unpacked all at once.
import { createRequire } from 'node:module';
import { deserialize, serialize } from 'node:v8';
import type moment from 'moment';
import type { Steps } from '../runtime/steps.ts';
import { locate, locateWritten, type SourceLocation, setLocation } from './source-location.ts';
import { isContainer } from './tree.ts';

/** `T` is only for the compiler. */
export type Packed<T> = { readonly batches: readonly Uint8Array[]; readonly type?: T };

/** An object is given by its number. What it holds is packed before it is. */
type Member = readonly [key: string, value: unknown, isNumbered: boolean, at: SourceLocation | undefined];

type Part =
  | { readonly kind: 'moment'; readonly time: string }
  | { readonly kind: 'plain'; readonly value: unknown }
  | {
      readonly kind: 'block' | 'list' | 'map';
      readonly members: readonly Member[];
      readonly at: SourceLocation | undefined;
      readonly isFrozen: boolean;
    };

const MEMBERS_PER_BATCH = 500;

const isMoment = (value: object): value is moment.Moment => '_isAMomentObject' in value;

/** `root` may hold blocks, lists, maps by name, moments and what `structuredClone` takes, with no cycle. */
export function* pack<T extends object>(root: T): Steps<Packed<T>> {
  const numbers = new Map<object, number>();
  const batches: Uint8Array[] = [];
  let batch: Part[] = [];
  let size = 0;

  function* partOf(value: object): Steps<Part> {
    if (!(value instanceof Map) && !isContainer(value))
      return isMoment(value) ? { kind: 'moment', time: value.toISOString() } : { kind: 'plain', value };
    const members: Member[] = [];
    for (const [key, child] of value instanceof Map ? value : Object.entries(value)) {
      const isObject = typeof child === 'object' && child !== null;
      if (isObject && !numbers.has(child)) yield* add(child);
      members.push([key, isObject ? numbers.get(child) : child, isObject, locateWritten(value, key)]);
    }
    size += members.length;
    const kind = value instanceof Map ? 'map' : Array.isArray(value) ? 'list' : 'block';
    return { kind, members, at: locate(value), isFrozen: Object.isFrozen(value) };
  }

  function* add(value: object): Steps<void> {
    const part = yield* partOf(value);
    batch.push(part);
    numbers.set(value, numbers.size);
    if (++size < MEMBERS_PER_BATCH && value !== root) return;
    batches.push(serialize(batch));
    [batch, size] = [[], 0];
    yield;
  }

  yield* add(root);
  return { batches };
}

function rebuild(part: Part, earlier: readonly unknown[]): unknown {
  if (part.kind === 'plain') return part.value;
  if (part.kind === 'moment') return (createRequire(import.meta.url)('moment') as typeof moment)(part.time);
  const entries = part.members.map(
    ([key, value, isNumbered]) => [key, isNumbered ? earlier[value as number] : value] as const,
  );
  if (part.kind === 'map') return new Map(entries);
  const container = part.kind === 'list' ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  setLocation(container, undefined, part.at);
  for (const [key, , , at] of part.members) setLocation(container, key, at);
  return part.isFrozen ? Object.freeze(container) : container;
}

export function* unpack<T>({ batches }: Packed<T>): Steps<T> {
  const values: unknown[] = [];
  for (const batch of batches) {
    for (const part of deserialize(batch) as Part[]) values.push(rebuild(part, values));
    yield;
  }
  return values.at(-1) as T;
}
