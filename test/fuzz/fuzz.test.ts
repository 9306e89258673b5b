import fc from 'fast-check';
import { expect, test } from 'vitest';
import { staysBounded, survives, within } from './properties.ts';
import { TARGETS } from './targets.ts';

// Only a hang takes this long, however busy the machine.
const PATIENCE_MS = 20_000;
const ONCE = { seed: 1, numRuns: 1, endOnFailure: true };

test.each(Object.keys(TARGETS))('%s survives a short run of the fuzzer', (name) => {
  fc.assert(survives(TARGETS[name], PATIENCE_MS), { ...ONCE, numRuns: 50 });
});

// Past faults, each made large enough that it would never end.
test.each([
  ['formats', 'a long word in braces', `{${'a'.repeat(1 << 20)} }`],
  ['schedules', 'a long run of spaces', `0${' '.repeat(1 << 21)}0`],
])('%s survives %s', (name, _, input) => {
  expect(() => within(PATIENCE_MS, () => TARGETS[name].check(input, 1))).not.toThrow();
});

test('the fuzzer notices a hang', () => {
  const stuck = { grammar: fc.constant(''), check: () => /(a+)+$/.test(`${'a'.repeat(99)}b`) };
  expect(fc.check(survives(stuck, 20), ONCE).errorInstance.message).toMatch(/timed out/);
});

test('the fuzzer tells a parser that keeps all it is sent from one that does not', () => {
  const kept = [];
  const hoarder = { ...TARGETS.binkp, open: () => (text) => kept.push(text) };
  expect(fc.check(staysBounded(hoarder, PATIENCE_MS), ONCE).errorInstance.message).toMatch(/bytes were kept/);
  fc.assert(staysBounded(TARGETS.binkp, PATIENCE_MS), ONCE);
});
