import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bestMatch,
  compareAddresses,
  formatAddress,
  matchesPattern,
  parseAddress,
  parsePattern,
  sameAddress,
} from '../../../core/features/ftn/address.ts';

const SEEDED = { seed: 1002, numRuns: 500 };
const part = fc.integer({ min: 0, max: 65535 });
const addresses = fc.record(
  { zone: part, net: part, node: part, point: part, domain: fc.stringMatching(/^[a-z][a-z0-9]{0,7}$/) },
  { requiredKeys: ['zone', 'net', 'node', 'point'], noNullPrototype: true },
);

test('an address is read and written in two to five dimensions', () => {
  const address = parseAddress(' 21:1/100.5@FsxNet ');
  expect(address).toEqual({ zone: 21, net: 1, node: 100, point: 5, domain: 'fsxnet' });
  expect([2, 3, 4, 5].map((dimensions) => formatAddress(address, dimensions))).toEqual([
    '1/100',
    '21:1/100',
    '21:1/100.5',
    '21:1/100.5@fsxnet',
  ]);
  expect(formatAddress(parseAddress('1/100.0', 21))).toBe('21:1/100');
});

test.each([
  '',
  '1/100',
  '21:1',
  '21:1/*',
  '21:1/65536',
  '21:1/-1',
  '21:1/1.',
  '21:1/1@',
  '21:1/1@../x',
  '1:1/1 x',
])('"%s" is no address', (text) => expect(parseAddress(text)).toBeUndefined());

test('every address survives being written, and matches itself as a pattern', () => {
  fc.assert(
    fc.property(addresses, (address) => {
      const text = formatAddress(address, 5);
      expect(parseAddress(text)).toEqual(address);
      expect(matchesPattern(parsePattern(text), address)).toBe(true);
    }),
    SEEDED,
  );
});

test('any text is refused or gives numbers that fit a packet', () => {
  const nearly = fc.stringMatching(/^[0-9*]{0,6}:?[0-9*]{0,6}\/?[0-9*]{0,6}\.?[0-9]{0,6}$/);
  fc.assert(
    fc.property(fc.oneof(nearly, fc.string({ unit: 'binary' })), (text) => {
      const parts = [parseAddress(text, 1), parsePattern(text)].flatMap((each) => Object.values(each ?? {}));
      expect(parts.filter((value) => typeof value === 'number' && value !== (value & 0xffff))).toEqual([]);
    }),
    SEEDED,
  );
});

test('addresses sort by number, and domains do not tell them apart', () => {
  const sorted = ['2:1/1', '1:10/1', '1:2/3.1', '1:2/3']
    .map((text) => parseAddress(text))
    .sort(compareAddresses);
  expect(sorted.map((each) => formatAddress(each))).toEqual(['1:2/3', '1:2/3.1', '1:10/1', '2:1/1']);
  expect(sameAddress(parseAddress('1:2/3@fido'), parseAddress('1:2/3.0@fidonet'))).toBe(true);
  expect(sameAddress(parseAddress('1:2/3'), parseAddress('1:2/3.1'))).toBe(false);
});

test.each([
  ['21:1/100.5', '21:1/100.5'],
  ['21:1/100.6', '21:1/100'],
  ['21:1/101', '21:1/*'],
  ['21:2/1@other', '21:*'],
  ['21:2/1@fsxnet', '21:*@fsxnet'],
  ['46:1/1', '*'],
])('%s is best matched by %s, in any order', (address, expected) => {
  const texts = ['*', '21:*', '21:*@fsxnet', '21:1/*', '21:1/100', '21:1/100.5'];
  const entries = texts.map((text) => ({ text, pattern: parsePattern(text) }));
  expect(bestMatch(entries, parseAddress(address)).text).toBe(expected);
  expect(bestMatch(entries.toReversed(), parseAddress(address)).text).toBe(expected);
});
