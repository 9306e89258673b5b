import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verbatim } from '../../../core/base/text/styled.ts';
import { Pen } from '../../../core/screen/terminal/pen.ts';
import { createProfile } from '../../../core/screen/terminal/profile.ts';
import { Screen } from '../../../core/screen/terminal/screen.ts';
import { MAX_TEXT_LENGTH } from '../../../core/screen/views/multi-line/cells.ts';
import { Editor } from '../../../core/screen/views/multi-line/editor.ts';
import { EDIT_KEYS } from '../../../core/screen/views/multi-line/editor-keys.ts';
import { GapBuffer } from '../../../core/screen/views/multi-line/gap-buffer.ts';
import { createView } from '../../../core/screen/views/view-kinds.ts';
import { CHARACTER, measure, modelRows, PROSE, shownRow } from '../../base/text/wrap-model.ts';

const RUNS = { seed: 3, numRuns: 300 };
const WIDTH = fc.integer({ min: 1, max: 12 });
const many = (each) => fc.array(each, { maxLength: 40, size: 'max' });
const cellsOf = (text) => [...text].map((char) => char.codePointAt(0));
const contentOf = ({ text }) => String.fromCodePoint(...text.slice(0, text.length));

function editorOf(text, width) {
  const editor = new Editor({ height: 3 });
  editor.text.setLook(width, 'shown');
  editor.insert(cellsOf(text));
  return editor;
}

/** An MT at row 2, column 3 of a screen of dots. */
function framedView(properties) {
  const screen = new Screen(createProfile('utf8', 'xterm'), 20, 7);
  for (let row = 1; row <= 7; row++) screen.paint(row, 1, '.'.repeat(20), Pen.DEFAULT);
  const mci = { code: 'MT', id: 1, position: [2, 3], args: [], SGR: '' };
  const view = createView({ screen, lookUpCode: () => undefined }, mci);
  for (const [name, value] of Object.entries({ height: 4, ...properties }))
    view.setPropertyValue(name, value);
  view.setFocus(true);
  const outside = () =>
    screen
      .snapshot()
      .rows.flatMap((cells, row) =>
        Array.from({ length: 20 }, (_, col) => cells.textAt(col)).filter(
          (_, col) => row < 1 || row > 4 || col < 2 || col >= 2 + view.dimens.width,
        ),
      );
  return { view, screen, outside };
}

test('the gap buffer behaves as an array', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(8), fc.array(fc.nat(), { maxLength: 90, size: 'max' }));
  fc.assert(
    fc.property(many(edit), (edits) => {
      const [buffer, model] = [new GapBuffer(), []];
      for (const [place, count, cells] of edits) {
        const from = place % (model.length + 1);
        buffer.replace(from, from + model.splice(from, count, ...cells).length, cells);
      }
      expect(buffer.slice(0, buffer.length)).toEqual(model);
    }),
    RUNS,
  );
});

test('after any edits, the text, its rows and the caret are those of a naive model', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.string({ unit: CHARACTER, maxLength: 3 }));
  fc.assert(
    fc.property(PROSE, WIDTH, many(edit), (start, width, edits) => {
      const [editor, model] = [editorOf(start, width), [...start]];
      for (const [place, count, added] of edits) {
        const from = place % (model.length + 1);
        editor.moveTo(from);
        editor.insert(cellsOf(added), from + model.splice(from, count, ...added).length);
        const rows = modelRows(model.join(''), width);
        const { text, row, caret } = editor;
        expect(Array.from({ length: text.rowCount }, (_, at) => text.textOf(at))).toEqual(rows.map(shownRow));
        const rowStart = [...rows.slice(0, row).join('')].length;
        expect(caret - rowStart).toBeLessThan([...rows[row]].length);
        expect(text.columnOf(caret)).toBe(Math.min(width, measure(model.slice(rowStart, caret))));
      }
      expect(contentOf(editor)).toBe(model.join(''));
    }),
    { ...RUNS, numRuns: 150 },
  );
});

test('cutting rows from the start of a paragraph and pasting them gives the text back', () => {
  fc.assert(
    fc.property(PROSE, WIDTH, fc.integer({ min: 1, max: 9 }), (text, width, cuts) => {
      const editor = editorOf(text, width);
      editor.moveTo(0);
      for (let cut = 0; cut < cuts; cut++) editor.cutRow();
      editor.paste();
      expect(contentOf(editor)).toBe(text);
    }),
    RUNS,
  );
});

