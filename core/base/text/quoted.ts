const MAX_NAMES_QUOTED = 6;

/** `"a", "b" and "c"`, cut short if there are many. */
export function quoted(names: Iterable<unknown>): string {
  const all = [...new Set(names)].map((name) => JSON.stringify(name));
  const shown =
    all.length > MAX_NAMES_QUOTED
      ? [...all.slice(0, MAX_NAMES_QUOTED - 1), `${all.length - MAX_NAMES_QUOTED + 1} more`]
      : all;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join();
}
