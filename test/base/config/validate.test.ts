import { expect, test } from 'vitest';
import { z } from 'zod';
import { formatDiagnostic } from '../../../core/base/config/diagnostic.ts';
import { locate } from '../../../core/base/config/source-location.ts';
import { didYouMean, nearMiss } from '../../../core/base/config/suggest.ts';
import { validate } from '../../../core/base/config/validate.ts';
import { loadText } from './loading.ts';

function check(schema, text, options = {}) {
  const { value: tree, folder } = loadText(text);
  const { value, diagnostics } = validate(schema, tree, options);
  return { value, report: diagnostics.map((each) => formatDiagnostic(each, folder)) };
}

test('reports every fault at its line, in the closest branch of a union, quoting no value', () => {
  const schema = z.object({
    retries: z.int().max(5),
    mode: z.enum(['queued', 'never']),
    steps: z.union([z.string(), z.array(z.union([z.string(), z.object({ run: z.string() })]))]),
    either: z.union([z.string(), z.boolean()]),
    token: z.string(),
    name: z.string(),
  });
  const text = 'retries: 9\nmode: nevre\nsteps: [\n"a"\n{ run: [] }\n]\neither: {}\ntoken: [271828]';
  expect(check(schema, text, { path: ['job'] })).toEqual({
    value: undefined,
    report: [
      'a.hjson:1: error: job.retries must be at most 5.',
      'a.hjson:1: error: job.name is missing. Add it, as text.',
      'a.hjson:2: error: job.mode must be "queued" or "never". Did you mean "never"?',
      'a.hjson:5: error: job.steps[1].run must be text, but it is a list. Correct it, or remove it.',
      'a.hjson:7: error: job.either must be text or true or false, but it is a block. Correct it, or remove it.',
      'a.hjson:8: error: job.token must be text, but it is a list. Correct it, or remove it.',
    ],
  });
});

test('the value is frozen, keeps unknown keys and knows its places', () => {
  const schema = z.object({ list: z.array(z.object({ a: z.number() })), more: z.object({}).prefault({}) });
  const { value, report } = check(schema, 'list: [\n{\na: 1\nextra: 2\n}\n]');
  expect(value).toEqual({ list: [{ a: 1, extra: 2 }], more: {} });
  expect(report).toEqual(['a.hjson:4: warning: Unknown key "extra" in list[0] has no effect. Remove it.']);
  const places = [locate(value.list, 0), locate(value.list[0], 'extra'), locate(value.more)];
  expect(places.map(({ line }) => line)).toEqual([2, 4, 1]);
  expect(Object.isFrozen(value.list[0])).toBe(true);
});

test('a transform decides the shape of its own output', () => {
  const schema = z.object({ a: z.number() }).transform(({ a }) => ({ b: a }));
  expect(check(schema, 'a: 1\nextra: 2').value).toEqual({ b: 1 });
});

test('suggestions are bolder for a word that is known to be wrong', () => {
  const known = ['cls', 'font', 'pause', 'nextTimeout'];
  const words = ['csl', 'CLS', 'nextTimout', 'cols', 'fnt', 'args'];
  expect(words.map((word) => didYouMean(word, known) ?? '-').join(' ')).toBe(
    'cls cls nextTimeout cls font -',
  );
  expect(words.map((word) => nearMiss(word, known) ?? '-').join(' ')).toBe('cls cls nextTimeout - - -');
});

test('a printed diagnostic is one harmless line', () => {
  const diagnostic = { severity: 'error', file: '/other/a.hjson', line: 3, message: '"\x1b[2J\n"' };
  expect(formatDiagnostic(diagnostic, '/board')).toBe('/other/a.hjson:3: error: "?[2J?"');
});
