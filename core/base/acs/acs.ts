import { memoize } from '../runtime/memo.ts';
import { ACS_CODES } from './codes.ts';
import { type AcsCheck, type AcsExpression, AcsSyntaxError, parseAcs } from './parser.ts';
import type { AcsSubject } from './subject.ts';

export interface AcsProblem {
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

interface Condition {
  passes(subject: AcsSubject): boolean;
  readonly problem: AcsProblem | undefined;
}

const MAX_CACHED_CONDITIONS = 2000;
const MAX_QUOTED_LENGTH = 60;

// Codes that sysops guess, which no spelling distance would lead to.
const GUESSES: Readonly<Record<string, string>> = { SU: 'GM[sysops]', SY: 'GM[sysops]', OP: 'GM[sysops]' };

const usageOf = (code: string): string => `${code}${ACS_CODES[code]?.argument}`;

function likelyFix({ code, values }: AcsCheck): string | undefined {
  const fitting = Object.keys(ACS_CODES).filter(
    (known) => ACS_CODES[known]?.compile(values) && (values.length === 0 || ACS_CODES[known]?.argument),
  );
  const near =
    fitting.find((known) => known === `${code[1]}${code[0]}`) ??
    fitting.find((known) => known[0] === code[0]) ??
    fitting.find((known) => known[1] === code[1]);
  return GUESSES[code] ?? (near && usageOf(near));
}

function whyUnusable(check: AcsCheck): string {
  if (ACS_CODES[check.code])
    return `${check.code} lets no one in unless it is written as ${usageOf(check.code)}`;
  const fix = likelyFix(check);
  return `the code ${check.code} is unknown and lets no one in${fix ? `. Did you mean ${fix}?` : ''}`;
}

/**
 * Negation is pushed down to the single checks (De Morgan's laws). There, one that cannot be used is false
 * whether or not it is negated, so a typo never opens a door.
 */
function compile(expression: AcsExpression, negated: boolean, unusable: AcsCheck[]): Condition['passes'] {
  if (expression.kind === 'not') return compile(expression.operand, !negated, unusable);
  if (expression.kind === 'check') {
    const test = ACS_CODES[expression.code]?.compile(expression.values);
    if (test) return (subject) => test(subject) !== negated;
    unusable.push(expression);
    return () => false;
  }
  const left = compile(expression.left, negated, unusable);
  const right = compile(expression.right, negated, unusable);
  return (expression.kind === 'and') !== negated
    ? (subject) => left(subject) && right(subject)
    : (subject) => left(subject) || right(subject);
}

const conditionOf = memoize(MAX_CACHED_CONDITIONS, (acs: string): Condition => {
  const quoted = JSON.stringify(acs.length > MAX_QUOTED_LENGTH ? `${acs.slice(0, MAX_QUOTED_LENGTH)}…` : acs);
  try {
    const unusable: AcsCheck[] = [];
    const passes = compile(parseAcs(acs), false, unusable);
    const [first] = unusable;
    return {
      passes,
      problem: first && { severity: 'warning', message: `In the ACS ${quoted}, ${whyUnusable(first)}` },
    };
  } catch (error) {
    if (!(error instanceof AcsSyntaxError)) throw error;
    const message = `The ACS ${quoted} cannot be read: ${error.message}`;
    return { passes: () => false, problem: { severity: 'error', message } };
  }
});

/** Whether `subject` meets the condition. Text that cannot be read lets no one in. */
export function checkAcs(acs: string, subject: AcsSubject): boolean {
  return conditionOf(acs).passes(subject);
}

/** The first thing that a sysop should mend in a condition. */
export function findAcsProblem(acs: string): AcsProblem | undefined {
  return conditionOf(acs).problem;
}
