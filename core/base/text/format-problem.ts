import { didYouMean } from '../config/suggest.ts';
import { type Field, NUMBER_TRANSFORMS, parseTemplate, TEXT_TRANSFORMS } from './format.ts';

// A brace before a name. Others, as in `{ hello }` or `-={|15hi}=-`, are decoration.
const OPENED_FIELD = /\{(?=[^{}]*(?:\{|$))[A-Za-z_][\w.]*(?:[!:][^{}\s]*)?/;

function problemOfField({ source, transform, specText, spec }: Field): string | undefined {
  if (transform !== undefined && !TEXT_TRANSFORMS.has(transform) && !NUMBER_TRANSFORMS.has(transform)) {
    const meant = didYouMean(transform, [...TEXT_TRANSFORMS.keys(), ...NUMBER_TRANSFORMS.keys()]);
    const fix = meant ? `Did you mean "${meant}"?` : 'docs/reference/mci.md lists them.';
    return `"${transform}" in ${source} is not a transform. ${fix}`;
  }
  if (specText === undefined || spec) return undefined;
  const fix = specText.includes('!')
    ? 'Put the transform first, as in {name!styleUpper:<10}.'
    : 'Write [[fill]align][sign][#][0][width][,][.precision][type], as in {name:<10.10}.';
  return `"${specText}" in ${source} is not a format specification. ${fix}`;
}

/** The first mistake in a format string, as a sentence with the likely fix. Field names are not judged. */
export function findFormatProblem(template: string): string | undefined {
  for (const part of parseTemplate(template)) {
    const opened = typeof part === 'string' ? OPENED_FIELD.exec(part)?.[0] : undefined;
    if (opened) return `The field ${opened} is never closed. Add a "}".`;
    const problem = typeof part === 'string' ? undefined : problemOfField(part);
    if (problem) return problem;
  }
  return undefined;
}
