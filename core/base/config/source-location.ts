export interface SourceLocation {
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
  /** How the number there was written, if that is not how it prints: `1.10`, `12E34`. */
  readonly spelling?: string;
}

interface Origins {
  self: SourceLocation | undefined;
  readonly members: Map<string, SourceLocation>;
}

// Kept beside the values, so that a loaded tree is plain data that mods can copy and print.
const origins = new WeakMap<object, Origins>();

/**
 * Where a key or array item was written, or without `key`, where the container itself was.
 * A key that no file holds (a default, or a missing one) gives its container's place.
 */
export function locate(container: object, key?: string | number): SourceLocation | undefined {
  return (key === undefined ? undefined : locateWritten(container, key)) ?? origins.get(container)?.self;
}

/** Like `locate`, but only for a key that a file really holds. */
export function locateWritten(container: object, key: string | number): SourceLocation | undefined {
  return origins.get(container)?.members.get(String(key));
}

/** Records the place of a member, or with no `key`, of the container. */
export function setLocation(
  container: object,
  key: string | number | undefined,
  location: SourceLocation | undefined,
): void {
  if (!location) return;
  let known = origins.get(container);
  if (!known) {
    known = { self: undefined, members: new Map() };
    origins.set(container, known);
  }
  if (key === undefined) known.self = location;
  else known.members.set(String(key), location);
}

/** Makes a finished copy answer `locate` as its original does. */
export function shareLocations<T extends object>(copy: T, original: object): T {
  const known = origins.get(original);
  if (known) origins.set(copy, known);
  return copy;
}
