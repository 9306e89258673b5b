import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VIEW_PROPERTIES } from '../../../core/screen/views/view-properties.ts';
import { examineBoard } from '../../../core/tools/cli/examine.ts';
import { writeBoard } from '../../support/board.ts';

const CODES = Object.keys(VIEW_PROPERTIES);
const PROPERTIES = Object.values(VIEW_PROPERTIES).flatMap(({ shape }) => Object.keys(shape));

const word = fc.constantFrom(
  '',
  'a',
  '1',
  'main',
  'constructor',
  '@config:',
  '@config:users',
  '@method:\0:x',
  '../',
  '{',
  '*',
);
const value = fc.oneof(
  word,
  fc.array(fc.oneof(word, fc.constant(null)), { maxLength: 2 }),
  fc.jsonValue({ maxDepth: 1 }),
);
const properties = fc.dictionary(fc.constantFrom(...PROPERTIES), value, {
  maxKeys: 8,
  noNullPrototype: true,
});

test('whatever a form holds, a check ends in findings that name a file and a line', () => {
  fc.assert(
    fc.property(fc.constantFrom(...CODES), properties, value, word, (code, view, wanted, name) => {
      const submit = { '*': [{ value: { 1: wanted }, action: name }] };
      const main = { art: 'pic', form: { 0: { mci: { [`${code}1`]: view }, submit } } };
      const other = { art: name, module: name, prompt: name };
      const { findings } = examineBoard(
        writeBoard({ menus: { main, other }, art: { pic: `%${code}1` } }),
        {},
      );
      expect(findings.length).toBeGreaterThan(0);
      expect(findings.filter(({ file, line }) => !file.endsWith('.hjson') || !(line >= 1))).toEqual([]);
    }),
    { seed: 7, numRuns: 60 },
  );
});
