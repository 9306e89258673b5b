// A flaw in an optional part costs that part only. Rules say which part that is, and what stands in for it.
import type { z } from 'zod';
import { type Diagnostic, errorAt, survived, tidyDiagnostics } from './diagnostic.ts';
import { directiveKind } from './directives.ts';
import { locate, locateWritten, setLocation } from './source-location.ts';
import { type DeepReadonly, formatPath, isContainer, type KeyPath, member } from './tree.ts';
import { type Fault, findFaults, type Validated, type ValidateOptions, validate } from './validate.ts';

/** Puts `value` at `path`, or without one takes out what is there. */
export interface Edit {
  readonly path: KeyPath;
  readonly value?: unknown;
}

export interface Remedy {
  readonly edits: readonly Edit[];
  /** What the flaw costs, to follow "Until then, ". */
  readonly cost: string;
  /** `error` if a caller would meet a broken screen. */
  readonly severity?: Diagnostic['severity'];
}

/** `part` is what the rule's pattern matched, and `path` the value at fault. Undefined means that there is no safe way on. */
export type Cure = (part: KeyPath, path: KeyPath, tree: unknown) => Remedy | undefined;

/** The first pattern that a fault's path starts with decides. In one, `*` is any key and `a|b` is either. */
export type Rules = readonly (readonly [pattern: string, cure: Cure])[];

export const refuse: Cure = () => undefined;

export function leaveOut(cost: string, severity?: Remedy['severity']): Cure {
  return (part) => ({ edits: [{ path: part }], cost, severity });
}

export function replaceBy(value: unknown, cost: string): Cure {
  return (part) => ({ edits: [{ path: part, value }], cost });
}

export const valueAt = (tree: unknown, path: KeyPath): unknown => path.reduce<unknown>(member, tree);

/** Takes out the value at fault, or if the fault is that it is missing, its block. */
export const ignoreValue = (_part: KeyPath, path: KeyPath, tree: unknown): Remedy => ({
  edits: [{ path: valueAt(tree, path) === undefined ? path.slice(0, -1) : path }],
  cost: 'this value is ignored',
});

// Leaving out a value can put its block at fault in turn, which takes another round.
const MAX_ROUNDS = 8;

function edited(tree: unknown, edits: readonly Edit[]): unknown {
  if (edits.length === 0) return tree;
  const whole = edits.findLast(({ path }) => path.length === 0);
  if (whole) return whole.value;
  const byKey = new Map<string, Edit[]>();
  for (const { path, value } of edits) {
    const inside = byKey.get(String(path[0])) ?? [];
    inside.push({ path: path.slice(1), value });
    byKey.set(String(path[0]), inside);
  }
  const original = isContainer(tree) ? tree : {};
  const copy: object = Array.isArray(original) ? [] : {};
  setLocation(copy, undefined, locate(original));
  for (const key of new Set([...Object.keys(original), ...byKey.keys()])) {
    const value = edited(member(original, key), byKey.get(key) ?? []);
    if (value === undefined) continue;
    const place = Array.isArray(copy) ? copy.length : key;
    Reflect.set(copy, place, value);
    setLocation(copy, place, locateWritten(original, key));
  }
  return copy;
}

function remedyFor(rules: Rules, path: KeyPath, tree: unknown): Remedy | undefined {
  for (const [pattern, cure] of rules) {
    const steps = pattern.split('.');
    const fits = (step: string, index: number): boolean =>
      step === '*' || step.split('|').includes(String(path[index]));
    if (steps.length <= path.length && steps.every(fits))
      return cure(path.slice(0, steps.length), path, tree);
  }
  return undefined;
}

/** Each place where a `@reference` to nothing was left, with the one of `errors` that tells of it. */
export function danglingReferences(
  tree: unknown,
  errors: readonly Diagnostic[],
  above: KeyPath = [],
): Fault[] {
  if (!isContainer(tree) || errors.length === 0) return [];
  return Object.keys(tree).flatMap((key) => {
    const path = [...above, Array.isArray(tree) ? Number(key) : key];
    if (directiveKind(tree[key]) !== 'reference') return danglingReferences(tree[key], errors, path);
    const at = locate(tree, key);
    const own = errors.find(({ file, line }) => file === at?.file && line === at.line);
    const message = `${formatPath(path)} leads to a @reference that fails. Mend that first.`;
    return { path, diagnostic: own ?? errorAt(at, message) };
  });
}

/**
 * As `validate`, but a fault that `rules` can remedy does not cost the whole value. `known` are faults that the
 * schema cannot see.
 */
export function salvage<Schema extends z.ZodType>(
  schema: Schema,
  tree: unknown,
  rules: Rules,
  { known = [], ...options }: ValidateOptions & { readonly known?: readonly Fault[] } = {},
): Validated<DeepReadonly<z.output<Schema>>> {
  const first = validate(schema, tree, options);
  if (first.value !== undefined && known.length === 0) return first;

  const warnings = first.diagnostics.filter(({ severity }) => severity === 'warning');
  const told = new Map<Diagnostic, Diagnostic>();
  // A reference to nothing has had its error. That it is also of the wrong type is no news.
  const knownPaths = new Set(known.map(({ path }) => formatPath(path)));
  let faults = [
    ...known,
    ...findFaults(schema, tree, options).filter(({ path }) => !knownPaths.has(formatPath(path))),
  ];
  let rest = tree;
  let isRefused = false;
  for (let round = 0; faults.length > 0 && !isRefused; round++) {
    const edits: Edit[] = [];
    for (const { path, diagnostic } of faults) {
      const remedy = round < MAX_ROUNDS ? remedyFor(rules, path, rest) : undefined;
      isRefused ||= !remedy;
      edits.push(...(remedy?.edits ?? []));
      // A block that several references share is told of once, with the worst that it costs.
      if (!remedy) told.set(diagnostic, diagnostic);
      else if (told.get(diagnostic)?.severity !== 'error')
        told.set(diagnostic, survived(diagnostic, remedy.cost, remedy.severity));
    }
    const before = rest;
    rest = edited(rest, edits);
    // Nor is it news that a value which has just been taken out is missing.
    const left = findFaults(schema, rest, options);
    const cause = faults[0]?.diagnostic;
    faults = left.map((fault) =>
      cause && valueAt(rest, fault.path) === undefined && valueAt(before, fault.path) !== undefined
        ? { ...fault, diagnostic: cause }
        : fault,
    );
  }
  return {
    value: isRefused ? undefined : validate(schema, rest, options).value,
    diagnostics: tidyDiagnostics([...warnings, ...told.values()]),
  };
}
