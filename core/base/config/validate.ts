import type { z } from 'zod';
import { type Diagnostic, errorAt, tidyDiagnostics } from './diagnostic.ts';
import { closestIssues, explainIssue, type Issue } from './explain-issue.ts';
import {
  locate,
  locateWritten,
  type SourceLocation,
  setLocation,
  shareLocations,
} from './source-location.ts';
import { withSpellings } from './spelling.ts';
import { type DeepReadonly, deepFreeze, formatPath, isContainer, type KeyPath, member } from './tree.ts';
import type { UnknownKey } from './unknown-keys.ts';
import { findUnknownKeys } from './unknown-keys.ts';

export interface ValidateOptions {
  /** The tree's own path in its file, for messages: `['eventScheduler']`. */
  path?: KeyPath;
  /** Where the tree was written. Needed only if it may be a scalar, which cannot know its place. */
  at?: SourceLocation;
}

export interface Validated<T> {
  /** Absent when there are errors. */
  value: T | undefined;
  diagnostics: Diagnostic[];
}

export interface Fault {
  /** Of the value at fault, which may be a missing one. */
  readonly path: KeyPath;
  readonly diagnostic: Diagnostic;
}

function reportIssues(issues: readonly Issue[], tree: unknown, options: ValidateOptions): Fault[] {
  const found = new Map<string, Diagnostic>();
  return issues.flatMap(closestIssues).map((issue) => {
    const path = issue.path as KeyPath;
    let value = tree;
    let at = (isContainer(tree) ? locate(tree) : undefined) ?? options.at;
    for (const key of path) {
      if (isContainer(value)) at = locate(value, key) ?? at;
      value = member(value, key);
    }
    if (issue.code === 'unrecognized_keys' && isContainer(value)) at = locate(value, issue.keys[0]) ?? at;

    const cause = explainIssue(issue, value);
    const subject = formatPath([...(options.path ?? []), ...path]) || 'This value';
    // A block that many references share is reported once, under the first path that reaches it.
    const fault = `${at?.file}:${at?.line}:${path.at(-1)}:${cause}`;
    const diagnostic = found.get(fault) ?? errorAt(at, `${subject} ${cause}`);
    found.set(fault, diagnostic);
    return { path, diagnostic };
  });
}

/** Each is a fault of the key that was meant, so that what it was to guard is closed and not left open. */
function misspeltGuards(unknown: readonly UnknownKey[]): Fault[] {
  return unknown.flatMap(({ container, key, path, guard }) => {
    const message = `"${key}" is not a key that Lightbar reads, so it keeps no one out. Did you mean "${guard}"?`;
    return guard ? { path: [...path, guard], diagnostic: errorAt(locate(container, key), message) } : [];
  });
}

export function findFaults(schema: z.ZodType, written: unknown, options: ValidateOptions): Fault[] {
  const tree = withSpellings(schema, written);
  const issues = schema.safeParse(tree, { jitless: true }).error?.issues ?? [];
  return [...reportIssues(issues, tree, options), ...misspeltGuards(findUnknownKeys(schema, tree))];
}

/** Parsing makes copies. This gives each the places of what it was made from, or failing that, `at`. */
function carryLocations(output: unknown, input: unknown, at: SourceLocation | undefined): void {
  if (output === input || !isContainer(output) || Object.isFrozen(output)) return;
  if (!isContainer(input)) setLocation(output, undefined, at);
  else if (Array.isArray(output) && Array.isArray(input) && output.length !== input.length) {
    setLocation(output, undefined, locate(input));
    const indexes = new Map(input.map((item, index) => [item, index]));
    for (const [index, item] of output.entries()) {
      setLocation(output, index, locateWritten(input, indexes.get(item) ?? -1));
    }
  } else shareLocations(output, input);
  for (const key of Object.keys(output)) {
    if (typeof output[key] === 'object') carryLocations(output[key], member(input, key), locate(output, key));
  }
}

/**
 * Checks a loaded tree against a schema. Faults are errors, and unknown keys are warnings (see
 * `findUnknownKeys`). The value is frozen, keeps its unknown keys and still answers `locate`.
 */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  written: unknown,
  options: ValidateOptions = {},
): Validated<DeepReadonly<z.output<Schema>>> {
  const tree = withSpellings(schema, written);
  // Each schema runs once for a load, so compiling it would cost more than it saves.
  const parsed = schema.safeParse(tree, { jitless: true });
  const unknown = findUnknownKeys(schema, tree, options.path);
  const warnings = unknown.flatMap(({ warning }) => warning ?? []);
  const faults = [...reportIssues(parsed.error?.issues ?? [], tree, options), ...misspeltGuards(unknown)];
  if (!parsed.success || faults.length > 0) {
    const errors = faults.map(({ diagnostic }) => diagnostic);
    return { value: undefined, diagnostics: tidyDiagnostics([...errors, ...warnings]) };
  }

  for (const { container, key, path, reshaped } of unknown) {
    const copy = reshaped ? undefined : path.reduce<unknown>(member, parsed.data);
    if (isContainer(copy) && !Object.hasOwn(copy, key)) Reflect.set(copy, key, container[key]);
  }
  carryLocations(parsed.data, tree, options.at);
  const value = deepFreeze(parsed.data) as DeepReadonly<z.output<Schema>>;
  return { value, diagnostics: tidyDiagnostics(warnings) };
}
