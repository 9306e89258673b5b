import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { parseArt } from '../../../core/screen/art/art.ts';
import { drawArt } from '../../../core/screen/art/drawing.ts';
import { createProfile } from '../../../core/screen/terminal/profile.ts';
import { Screen } from '../../../core/screen/terminal/screen.ts';
import { artBit } from '../../fuzz/generators.ts';
import { callBoard, formMenu, startBoard, stillMenu } from '../../support/board.ts';
import { eventually, TERMINALS } from '../../support/caller.ts';
import { withSauce } from '../../support/sauce.ts';

const show = async (art, options, config = {}) =>
  (await callBoard({ menus: { only: stillMenu('picture', { config }) }, art: { picture: art } }, options))
    .caller;

describe.each(TERMINALS)('on %s', (terminal) => {
  test('CP437 art shows, with its low glyphs and bare line feeds', async () => {
    const caller = await show('\x1b[1;33m╔═╗\n║\x03║\r\n╚░╝', { terminal });
    await caller.seesRows('╔═╗', '║♥║', '╚░╝');
    expect(caller.screen.cell(1, 1).fg).toBe(11);
  });

  test.each([
    [80, ['a'.repeat(80), 'b'.repeat(80), '', 'c']],
    [132, ['a'.repeat(80), 'b'.repeat(80), '', 'c']],
    [40, ['a'.repeat(40), 'b'.repeat(40), '', 'c']],
  ])('art wraps as its editor showed it, at %i columns', async (cols, rows) => {
    await (await show(`${'a'.repeat(80)}${'b'.repeat(80)}\r\nc`, { terminal, cols })).seesRows(...rows);
  });

  test("SAUCE gives the width, and its comments don't show", async () => {
    await (await show(withSauce('abcdefgh\r\nij', { width: 4, comments: 2 }), { terminal })).seesRows(
      'abcd',
      'efgh',
      'ij',
    );
  });

  test.each(['', '\ufeff'])('UTF-8 art shows under a PC name, with the mark %j', async (mark) => {
    await (await show(Buffer.from(`${mark}╔══╗ ░▒▓█\r\n`), { terminal })).seesRows('╔══╗ ░▒▓█');
  });

  test.each([
    ['Amiga Topaz 1', 'latin1', '¬° Ø', 42],
    ['IBM VGA50 866', 'cp866', 'Привет', 25],
  ])('the font %s says that art is in %s', async (font, encoding, text, number) => {
    const bytes = iconv.encode(text, encoding);
    const caller = await show(withSauce(Buffer.concat([bytes, Buffer.from('\nend')]), { font }), {
      terminal,
    });
    await caller.sees('end');
    if (terminal === 'xterm') return caller.seesRows(text, 'end');
    expect(caller.received).toContain(`\x1b[0;${number} D${bytes.toString('latin1')}`);
  });

  test('repeats are drawn, and music and queries are not', async () => {
    const caller = await show('-\x1b[9b|\x1b[MFT120CDE\x0e\x1b[?7$p\x1b]11;?\x1b\\%SW', { terminal });
    await caller.seesRows('----------|80');
    expect(caller.received).not.toMatch(/\$p|11;\?/);
  });

  test.each([true, false])('large art is drawn whole, with cls %s', async (cls) => {
    const lines = Array.from({ length: 3000 }, (_, i) => `\x1b[3${i % 8}mline ${i}`);
    const caller = await show(`${lines.join('\n')}\n%SW`, { terminal, rows: 5 }, { cls });
    await caller.seesRows('line 2996', 'line 2997', 'line 2998', 'line 2999', '80');
  });

  test('a damaged SAUCE record is not drawn', async () => {
    const damaged = withSauce('picture').filter((byte) => byte !== 0 && byte !== 0x1a);
    await (await show(Buffer.from(damaged), { terminal })).seesRows('picture');
  });

  test('iCE colours give bright backgrounds', async () => {
    const caller = await show(withSauce('\x1b[5;44mice', { ice: true }), { terminal });
    await caller.sees('ice');
    expect(caller.screen.cell(1, 1).bg).toBe(12);
    expect(caller.received).toContain(terminal === 'xterm' ? '104m' : '\x1b[?33h');
  });

  test('only SyncTERM is sent a font, and the menu overrides SAUCE', async () => {
    const art = withSauce('font', { font: 'Amiga Topaz 1+' });
    const [own, overridden] = [
      await show(art, { terminal }),
      await show(art, { terminal }, { font: 'pot_noodle' }),
    ];
    await Promise.all([own.sees('font'), overridden.sees('font')]);
    const fonts = [own, overridden].map((caller) => /\[0;(\d+) D/.exec(caller.received)?.[1]);
    expect(fonts).toEqual(terminal === 'syncterm' ? ['40', '37'] : [undefined, undefined]);
  });

  test('views follow art that scrolls, and art that just fills the screen does not scroll', async () => {
    const lines = (count) => Array.from({ length: count }, (_, i) => `line ${i + 1}`);
    const menus = {
      tall: formMenu('tall', { ET2: {} }, { handlers: [{ value: {}, action: '@menu:full' }] }),
      full: stillMenu('full'),
    };
    const art = { tall: `%TL1\n${lines(8).join('\n')}\nname: %ET2\nend`, full: `${lines(6).join('\n')}\n` };
    const { caller } = await callBoard({ menus, art }, { terminal, rows: 6 });
    await caller.press('Ada');
    await caller.seesRows(...lines(8).slice(4), 'name: Ada', 'end');
    await caller.press('{enter}');
    await caller.seesRows(...lines(6));
  });

  test('a .utf8ans file is preferred only by UTF-8 callers', async () => {
    const art = { 'both.ans': 'pc', 'both.utf8ans': Buffer.from('\ufeffunicode ✓') };
    const { caller } = await callBoard({ menus: { only: stillMenu('BOTH') }, art }, { terminal });
    await caller.seesRows(terminal === 'xterm' ? 'unicode ✓' : 'pc');
  });
});

test('a CP437 terminal without fonts gets look-alikes for Amiga art', async () => {
  const art = withSauce(Buffer.from('¬° Ø', 'latin1'), { font: 'Amiga Topaz 1' });
  await (await show(art, { terminal: 'ansi' })).seesRows('¬° O');
});

test("art that names no code page reaches SyncTERM unchanged in the menu's font", async () => {
  const caller = await show(
    Buffer.from('\xac\xab\xf8!', 'latin1'),
    { terminal: 'syncterm' },
    { font: 'topaz' },
  );
  await caller.sees('!');
  expect(caller.received).toContain('\xac\xab\xf8!');
});

test('a repeated code leaves no trace of its focus colours', async () => {
  const caller = await show('\x1b[32m%TL1\x1b[1;44m%TL1after');
  await caller.sees('after');
  expect([5, 9].map((col) => caller.screen.cell(1, col))).toMatchObject([{ bg: 0 }, { fg: 2, bg: 0 }]);
});

test('cursor codes move the cursor, and take no room themselves', async () => {
  await (await show('a%CF3b%CD2c%CB4d%CUe')).seesRows('a   b', '   e', '  d  c');
});

test('a clear in the art discards the codes before it', async () => {
  await (await show('%SW\x1b[2J\x1b[3;2H%SH')).seesRows('', '', ' 25');
});

test('numbered files are picked at random, and other names are not', async () => {
  const art = { 'pick.ans': 'A', 'PICK1.ANS': 'B', 'pick2b.asc': 'C', 'pickle.ans': 'X', 'pick3.gif': 'X' };
  const { board } = await startBoard({ menus: { only: stillMenu('pick') }, art });
  const request = { name: 'Pick', folders: board.setup.themes.get('').artFolders, prefersUnicode: false };
  const seen = new Set(Array.from({ length: 200 }, () => board.setup.art.find(request).tokens[0].source));
  expect([...seen].sort()).toEqual(['A', 'B', 'C']);
});

test('baudRate paces the art, and a key skips to its end', async () => {
  const menus = { only: stillMenu('slow', { config: { baudRate: 300 } }) };
  const { caller, clock } = await callBoard({ menus, art: { slow: 'x'.repeat(70) } });
  await eventually(() => expect(caller.received).toContain('\x1b[2J'));
  await clock.advance(1000);
  await caller.sees(/^x{30,31}$/);
  await caller.press('z');
  await eventually(async () => {
    await clock.advance(20);
    expect(caller.screen.text()).toBe('x'.repeat(70));
  });
  expect(clock.elapsed()).toBeLessThan(2000);
});

test('art past the size limit costs only its own screen', async () => {
  const { caller, errors } = await callBoard({
    menus: { only: stillMenu('huge') },
    art: { huge: Buffer.alloc(3 << 20, 'x') },
  });
  await caller.sees('not available');
  expect(errors()[0]).toMatch(/huge\.ans is larger than 2 MiB/);
});

test('any file can be drawn, and drawing it compiled or not gives the same cells', () => {
  const files = fc
    .array(fc.oneof(artBit, fc.uint8Array({ maxLength: 130 })))
    .map((parts) => Buffer.concat(parts.map((part) => Buffer.from(part))));
  const check = (file) => {
    const art = parseArt(file, 'cp437');
    const [compiled, direct] = [true, false].map((isFresh) => {
      const screen = new Screen(createProfile('cp437'), 60, 8);
      if (isFresh) screen.clear();
      return { ...drawArt(art, screen), cells: screen.snapshot().rows.map((row) => row.cells.join()) };
    });
    expect(compiled).toEqual(direct);
  };
  fc.assert(fc.property(files, check), { seed: 3, numRuns: 200 });
});