test('whatever is pressed, the view stays in its frame and shows what a full redraw would', () => {
  const named = fc.constantFrom(...EDIT_KEYS.map(({ keys }) => [undefined, { name: keys[0] }]));
  const typed = fc.oneof(CHARACTER, fc.constantFrom(...'|104')).map((ch) => [ch, undefined]);
  fc.assert(
    fc.property(PROSE, WIDTH, many(fc.oneof(named, typed)), (text, width, presses) => {
      const { view, screen, outside } = framedView({ width, text, maxLength: 90 });
      for (const [ch, key] of presses) {
        view.onKeyPress(ch, key);
        screen.takeOutput();
        view.redraw();
        expect(screen.takeOutput()).toBeUndefined();
        expect(screen.row >= 2 && screen.row <= 5 && screen.col >= 3 && screen.col <= 3 + width).toBe(true);
      }
      expect(new Set(outside())).toEqual(new Set('.'));
      expect(view.getCharacterLength()).toBeLessThanOrEqual(90);
    }),
    RUNS,
  );
});

test('whatever text or ANSI holds, only characters and colours inside the frame reach the terminal', () => {
  const sequences = [
    '2J',
    '9999B',
    '5;70H',
    '9A',
    '30C',
    'K',
    '41m',
    '6n',
    '0;5 D',
    '?25h',
    '?7l',
    '3L',
    '1;2r',
    '8;9;9t',
  ];
  const piece = fc.constantFrom(
    ...sequences.map((sequence) => `\x1b[${sequence}`),
    ...['\x07', '\x1b]0;title\x07', '\x1bc', '\x1bP', '\x9b', '\x1b', '\r', '\n', '\b', '\f', '\x0e'],
    ...['|CU9', '|04', 'text ', '日', '\u0301', 'x'.repeat(90)],
  );
  const method = fc.constantFrom('setAnsi', 'setText', 'addText');
  fc.assert(
    fc.property(many(piece), method, WIDTH, (pieces, name, width) => {
      const { view, screen, outside } = framedView({ width, mode: 'preview' });
      screen.takeOutput();
      view[name](pieces.join(''));
      const sent = String(screen.takeOutput() ?? '').replace(/\x1b\[[\d;]*[mHABCDKX]|[\r\n\b]/g, '');
      expect(sent).not.toMatch(/\p{Cc}/u);
      expect(new Set(outside())).toEqual(new Set('.'));
      expect(view.getData().replace(/\x1b\[[\d;]*m|\r\n/g, '')).not.toMatch(/\p{Cc}/u);
    }),
    RUNS,
  );
});

test('a key at the top of a huge paragraph reads no more of it than of a small one', () => {
  const reads = [100, 20_000].map((words) => {
    const editor = editorOf('word '.repeat(words), 12);
    editor.moveTo(0);
    const { text } = editor;
    const read = text.codePointAt.bind(text);
    let count = 0;
    text.codePointAt = (offset) => {
      count++;
      return read(offset);
    };
    for (const cell of cellsOf('some new words')) editor.type(cell);
    return count;
  });
  expect(reads[1]).toBe(reads[0]);
});

test('at the overall limit an editor takes no more, and a reader drops its oldest lines', () => {
  const full = `first\n${'123456789\n'.repeat(MAX_TEXT_LENGTH / 10)}`;
  const editor = framedView({ maxLength: 9_999_999 }).view;
  expect(editor.setText(full)).toBe(false);
  expect([editor.insertText('x'), editor.addText('x')]).toEqual([false, false]);
  expect(editor.getCharacterLength()).toBe(MAX_TEXT_LENGTH);

  const log = framedView({ mode: 'preview' }).view;
  log.setText(verbatim(full));
  expect(log.addText('last')).toBe(true);
  expect(log.getData()).toMatch(/^123456789\r\n.*\r\nlast$/s);
});

test('ANSI is cut at 5,000 rows', () => {
  const { view } = framedView({ mode: 'preview' });
  view.setAnsi('row\r\n'.repeat(6000));
  expect(view.getLineCount()).toBe(5000);
});
