import { describe, expect, test } from 'vitest';
import { TERMINALS } from '../../support/caller.ts';
import { callForm } from '../../support/views.ts';
import { callScripted } from './scripted.ts';

const NUMBERS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven'];

describe.each(TERMINALS)('on %s', (terminal) => {
  test('FM fills columns, and moves across them and their pages', async () => {
    const caller = await callForm(terminal, '%FM1(0,2)', {
      FM1: { items: NUMBERS, width: 12, height: 2, focusTextStyle: 'upper' },
    });
    await caller.seesRows('ONE  three', 'two  four');
    await caller.press('{down}{right}');
    await caller.seesRows('one  three', 'two  FOUR');
    await caller.press('{right}');
    await caller.seesRows('five  seven', 'SIX');
    await caller.press('{right}');
    await caller.seesRows('one  three', 'TWO  four');
    await caller.press('{left}');
    await caller.seesRows('five  SEVEN', 'six');
    await caller.press('{pgup}{pgup}{pgdn}{pgdn}');
    await caller.seesRows('FIVE  seven', 'six');
    await caller.press('{home}{up}{enter}');
    await caller.submits({ 1: 6 });
  });

  test('FM spaces, formats and cuts its items, and submits by hot key', async () => {
    const items = [{ text: 'a', data: 'A' }, { text: 'much too long' }, { text: 'c', data: 'C' }];
    const caller = await callForm(terminal, '%FM1', {
      FM1: {
        items,
        width: 8,
        itemSpacing: 1,
        itemFormat: ' {text}',
        focusItemFormat: '>{text}',
        textOverflow: '..',
        hotKeys: { C: 2 },
        hotKeySubmit: true,
      },
    });
    await caller.seesRows('>a', '', ' much ..', '', ' c');
    await caller.press('c');
    await caller.submits({ 1: 'C' });
  });

  test('KE submits any key, and echoes those that it lists', async () => {
    const caller = await callForm(terminal, 'Sure? %KE1', { KE1: { keys: ['y', 'N'], argName: 'key' } });
    for (const [keys, key] of [
      ['y', 'Y'],
      ['q', 'Q'],
      ['{up}', 'up arrow'],
      ['{tab}', '\t'],
      ['{enter}', '\r'],
    ]) {
      await caller.press(keys);
      await caller.submits({ key });
    }
    expect(caller.screen.rows()[0]).toBe('Sure? Y');
  });

  test('KE can keep case, and let Tab leave it', async () => {
    const caller = await callForm(terminal, '%KE1 %KE2', {
      KE1: { eatTabKey: false, caseInsensitive: false },
      KE2: { eatTabKey: false },
    });
    await caller.press('a{shift+tab}{tab}b');
    await caller.submits({ 1: 'a', 2: 'B' });
    expect(caller.screen.rows()[0]).toBe('a    B');
  });

  test('PL shows a predefined code, and XY only marks a place', async () => {
    const caller = await callScripted(terminal, '%PL1(ST,U,R,8)\n  %XY2.', {}, ['return view(2).position']);
    await caller.seesRows('  TELNET', '      .');
    await caller.press('1');
    await caller.reports({ row: 2, col: 3 });
  });

  test('VM reads only the rows in sight from a source, and shows late ones at a redraw', async () => {
    const caller = await callScripted(
      terminal,
      '%VM1',
      { VM1: { height: 2, itemFormat: ' {n}', focusItemFormat: '>{n}' } },
      [
        `exports.read = new Set();
       const at = (n) => exports.read.add(n) && (n < 999_999 || exports.loaded) ? Object.freeze({ n, data: 'id' + n }) : undefined;
       view(1).setItemSource({ length: 1_000_000, at });
       view(1).redraw();`,
        'exports.loaded = true; view(1).redraw(); return [view(1).getData(), [...exports.read]]',
      ],
    );
    await caller.press('1');
    await caller.seesRows('>0', ' 1');
    await caller.press('{end}');
    await caller.seesRows(' 999998');
    await caller.press('2');
    await caller.reports(['id999999', [0, 1, 999_998, 999_999]]);
    await caller.sees(' 999998\n>999999');
  });

  test('HM scrolls to an item beyond the edge of the screen', async () => {
    const caller = await callForm(terminal, `${' '.repeat(64)}%HM1`, {
      HM1: { items: NUMBERS, focusTextStyle: 'upper' },
    });
    await caller.press('{right*3}');
    await caller.sees(/^ {65}three {2}FOUR/);
    await caller.press('{home}{left*3}');
    await caller.sees(/^ {65}ONE {2}two/);
  });

  test('every list takes focusItems, and TM the colours of its separator', async () => {
    const list = { items: ['a', 'b'], focusItems: ['[a]', { text: '[b]' }], focusItemIndex: 1 };
    const caller = await callForm(terminal, '%SM1\n%HM2\n%TM3(36,44)\n%FM4', {
      SM1: list,
      HM2: list,
      TM3: list,
      FM4: list,
    });
    await caller.seesRows('[b]', ' a  [b]', 'a / [b]', 'a', '[b]');
    expect(caller.screen.cell(3, 3)).toEqual({ char: '/', fg: 6, bg: 4 });
  });

  test('a label takes a number, a mask, colours as an object and a wide fill', async () => {
    const caller = await callForm(terminal, '%TL1\n%TL2\n%TL3  |\ne%TL4', {
      TL1: { text: 1984, styleSGR1: { fg: 31, bg: 44, intensity: 1 } },
      TL2: { text: 'secret', textMaskChar: '#' },
      TL3: { text: 'e', textStyle: 3, width: 6, fillChar: '日' },
      TL4: { text: '\u0301x' },
    });
    await caller.seesRows('1984', '######', terminal === 'xterm' ? '3日日 |' : '3? ?  |', 'ex');
    expect(caller.screen.cell(1, 1)).toEqual({ char: '1', fg: 9, bg: 4 });
  });

  test('ET shows a prefix that is no part of its value', async () => {
    const caller = await callScripted(terminal, '%ET1', { ET1: { width: 10, prefixFormat: '{who}> ' } }, [
      "view(1).setPrefixValues({ who: 'Ada' }); return view(1).getData()",
    ]);
    await caller.press('abcdefgh{ctrl+d}1');
    await caller.reports('abcdefg');
    await caller.sees(/^Ada> cdefg\n/);
  });
});
