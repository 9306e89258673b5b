import type { z } from 'zod';
import { directiveKind } from './directives.ts';
import { suggestOr } from './suggest.ts';
import { isConfigObject } from './tree.ts';

// Any value may be a secret, whatever its key is called. So messages name a value's kind, never its text.

export type Issue = z.core.$ZodIssue;

const BLOCK = 'a block in { }';
const KINDS: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  object: BLOCK,
  record: BLOCK,
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
};

function kindOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object') return isConfigObject(value) ? 'a block' : 'a timestamp';
  return KINDS[typeof value] ?? typeof value;
}

function oneOf(choices: readonly string[]): string {
  const distinct = [...new Set(choices)];
  return distinct.length > 1 ? `${distinct.slice(0, -1).join(', ')} or ${distinct.at(-1)}` : distinct.join();
}

/** What the value would have to be, if the issue is that it is the wrong thing altogether. */
function expectations(issue: Issue): string[] {
  if (issue.code === 'invalid_type') return [KINDS[issue.expected] ?? issue.expected];
  if (issue.code === 'invalid_value') return issue.values.map((value) => JSON.stringify(value));
  if (issue.code !== 'invalid_union') return [];
  const branches = issue.errors.map(branchExpectations);
  return branches.some((branch) => branch.length === 0) ? [] : branches.flat();
}

function branchExpectations(branch: readonly Issue[]): string[] {
  return branch.filter(({ path }) => path.length === 0).flatMap(expectations);
}

/** Replaces a failed union by the faults of the branch that the value came closest to. */
export function closestIssues(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const [closest] = issue.errors
    .filter((branch) => branchExpectations(branch).length === 0)
    .map((branch) => branch.flatMap(closestIssues))
    .sort((a, b) => a.length - b.length);
  return closest?.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] })) ?? [issue];
}

function typeFix(wanted: readonly string[], value: unknown): string {
  const wants = (kind: string): boolean => wanted.includes(KINDS[kind] ?? kind);
  if (wants('string') && typeof value !== 'object') return 'Put it in quotes.';
  if (wants('array') && value !== null && !Array.isArray(value)) return 'Put [ ] round it.';
  if (typeof value === 'string' && wants('boolean')) return 'Write it in lower case, without quotes.';
  if (typeof value === 'string' && wants('number')) return 'Write digits alone, with no unit.';
  return 'Correct it, or remove it.';
}

function bound(limit: number | bigint, origin: string): string {
  if (origin === 'string') return `${limit} characters long`;
  return origin === 'array' ? `${limit} items long` : String(limit);
}

/** Finishes a sentence that starts with the value's path. A schema's own message should do so too. */
export function explainIssue(issue: Issue, value: unknown): string {
  const wanted = expectations(issue);
  if (wanted.length > 0) {
    if (value === undefined) return `is missing. Add it, as ${oneOf(wanted)}.`;
    const must = `must be ${oneOf(wanted)}`;
    const directive = directiveKind(value);
    if (directive) return `${must}, but its @${directive} gave no value. Mend that first.`;
    if (issue.code === 'invalid_value' && typeof value === 'string') {
      return `${must}. ${suggestOr(value, issue.values.map(String), 'Choose one of them.')}`;
    }
    return `${must}, but it is ${kindOf(value)}. ${typeFix(wanted, value)}`;
  }
  switch (issue.code) {
    case 'too_small':
      return `must be ${issue.inclusive ? 'at least' : 'more than'} ${bound(issue.minimum, issue.origin)}.`;
    case 'too_big':
      return `must be ${issue.inclusive ? 'at most' : 'less than'} ${bound(issue.maximum, issue.origin)}.`;
    case 'unrecognized_keys':
      return `cannot hold ${oneOf(issue.keys.map((key) => `"${key}"`))}. Check the spelling.`;
    case 'custom':
      return issue.message;
    default:
      return `is not valid: ${issue.message}`;
  }
}
