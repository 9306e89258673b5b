import { describe, expect, test } from 'vitest';
import { eventually, TERMINALS } from '../../support/caller.ts';
import { callForm } from '../../support/views.ts';

const NUMBERS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven'];
const FOCUS_IN_BLUE = (code) => `%${code}\x1b[44m%${code}\x1b[0m`;

describe.each(TERMINALS)('on %s', (terminal) => {
  test('VM moves a bar, wraps, and submits the index', async () => {
    const caller = await callForm(terminal, FOCUS_IN_BLUE('VM1'), {
      VM1: { items: NUMBERS.slice(0, 3), focusTextStyle: 'upper' },
    });
    await caller.seesRows('ONE', 'two', 'three');
    await caller.press('{up}');
    await caller.seesRows('one', 'two', 'THREE');
    expect([1, 3].map((row) => caller.screen.cell(row, 1).bg)).toEqual([0, 4]);
    await caller.press('{down*2}{enter}');
    await caller.submits({ 1: 1 });
  });

  test('VM scrolls and pages', async () => {
    const caller = await callForm(terminal, '%VM1', {
      VM1: { items: NUMBERS, height: 3, focusTextStyle: 'upper' },
    });
    await caller.press('{down*3}');
    await caller.seesRows('two', 'three', 'FOUR');
    await caller.press('{home}{pgdn}');
    await caller.seesRows('FOUR', 'five', 'six');
    await caller.press('{pgdn}');
    await caller.seesRows('five', 'six', 'SEVEN');
    await caller.press('{pgdn}');
    await caller.seesRows('ONE', 'two', 'three');
    await caller.press('{end}{pgup}');
    await caller.seesRows('FOUR', 'five', 'six');
  });

  test('VM formats object items, sorts them, and submits their data by hot key', async () => {
    const items = [
      { text: 'pear', price: 12, data: 'p' },
      { text: 'Apple', price: 7, data: 'a' },
    ];
    const caller = await callForm(terminal, '%VM1(1)', {
      VM1: {
        sort: true,
        items,
        itemFormat: '  {text:<6}{price:>3}',
        focusItemFormat: '> {text}',
        hotKeys: { P: 1 },
        hotKeySubmit: true,
      },
    });
    await caller.seesRows('> Apple', '', '  pear   12');
    await caller.press('p');
    await caller.submits({ 1: 'p' });
    expect(caller.screen.rows().slice(0, 3)).toEqual(['  Apple   7', '', '> pear']);
  });

  test('VM justifies, cuts with textOverflow, and takes focusItems and focusItemIndex', async () => {
    const caller = await callForm(terminal, '%VM1', {
      VM1: {
        focusItemIndex: 1,
        items: ['a', 'b', 'far too long'],
        focusItems: ['<a>', '<b>'],
        width: 6,
        justify: 'right',
        textOverflow: '+',
      },
    });
    await caller.seesRows('     a', '   <b>', 'far t+');
  });

  test('HM lays its items side by side', async () => {
    const caller = await callForm(terminal, FOCUS_IN_BLUE('HM1'), {
      HM1: { items: NUMBERS.slice(0, 3), focusTextStyle: 'upper' },
    });
    await caller.seesRows(' ONE  two  three');
    await caller.press('{left}');
    await caller.seesRows(' one  two  THREE');
    expect([10, 11, 17, 18].map((col) => caller.screen.cell(1, col).bg)).toEqual([0, 4, 4, 0]);
    await caller.press('{right*2}{enter}');
    await caller.submits({ 1: 1 });
  });

  test('SM shows one item at a time', async () => {
    const caller = await callForm(terminal, '[%SM1   ]', {
      SM1: { items: NUMBERS, width: 7, justify: 'center' },
    });
    await caller.seesRows('[  one  ]');
    await caller.press('{up}');
    await caller.seesRows('[ seven ]');
    await caller.press('{down*2}{enter}');
    await caller.submits({ 1: 1 });
    expect(caller.screen.rows()[0]).toBe('[  two  ]');
  });

  test('TM toggles between two items, and always submits the index', async () => {
    const items = [{ text: 'yes', data: 'y' }, 'no', 'maybe'];
    const caller = await callForm(terminal, FOCUS_IN_BLUE('TM1'), {
      TM1: { items, focusTextStyle: 'upper', hotKeys: { Y: 0 } },
    });
    await caller.seesRows('YES / no');
    await caller.press('{right}');
    await caller.seesRows('yes / NO');
    await eventually(() => expect([1, 7].map((col) => caller.screen.cell(1, col).bg)).toEqual([0, 4]));
    await caller.press('y{enter}');
    await caller.submits({ 1: 0 });
  });
});

test('moving the bar sends only the two items that changed', async () => {
  const caller = await callForm('syncterm', '\x1b[36m%VM1\x1b[1m%VM1', { VM1: { items: NUMBERS } });
  await caller.sees('seven');
  caller.received = '';
  await caller.press('{down}');
  await eventually(() => expect(caller.received).toBe('\x1b[1;1Hone\r\n\x1b[1mtwo'));
});
