import { expect, test } from 'vitest';
import { isWideDrawing } from '../../../core/base/text/wide-drawing.ts';
import { descriptionOf } from '../../../core/features/files/file-text.ts';

const ROW = '█'.repeat(80);

test.each([
  ['a full row of blocks', `${ROW}\nA title`, 79, true],
  ['rows that fit', '█'.repeat(79), 79, false],
  ['a rule above a long paragraph', `${ROW}\n${'words '.repeat(30)}`, 79, false],
  ['a view too narrow for it anyway', ROW, 45, false],
])('%s', (_, text, width, isDrawing) => expect(isWideDrawing(text, width)).toBe(isDrawing));

test('a description keeps the words after its music', () => {
  expect(descriptionOf('\x1b[NT120CDE\x0eA game', 100)).toBe('A game');
});
