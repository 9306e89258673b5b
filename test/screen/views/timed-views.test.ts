import { describe, expect, test } from 'vitest';
import { eventually, TERMINALS } from '../../support/caller.ts';
import { callScripted } from './scripted.ts';

const BOXED = '[%TK1  ]';

describe.each(TERMINALS)('on %s', (terminal) => {
  async function callTicker(properties, scripts = ['']) {
    const caller = await callScripted(
      terminal,
      BOXED,
      { TK1: { width: 6, fillChar: '.', holdTicks: 2, ...properties } },
      scripts,
    );
    await caller.sees(']');
    return Object.assign(caller, { tick: (count = 1) => caller.running.clock.advance(100 * count) });
  }

  test.each([
    ['left', 'abcdefgh', { 0: 'abcdef', 1: 'bcdefg', 5: 'fgh...', 10: '....ab', 14: 'abcdef' }],
    ['right', 'abc', { 0: 'abc...', 1: '.abc..', 5: '.....a', 8: 'bc....' }],
    ['bounce', 'abcdefgh', { 0: 'abcdef', 2: 'cdefgh', 3: 'bcdefg', 4: 'abcdef' }],
    ['reveal', 'abc', { 0: '......', 2: '....ab', 6: 'abc...', 8: 'abc...', 9: '.abc..', 15: '.....a' }],
    ['typewriter', 'abc', { 1: 'a.....', 3: 'abc...', 5: 'abc...', 6: '......', 8: 'ab....' }],
    ['fallLeft', 'abc', { 0: '.a.b.c', 1: 'a.b.c.', 3: 'abc...', 6: 'abc...', 7: '.a.b.c' }],
    ['fallRight', 'abc', { 0: 'a.b.c.', 1: '.a.b.c', 3: '...abc' }],
  ])('TK moves %s', async (motion, text, frames) => {
    const caller = await callTicker({ motion, text });
    let now = 0;
    for (const [tick, frame] of Object.entries(frames)) {
      await caller.tick(tick - now);
      await caller.seesRows(`[${frame}]`);
      now = Number(tick);
    }
  });

  test('TK carries colours along, and shows no half of a wide character', async () => {
    const caller = await callTicker({ text: 'a|04bcde日' });
    await caller.seesRows('[abcde.]');
    await caller.tick();
    await caller.seesRows(terminal === 'xterm' ? '[bcde日]' : '[bcde? ]');
    expect(caller.screen.cell(1, 2).fg).toBe(1);
  });

  test('TK combines a text style with the rainbow', async () => {
    const caller = await callTicker({
      text: 'elites',
      motion: 'bounce',
      textStyle: 'l33t',
      effect: 'rainbow',
    });
    const colours = () => [2, 3, 4, 5, 6, 7].map((col) => caller.screen.cell(1, col).fg);
    await caller.seesRows('[3l1735]');
    expect(colours()).toEqual([9, 11, 10, 14, 12, 13]);
    await caller.tick();
    await eventually(() => expect(colours()).toEqual([11, 10, 14, 12, 13, 9]));
  });

  test.each(['scramble', 'glitch'])('TK can %s its letters, and leaves its fill alone', async (effect) => {
    const caller = await callTicker({ text: 'abcd', motion: 'bounce', effect });
    await eventually(async () => {
      await caller.tick();
      expect(caller.screen.text()).toMatch(/^\[(?!abcd)(?=a|.b|..c|...d).{4}\.\.\]$/);
    });
  });

  test('SB refreshes its text', async () => {
    const caller = await callScripted(
      terminal,
      '%SB1',
      { SB1: { text: '{SW} wide', width: 9, justify: 'right', refreshInterval: 500 } },
      [''],
    );
    await caller.seesRows('  80 wide');
    caller.resize(100, 25);
    await eventually(async () => {
      await caller.running.clock.advance(500);
      expect(caller.screen.rows()).toEqual([' 100 wide']);
    });
  });

  test('SB lays out panels, which code sets by name or index', async () => {
    const panels = [
      { name: 'mode', width: 4, justify: 'right', textStyle: 'upper', styleSGR1: '|12' },
      { width: 'fill', fillChar: '|08·', text: 'on {ST}' },
      { name: 'path', width: 5, overflow: 'clip-left', textStyle: 'reverse' },
    ];
    const caller = await callScripted(
      terminal,
      '%SB1\n%SB2',
      {
        SB1: { width: 23, separator: '|07│', panels },
        SB2: {
          width: 9,
          anchor: 'right',
          justify: 'right',
          separator: '/',
          panels: [{ text: 'a' }, { text: 'b' }],
        },
      },
      ["view(1).setPanels({ mode: 'ins', path: '/a/long/path' }); view(2).setPanel(0, verbatim('|04'))"],
    );
    await caller.seesRows('    │on Telnet···│', '      b/a');
    await caller.press('1');
    await caller.seesRows(' INS│on Telnet···│/path', '    b/|04');
    expect([caller.screen.cell(1, 2).fg, caller.screen.cell(1, 15).fg, caller.screen.cell(1, 19).bg]).toEqual(
      [9, 8, 7],
    );
  });
});

test('a frame sends only the cells that changed, and leaves the caret where it was', async () => {
  const mci = { TK1: { text: 'abc', width: 40, motion: 'typewriter' }, ET2: {} };
  const caller = await callScripted('xterm', '%TK1\n%ET2', mci, ['']);
  await caller.press('hi');
  await caller.sees('hi');
  await caller.running.clock.advance(200);
  await caller.sees('ab');
  caller.received = '';
  await caller.running.clock.advance(100);
  await caller.sees('abc');
  expect(caller.received.replace(/\x1b\[[\d;]*\w|[\r\n\b]/g, '')).toBe('c');
  expect(caller.screen.cursor()).toEqual([2, 3]);
});

test('a ticker stops with its form, and runs at one speed however often it is started', async () => {
  const caller = await callScripted('xterm', '%TK1', { TK1: { text: 'abcdefgh', width: 3 } }, [
    'view(1).start(); view(1).start(); return "started"',
    'view(1).stop(); return "stopped"',
    'return "later"',
  ]);
  for (const [key, report] of ['started', 'stopped', 'later'].entries()) {
    await caller.press(`${key + 1}`);
    await caller.reports(report);
    await caller.running.clock.advance(100);
  }
  expect(caller.screen.rows()[0]).toBe('bcd');
});
