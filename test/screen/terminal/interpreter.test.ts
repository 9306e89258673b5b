// The expected screens follow the CTerm manual.
import { describe, expect, test } from 'vitest';
import { AnsiParser } from '../../../core/screen/terminal/ansi-parser.ts';
import { Interpreter } from '../../../core/screen/terminal/interpreter.ts';
import { createProfile } from '../../../core/screen/terminal/profile.ts';
import { Screen } from '../../../core/screen/terminal/screen.ts';
import { Emulator } from '../../support/emulator.ts';

/** `^` stands for the CSI. */
async function drawn(...writes) {
  const screen = new Screen(createProfile('utf8'), 20, 4);
  const interpreter = new Interpreter(screen, { width: undefined, wrapsAtOnce: true, clearHomes: true });
  const parser = new AnsiParser();
  screen.clear();
  for (const text of writes)
    for (const token of parser.parse(text.replaceAll('^', '\x1b['))) interpreter.apply(token);
  const emulator = new Emulator({ cols: 20, rows: 4 });
  await emulator.write(screen.takeOutput());
  expect(
    screen
      .snapshot()
      .rows.map((row) => row.text)
      .join('\n')
      .trimEnd(),
  ).toBe(emulator.text());
  return emulator;
}

const GRID = 'abcd\r\nefgh\r\nijkl\r\nmnop';

test.each([
  ['a repeat', '-^9b|', ['----------|']],
  ['a repeat that wraps', 'x^1m^21b', ['x'.repeat(20), 'xx']],
  ['a repeat of a wide character', '日^b|', ['日日|']],
  ['a repeat of nothing', '^5b|', ['|']],
  ['tabs forward', 'a^Ib\r\n^2Ic', ['a       b', `${' '.repeat(16)}c`]],
  ['tabs back', '^12G^Za^2Zb^9Zc', ['c       a']],
  ['a tab in the last column', '^18G\t\ta', ['', 'a']],
  ['tab stops of its own', '^3g^4G\x1bH^7G\x1bH\r\ta\tb', ['   a  b']],
  ['removed tab stops', '^9G^g\r\ta\r\n^5G\x1bH^5 d\r\tb', [`${' '.repeat(16)}a`, `${' '.repeat(16)}b`]],
  ['row stops', '^3d\x1bJ^Ha^Yb^Yc', ['', ' b', '', '  c']],
  ['moves back and up', '^3;5H^2j^ka', ['', '  a']],
  ['a restore with nothing saved', 'ab^uc', ['abc']],
  ['music', 'a^MFT120O3L8CDE\x0eb^NMB C#. D-\x0ec^|cde♫d^MFT90CD\r\ne', ['abcd', 'e']],
  ['a deleted line, which is no music', `${GRID}^H^MBad`, ['Badh', 'ijkl', 'mnop']],
  ['control strings', 'a\x1b]0;t\x07b\x1bP0;1|x\x1b\\c\x1b_x\x1b\\d', ['abcd']],
  ['control strings that break off', 'a\x1bPlost^1mb\x1b_lost█', ['ab█']],
  ['scrolling sideways', `${GRID}^2 @^ A`, [' cd', ' gh', ' kl', ' op']],
  ['inserted and deleted columns', `${GRID}^2G^2'}^5G^'~`, ['a  bd', 'e  fh', 'i  jl', 'm  np']],
  ['lines outside the region', `${GRID}^2;3r^L^M^P`, ['abcd', 'efgh', 'ijkl', 'mnop']],
  ['origin mode', '^2;3r^?6h^Ha^9;2Hb', ['', 'a', ' b']],
  ['side margins', `${GRID}^?69h^2;3s^S^1;2H123`, ['a12d', 'e3kh', 'inol', 'm  p']],
  ['insert mode', 'ad^2G^4hbc^4lx', ['abcx']],
  ['a late wrap', `^=4h${'x'.repeat(20)}\r\ny`, ['x'.repeat(20), 'y']],
  ['saved modes', `^?7s^?7l^?7u${'x'.repeat(21)}`, ['x'.repeat(20), 'x']],
  ['a reset', `^2;3r^?7l^3g\x1bc\t${'x'.repeat(13)}`, [`        ${'x'.repeat(12)}`, 'x']],
  ['a filled rectangle', `${GRID}^219;2;2;3;3$x`, ['abcd', 'e██h', 'i██l', 'mnop']],
  ['an erased rectangle', `${GRID}^2;2;3;3$z`, ['abcd', 'e  h', 'i  l', 'mnop']],
  ['a copied rectangle', `${GRID}^1;1;2;2;1;2;2$v`, ['abcd', 'eabh', 'iefl', 'mnop']],
])('%s', async (_, ansi, rows) => expect((await drawn(ansi)).rows()).toEqual(rows));

test('music may be cut between two writes', async () => {
  expect((await drawn('a^NT120', 'CDE\x0eb^MFO3', 'C\x0ec')).rows()).toEqual(['abc']);
});

describe('colours', () => {
  test.each([
    ['^38:2::1:2:3mx', { fg: 0x010203, bg: 0 }],
    ['^38:2:1:2:3;44mx', { fg: 0x010203, bg: 4 }],
    ['^48:2:0:1:2:3;31mx', { fg: 1, bg: 0x010203 }],
    ['^38:5:200;48:5:17mx', { fg: 200, bg: 17 }],
    ['^31;4:3mx', { fg: 1, bg: 0 }],
    ['^31m^58:2::0:0:0m^58;5;1mx', { fg: 1, bg: 0 }],
    ['^1;1;2;3t^0;4;5;6tx', { fg: 0x010203, bg: 0x040506 }],
    ['^?32h^?35h^1;5;31;44mx', { fg: 1, bg: 4 }],
    ['^44m^L', { bg: 4 }],
    ['^44m^T', { bg: 4 }],
    ['x^1;1;1;1;32;41$r', { char: 'x', fg: 2, bg: 1 }],
    ['^32;41mx^1;1;1;1;1;7$t', { char: 'x', fg: 9, bg: 2 }],
  ])('%s', async (ansi, cell) => expect((await drawn(ansi)).cell(1, 1)).toMatchObject(cell));
});
