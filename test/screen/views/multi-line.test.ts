import { describe, expect, test } from 'vitest';
import { eventually, TERMINALS } from '../../support/caller.ts';
import { callForm } from '../../support/views.ts';
import { callScripted } from './scripted.ts';

const LINES = ['one', 'two', 'three', 'four', 'five', 'six', 'seven'].join('\n');
const coloursOf = (caller, row, cols, layer = 'fg') => cols.map((col) => caller.screen.cell(row, col)[layer]);
const caretIsAt = (caller, ...place) => eventually(() => expect(caller.screen.cursor()).toEqual(place));

describe.each(TERMINALS)('MT on %s', (terminal) => {
  const callEditor = (properties, scripts = ['return view(1).getData()']) =>
    callScripted(terminal, '%MT1', { MT1: { width: 12, height: 3, ...properties } }, scripts);

  test('wraps and reflows as the caller types and deletes, and keeps soft wraps out of its value', async () => {
    const caller = await callEditor({}, [
      'return [view(1).getData(), view(1).getData({ forceLineTerms: true })]',
    ]);
    await caller.press('the quick brown fox{enter}end');
    await caller.seesRows('the quick', 'brown fox', 'end');
    await caller.press('{up*2}{home}see ');
    await caller.seesRows('see the', 'quick brown', 'fox');
    await caretIsAt(caller, 1, 5);
    await caller.press('{delete*4}{backspace*4}');
    await caller.seesRows('quick brown', 'fox', 'end');
    await caller.press('1');
    await caller.reports(['quick brown fox\r\nend', 'quick brown\r\nfox\r\nend\r\n']);
  });

  test('scrolls, pages, and comes back to its column past a short row', async () => {
    const caller = await callEditor({ text: LINES });
    await caller.seesRows('five', 'six', 'seven');
    await caller.press('{up*4}');
    await caller.seesRows('three', 'four', 'five');
    await caretIsAt(caller, 1, 6);
    await caller.press('{pgup}');
    await caller.seesRows('one', 'two', 'three');
    await caller.press('{pgdn}{home}>{end}<');
    await caller.seesRows('>four<', 'five', 'six');
  });

  test('overtypes, tabs, moves by words and stops at maxLength', async () => {
    const caller = await callEditor({ text: 'abc def\ng', maxLength: 13 });
    await caller.press('{ctrl+b*2}{insert}DEFG{insert}{down}{home}{tab}xyzzy');
    await caller.seesRows('abc DEFG', '    xyg');
    await caller.press('{ctrl+w}{ctrl+t}1');
    await caller.reports('abc DEFG\r\n\t');
  });

  test('deletes, cuts and pastes rows', async () => {
    const caller = await callEditor({ text: LINES, height: 7 });
    await caller.press('{ctrl+y}{pgup}{ctrl+y}{ctrl+k*2}');
    await caller.seesRows('four', 'five', 'six');
    await caller.press('{down}{ctrl+u*2}');
    await caller.seesRows('four', 'two', 'three', 'two', 'three', 'five', 'six');
  });

  test('shows typed pipe colours beside their codes, and runs no other code', async () => {
    const caller = await callEditor({ width: 30 });
    await caller.press('a|04b |UN {BN} %BN{enter}c');
    await caller.seesRows('a|04b |UN {BN} %BN', 'c');
    expect([...coloursOf(caller, 1, [1, 5]), ...coloursOf(caller, 2, [1])]).toEqual([7, 1, 7]);
  });

  test('pipeCodes: false keeps codes from colouring', async () => {
    const caller = await callEditor({ mode: 'preview', pipeCodes: false, text: 'a|04b' });
    await caller.seesRows('a|04b');
    expect(coloursOf(caller, 1, [5])).toEqual([7]);
  });

  test('Tab leaves it with tabSwitchesView, and the form gets its text', async () => {
    const caller = await callForm(terminal, '%MT1\n\n%BT2', {
      MT1: { height: 2, tabSwitchesView: true, argName: 'body' },
      BT2: { text: 'save', omit: true },
    });
    await caller.press('a{enter}b{tab}{enter}');
    await caller.submits({ body: 'a\r\nb' });
  });

  test('preview scrolls and takes no text, and read-only does neither', async () => {
    const caller = await callForm(terminal, '%MT1      %MT2      %ET3', {
      MT1: { text: LINES, width: 8, height: 2, mode: 'preview', omit: true },
      MT2: { text: LINES, width: 8, height: 2, mode: 'read-only', autoScroll: true, omit: true },
    });
    await caller.seesRows('one       six', 'two       seven');
    await caller.press('x{down}{pgdn}{tab}x{up*3}{pgup}{tab}done');
    await caller.seesRows('four      six       done', 'five      seven');
  });

  test('a reader hides colour codes and wraps without them, but verbatim text stays as it is', async () => {
    const caller = await callEditor({ mode: 'preview', height: 5 }, [
      String.raw`view(1).setText('|04red |02green words\n\x1b[34mblue'); view(1).addText(verbatim('|04as\x1b[34m is\nx'))`,
    ]);
    await caller.press('1');
    await caller.seesRows('red green', 'words', 'blue', '|04as is', 'x');
    expect([1, 2, 3, 4].map((row) => caller.screen.cell(row, 1).fg)).toEqual([1, 2, 4, 7]);
  });

  test('ANSI draws inside the view and does nothing else', async () => {
    const ansi =
      'gone\x1b[2J\x1b[1;31m█▓▒░ wider than it\r\n\x07\x1b]0;title\x07\x1b[6n\x1b[0;44m\x1b[3;2Hlow\x1b[9A\x1b[0m!\x1b[9;1Hlast';
    const caller = await callScripted(
      terminal,
      'top\n[%MT1    ]\n\n\nend',
      { MT1: { mode: 'preview', width: 8, height: 3 } },
      [`view(1).setAnsi(${JSON.stringify(ansi)})`],
    );
    await caller.sees('end');
    caller.received = '';
    await caller.press('1');
    await caller.seesRows('top', '[█▓▒░!wid]', '', '  low', 'end');
    expect([caller.screen.cell(2, 2).fg, caller.screen.cell(4, 3).bg]).toEqual([9, 4]);
    expect(caller.received).not.toMatch(/\x07|title|6n|2J/);
    await caller.press('{end}');
    await caller.seesRows('top', '[        ]', '', ' last', 'end');
  });

  test('a search highlights its matches, across soft wraps, and scrolls to each', async () => {
    const caller = await callEditor(
      { mode: 'preview', findMatchStyle: '|17', text: `red |04fox\n${LINES}\na big red FOX red fox` },
      [
        "view(1).setFindQuery('Red Fox'); return view(1).getFindMatchCount()",
        'view(1).findNext()',
        'view(1).clearFind(); return "cleared"',
      ],
    );
    await caller.press('1');
    await caller.reports(3);
    await eventually(() => expect(coloursOf(caller, 1, [1, 7, 8], 'bg')).toEqual([7, 7, 0]));
    await caller.press('2');
    await caller.sees('seven\na big red\nFOX red fox');
    expect(coloursOf(caller, 3, [1, 4, 5], 'bg')).toEqual([7, 0, 4]);
    await caller.press('3');
    await caller.reports('cleared');
    expect(coloursOf(caller, 3, [1, 5], 'bg')).toEqual([0, 0]);
  });

  test('a message editor can follow the caret, insert text and colour quotes', async () => {
    const panels = [{ name: 'mode', width: 3 }, { name: 'pos' }];
    const caller = await callScripted(
      terminal,
      '%SB2\n%MT1',
      { MT1: { width: 12, height: 4 }, SB2: { panels, separator: ' ' } },
      [
        `view(1).on('edit position', ({ row, col, below }) => view(2).setPanel('pos', [row, col, below].join()));
       view(1).on('text edit mode', (mode) => view(2).setPanel('mode', mode));
       view(1).setLineColours((row) => (row.startsWith('>') ? '|03' : undefined));
       view(1).setLines(['Hi', 'Bye']);
       view(1).setEditPosition({ row: 1, col: 0 });
       view(1).insertText(verbatim('> some quoted words\\n'));`,
        'view(1).deleteLine(0); return view(1).getLines()',
      ],
    );
    await caller.press('1{insert}{up}{right}');
    await caller.seesRows('ove 2,1,1', 'Hi', '> some', 'quoted words', 'Bye');
    expect([2, 3, 4, 5].map((row) => caller.screen.cell(row, 1).fg)).toEqual([7, 6, 6, 7]);
    await caretIsAt(caller, 4, 2);
    await caller.press('2');
    await caller.reports(['> some', 'quoted words', 'Bye']);
  });

  test('wide and combining characters keep the columns straight', async () => {
    const caller = await callScripted(
      terminal,
      '%MT1 |',
      { MT1: { width: 5, height: 2, text: '日本語e\u0301x' } },
      [''],
    );
    const isUnicode = terminal === 'xterm';
    await caller.seesRows(...(isUnicode ? ['日本 |', '語éx'] : ['? ?  |', '? éx']));
    await caller.press('{left}{backspace}{up}-');
    await caller.seesRows(...(isUnicode ? ['日-本|', '語x'] : ['? -? |', '? x']));
  });
});

test('a key in a long text sends only what changed', async () => {
  const caller = await callForm('xterm', '%MT1', {
    MT1: { width: 70, height: 20, text: `${'some words\n'.repeat(5000)}end` },
  });
  await caller.sees('end');
  caller.received = '';
  await caller.press('s');
  await caller.sees('ends');
  expect(caller.received).toBe('s');
});
