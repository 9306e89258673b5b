import { expect, test } from 'vitest';
import { plainLinesOf } from '../../../core/features/messages/index.ts';

test.each([
  ['prose is wrapped', 'one two three\n\nfour', ['one two', 'three', '', 'four']],
  ['colours and controls go', '|04a\x1b[31mb\x1b]0;title\x07\x9b |99', ['ab |99']],
  ['a picture keeps its layout', '\x1b[2;12Hb\x1b[1;1Ha', ['a', '           b']],
])('%s', async (_, body, lines) => {
  expect(await plainLinesOf({ body, meta: {} }, 10)).toEqual(lines);
});

test("a network message's origin line follows it", async () => {
  const meta = { FtnProperty: { ftn_origin: ' * Origin: There (1:2/3)' } };
  expect(await plainLinesOf({ body: 'Hi', meta }, 79)).toEqual(['Hi', '', ' * Origin: There (1:2/3)']);
});
