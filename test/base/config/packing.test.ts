import { expect, test } from 'vitest';
import { pack, unpack } from '../../../core/base/config/packing.ts';
import { locate } from '../../../core/base/config/source-location.ts';
import { atOnce } from '../../../core/base/runtime/steps.ts';
import { loadText } from './loading.ts';

test('a packed value keeps its places, freeze, shared parts, maps and times, and unpacks in many steps', () => {
  const items = Array.from({ length: 2000 }, (_, n) => `{ n: ${n} }`).join('\n');
  const text = `a: { b: 1.10 }\nsame: @reference:a\nwhen: @environment:T:timestamp\nlist: [\n${items}\n]`;
  const tree = loadText(text, { env: { T: '2030-01-31T18:00:00Z' } }).value;
  const others = { byName: new Map([['a', tree.a]]), pattern: /x/i, none: undefined };
  const packed = structuredClone(atOnce(pack({ tree, ...others })));
  const copy = atOnce(unpack(packed));

  expect(copy).toMatchObject(others);
  expect(JSON.stringify(copy.tree)).toBe(JSON.stringify(tree));
  expect(copy.tree.when.utc().format('HH:mm')).toBe('18:00');
  expect(copy.tree.same).toBe(copy.byName.get('a'));
  expect(locate(copy.tree.a, 'b')).toEqual(locate(tree.a, 'b'));
  expect(locate(copy.tree.list, 1999).line).toBe(2004);
  expect(Object.isFrozen(copy.tree.list[5])).toBe(true);
  expect([...unpack(packed)].length).toBeGreaterThan(5);
});
