import { locate, locateWritten, setLocation, shareLocations } from './source-location.ts';

/** Holds what JSON can, and moments from `@environment` timestamps. */
export type ConfigObject = Readonly<Record<string, unknown>>;

export type DeepReadonly<T> = T extends object ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> } : T;

export type KeyPath = readonly (string | number)[];

export function isConfigObject(value: unknown): value is ConfigObject {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** An object or an array. Either is read by key, as `Object.keys` gives them. */
export function isContainer(value: unknown): value is ConfigObject {
  return Array.isArray(value) || isConfigObject(value);
}

/** A member by name, never one that is inherited, such as `constructor`. */
export function member(container: unknown, key: string | number): unknown {
  return isContainer(container) && Object.hasOwn(container, key) ? container[key] : undefined;
}

/** As a sysop would say it: `menus.main.submit[2].action`. */
export function formatPath(path: KeyPath): string {
  return path.map((key, at) => (typeof key === 'number' ? `[${key}]` : at > 0 ? `.${key}` : key)).join('');
}

/** A frozen container is taken to be frozen throughout, so shared parts are walked once. */
export function deepFreeze<T>(value: T): T {
  if (isContainer(value) && !Object.isFrozen(value)) {
    Object.freeze(value);
    for (const child of Object.values(value)) deepFreeze(child);
  }
  return value;
}

/** A frozen copy with some members replaced, in which everything keeps its place. */
export function withMembers<T extends object>(original: T, members: Partial<T>): T {
  return deepFreeze(shareLocations({ ...original, ...members }, original));
}

/**
 * `winner`, with its gaps filled from `filler`. `into` says which pairs of members are merged in turn;
 * of any other pair the winner's is taken whole. Members keep their places and neither input changes.
 */
export function fillGaps(
  winner: ConfigObject,
  filler: ConfigObject,
  into: 'nothing' | 'objects' | 'objects and arrays',
): ConfigObject {
  const merged = (Array.isArray(winner) ? [] : {}) as Record<string, unknown>;
  setLocation(merged, undefined, locate(winner) ?? locate(filler));
  for (const key of new Set([...Object.keys(winner), ...Object.keys(filler)])) {
    const [first, second] = [member(winner, key), member(filler, key)];
    const mergeable =
      (into !== 'nothing' && isConfigObject(first) && isConfigObject(second)) ||
      (into === 'objects and arrays' && Array.isArray(first) && Array.isArray(second));
    if (mergeable) merged[key] = fillGaps(first as ConfigObject, second as ConfigObject, into);
    else merged[key] = first === undefined ? second : first;
    setLocation(merged, key, locateWritten(first === undefined ? filler : winner, key));
  }
  return merged;
}
