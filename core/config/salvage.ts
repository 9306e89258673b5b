import type { z } from 'zod';
import { closestIssues } from './explain-issue.ts';
import { locate, locateWritten, setLocation } from './source-location.ts';
import { isContainer, type KeyPath, member } from './tree.ts';

// Leaving out a required value puts its block at fault in turn, which takes another round.
const MOST_ROUNDS = 8;

function without(tree: unknown, paths: readonly KeyPath[]): unknown {
  if (paths.length === 0 || !isContainer(tree)) return tree;
  const copy: object = Array.isArray(tree) ? [] : {};
  setLocation(copy, undefined, locate(tree));
  for (const [key, value] of Object.entries(tree)) {
    const inside = paths.filter(([head]) => String(head) === key).map((path) => path.slice(1));
    if (inside.some((path) => path.length === 0)) continue;
    const place = Array.isArray(copy) ? copy.length : key;
    Reflect.set(copy, place, without(value, inside));
    setLocation(copy, place, locateWritten(tree, key));
  }
  return copy;
}

/** A copy of a loaded tree without the values that the schema refuses. The rest keep their places. */
export function withoutFaults(schema: z.ZodType, tree: unknown): unknown {
  let rest = tree;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const issues = schema.safeParse(rest, { jitless: true }).error?.issues;
    if (!issues) break;
    const paths = issues.flatMap(closestIssues).map(({ path }) => path as KeyPath);
    const isThere = (path: KeyPath): boolean => path.reduce<unknown>(member, rest) !== undefined;
    rest = without(
      rest,
      paths.map((path) => (isThere(path) ? path : path.slice(0, -1))),
    );
  }
  return rest;
}
