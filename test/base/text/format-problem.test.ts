import { expect, test } from 'vitest';
import { findFormatProblem } from '../../../core/base/text/format-problem.ts';

test.each([
  '|15{userName!styleFirstLower:<17.17} |08{size!sizeWithAbbr:>8} {count:,} {a.b[0]}',
  'plain text',
  '-={ welcome }=- {|15hi|07} {} :-{',
  '{read the rules}',
  '{BN:}',
])('%j is fine', (template) => {
  expect(findFormatProblem(template)).toBeUndefined();
});

test.each([
  ['{name!styleUper}', '"styleUper" in {name!styleUper} is not a transform. Did you mean "styleUpper"?'],
  ['{name!sideways}', 'docs/reference/mci.md lists them.'],
  ['{name:10<}', '"10<" in {name:10<} is not a format specification.'],
  ['{name:<10!styleUpper}', 'Put the transform first'],
  ['Hello {name', 'The field {name is never closed.'],
  ['{name:<10 {place}', 'The field {name:<10 is never closed.'],
])('%j is explained', (template, explanation) => {
  expect(findFormatProblem(template)).toContain(explanation);
});
