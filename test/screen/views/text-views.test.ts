import { describe, expect, test } from 'vitest';
import { eventually, TERMINALS } from '../../support/caller.ts';
import { callForm } from '../../support/views.ts';
import { callScripted } from './scripted.ts';

describe.each(TERMINALS)('on %s', (terminal) => {
  test('TL is styled, justified, filled and cut', async () => {
    const caller = await callForm(
      terminal,
      '[%TL1      ]\n[%TL2(U,R,10)\n[%TL3      ]\n%TL4\n%TL5',
      {
        TL1: { text: 'mid', width: 10, justify: 'center', fillChar: '.' },
        TL2: { text: 'right' },
        TL3: { text: 'much too long for it', width: 10, textOverflow: '...' },
        TL4: { text: '|12red|CF2|BN {VN!styleUpper:.1} ||' },
        TL5: { text: 'only five', maxLength: 4 },
      },
      { config: { general: { boardName: 'Attic' } } },
    );
    await caller.seesRows('[...mid....]', '[     RIGHT', '[much to...]', 'red  Attic 0 |', 'only');
    expect(caller.screen.cell(4, 1).fg).toBe(9);
  });

  test('predefined codes take arguments and leave the art where it was', async () => {
    const art = '%BN(8,U,R)|%SW|%SH|\n%PL(BN,l)\n%ZZ1|%ST';
    const caller = await callForm(terminal, art, {}, { config: { general: { boardName: 'Attic' } } });
    await caller.seesRows('   ATTIC  |80 |25 |', 'attic', '    |Telnet');
  });

  test('ET edits at the caret', async () => {
    const caller = await callForm(terminal, '>%ET1', { ET1: { argName: 'text', width: 12, fillChar: '_' } });
    await caller.press('helo wrd{left*2}o{right}l{home}{delete}H{right*2}l{end}!!{backspace}');
    await caller.seesRows('>Hello world!');
    await caller.press('{ctrl+y}né');
    await caller.seesRows('>né__________');
    expect(caller.screen.cursor()).toEqual([1, 4]);
    await caller.press('{enter}');
    await caller.submits({ text: 'né' });
  });

  test('ET scrolls sideways, stops at maxLength, and shows its start once left', async () => {
    const caller = await callForm(terminal, '%ET1 |\n%ET2', {
      ET1: { width: 5, maxLength: 8, textOverflow: '~' },
      ET2: {},
    });
    await caller.press('abcdefghij');
    await caller.seesRows('defgh|');
    await caller.press('{left*6}');
    await caller.seesRows('cdefg|');
    await caller.press('{tab}{enter}');
    await caller.submits({ 1: 'abcdefgh', 2: '' });
    expect(caller.screen.rows()[0]).toBe('abcd~|');
  });

  test('ET hides a password, and an upper style changes the value', async () => {
    const mci = { ET1: { password: true }, ET2: { textStyle: 'upper' } };
    const caller = await callForm(terminal, '%ET1\n%ET2', mci, { config: { theme: { passwordChar: '#' } } });
    await caller.press('secret{enter}shout');
    await caller.seesRows('######', 'SHOUT');
    expect(caller.received).not.toContain('secret');
    await caller.press('{enter}');
    await caller.submits({ 1: 'secret', 2: 'SHOUT' });
  });

  test('what a caller types is shown as typed', async () => {
    const caller = await callForm(terminal, '%ET1', { ET1: { width: 40 } });
    await caller.press('|04 |BN {BN} %BN \x1b[31mx\x1c');
    await caller.seesRows('|04 |BN {BN} %BN x');
    expect(caller.screen.cell(1, 18).fg).toBe(7);
  });

  test('ME takes only what its pattern allows', async () => {
    const caller = await callForm(terminal, '%ME1\n%ME2', {
      ME1: { maskPattern: '(##) A-@&', fillChar: '_', styleSGR3: '|01' },
      ME2: { maskPattern: '##/##', text: '12/31' },
    });
    await caller.seesRows('(__) _-__', '12/31');
    expect(caller.screen.cell(1, 2).fg).toBe(4);
    await caller.press('1x23b-');
    await caller.seesRows('(12) b-__', '12/31');
    expect(caller.screen.cursor()).toEqual([1, 8]);
    await caller.press('{backspace}c7!9{enter}{enter}');
    await caller.submits({ 1: '(12) c-7!', 2: '12/31' });
  });

  test('BT shows its focus and says which was pressed', async () => {
    const caller = await callForm(terminal, '%BT1\x1b[44m%BT1\x1b[0m\n%BT2', {
      BT1: { text: 'ok', width: 8, submit: true, focusTextStyle: 'upper' },
      BT2: { text: 'no', width: 8, submit: true, itemFormat: '({text})', focusItemFormat: '[{text}]' },
    });
    await caller.seesRows('   OK', '  (no)');
    expect(caller.screen.cell(1, 4).bg).toBe(4);
    await caller.press('{tab}');
    await caller.seesRows('   ok', '  [no]');
    await caller.press(' ');
    await caller.submits({ 1: null, 2: 'accept' });
  });

  test('Tab cycles by id, Shift-Tab goes back, and Enter advances until a view submits', async () => {
    const caller = await callForm(terminal, '%ET3\n%TL2\n%ET1\n%ET4', {
      ET1: {},
      ET3: { submit: true },
      ET4: { omit: true },
    });
    await caller.press('a{tab}b{tab}c{tab}d{shift+tab}e{enter}{enter}f{enter}');
    await caller.submits({ 1: 'ad', 3: 'bf' });
    expect(caller.screen.rows().slice(0, 4)).toEqual(['bf', '', 'ad', 'ce']);
  });
});

test("BT keeps a caller's text as text inside its format", async () => {
  const mci = { BT1: { width: 12, justify: 'left', itemFormat: '({text})' } };
  const caller = await callScripted('syncterm', '%BT1', mci, ["view(1).setText(verbatim('|12a||b'))"]);
  await caller.press('1');
  await caller.seesRows('(|12a||b)');
});

test('ET keeps wide and combining characters whole', async () => {
  const caller = await callForm('xterm', '%ET1  |', { ET1: { width: 6, maxLength: 10 } });
  await caller.press('a日e\u0301本');
  await caller.seesRows('a日é本|');
  await caller.press('語');
  await caller.seesRows('é本語 |');
  await caller.press('{backspace*3}');
  await caller.seesRows('a日   |');
  await eventually(() => expect(caller.screen.cursor()).toEqual([1, 4]));
});
