import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AnsiParser } from '../../../core/screen/terminal/ansi-parser.ts';
import { Interpreter } from '../../../core/screen/terminal/interpreter.ts';
import { Pen } from '../../../core/screen/terminal/pen.ts';
import { createProfile } from '../../../core/screen/terminal/profile.ts';
import { Screen } from '../../../core/screen/terminal/screen.ts';
import { ansiBit } from '../../fuzz/generators.ts';
import { Emulator } from '../../support/emulator.ts';

const [COLS, ROWS] = [20, 6];
const SEEDED = { seed: 7, numRuns: 150 };
const PROFILES = [
  ['utf8', 'xterm'],
  ['cp437', 'syncterm'],
];

function open(encoding, type) {
  const screen = new Screen(createProfile(encoding, type), COLS, ROWS);
  const emulator = new Emulator({ encoding, cols: COLS, rows: ROWS });
  const interpreter = new Interpreter(screen, { width: undefined, wrapsAtOnce: false, clearHomes: false });
  const parser = new AnsiParser();
  screen.clear();
  return {
    screen,
    emulator,
    write(text) {
      for (const token of parser.parse(text)) interpreter.apply(token);
    },
    async flush() {
      const bytes = screen.takeOutput();
      await emulator.write(bytes);
      return bytes?.toString('latin1') ?? '';
    },
  };
}

function visibleCells(emulator) {
  return Array.from({ length: ROWS * COLS }, (_, i) => {
    const { char, fg, bg } = emulator.cell(Math.floor(i / COLS) + 1, (i % COLS) + 1);
    return char === ' ' ? `_${bg}` : `${char}${fg}/${bg}`;
  }).join(' ');
}

const count = fc.integer({ min: 1, max: 25 });
// Each edit is preceded by a move, since terminals differ on edits at a wrap that is still pending.
const ansiPiece = fc.oneof(
  fc.stringMatching(/^[a-d ░█]{1,30}$/),
  fc.constantFrom('\r\n', '\r', '\x1b[0m', '\x1b[1m', '\x1b[22m', '\x1b[38;5;200m', '\x1b[92m'),
  fc.nat(7).map((colour) => `\x1b[3${colour}m`),
  fc
    .tuple(count, count, count, fc.constantFrom('A', 'B', 'C', 'D', 'X', 'P', '@', 'L', 'M', 'S', 'T'))
    .map(([row, col, n, final]) => `\x1b[0m\x1b[${row};${col}H\x1b[${n}${final}\r`),
  // Backgrounds stay off the last row: xterm fills a line that scrolls in with them, and a PC does not.
  fc
    .tuple(
      fc.nat(ROWS - 1),
      count,
      fc.nat(7),
      fc.constantFrom('ab c', '\x1b[K', '\x1b[1K', '\x1b[2K', '\x1b[J', '\x1b[1J', '\x1b[2J'),
    )
    .map(([row, col, colour, edit]) => `\x1b[${row};${col}H\x1b[4${colour}m${edit}\x1b[49m`),
);

describe.each(PROFILES)('on %s', (encoding, type) => {
  test('the caller sees what the same ANSI shows on xterm, however it is cut and flushed', async () => {
    const check = async (pieces, cut) => {
      const { emulator, write, flush } = open(encoding, type);
      const direct = new Emulator({ cols: COLS, rows: ROWS });
      const text = pieces.join('');
      await direct.write(Buffer.from(text));
      for (let at = 0; at < text.length; at += cut) {
        write(text.slice(at, at + cut));
        if (at % 3 === 0) await flush();
      }
      await flush();
      expect(visibleCells(emulator)).toBe(visibleCells(direct));
    };
    await fc.assert(
      fc.asyncProperty(fc.array(ansiPiece, { maxLength: 12 }), fc.integer({ min: 5, max: 60 }), check),
      SEEDED,
    );
  });

  test('only changed cells are sent', async () => {
    const { screen, emulator, flush } = open(encoding, type);
    screen.showCursor(false);
    screen.paint(2, 1, 'the quick fox', Pen.DEFAULT);
    await flush();
    screen.paint(2, 1, 'the quack fox', Pen.DEFAULT);
    expect(await flush()).toBe('\x1b[7Da');
    screen.paint(2, 1, 'the quack fox', Pen.DEFAULT);
    expect(await flush()).toBe('');
    expect(emulator.rows()).toEqual(['', 'the quack fox']);
  });

  test('a snapshot brings back what was drawn over', async () => {
    const { screen, emulator, write, flush } = open(encoding, type);
    write('under\r\n\x1b[44mneath');
    const snapshot = screen.snapshot();
    write('\x1b[0m\x1b[2J\x1b[Hpop-up');
    await flush();
    screen.restore(snapshot);
    await flush();
    expect(emulator.rows()).toEqual(['under', 'neath']);
    expect(emulator.cell(2, 1).bg).toBe(4);
  });

  test('lines that scroll off reach the scrollback', async () => {
    const { emulator, write, flush } = open(encoding, type);
    write([...'12345678'].join('\r\n'));
    await flush();
    expect([emulator.scrollback(), emulator.rows()]).toEqual([[...'12'], [...'345678']]);
  });

  test('wide and combining characters keep the columns straight', async () => {
    const { screen, emulator, flush } = open(encoding, type);
    screen.paint(1, 1, '日e\u0301x\u0323\u0301|', Pen.DEFAULT);
    screen.paint(2, 1, '日本|', Pen.DEFAULT);
    await flush();
    screen.paint(2, 2, 'ab', Pen.DEFAULT);
    await flush();
    expect(emulator.rows()).toEqual([encoding === 'utf8' ? '日éx\u0323\u0301|' : '? éx|', ' ab |']);
  });

  test('painted control characters never reach the terminal', async () => {
    const { screen, emulator, flush } = open(encoding, type);
    screen.paint(1, 1, 'a\x1b[2J\x9b\x07\r\nb', Pen.DEFAULT);
    await flush();
    expect(emulator.rows()).toEqual(['a[2Jb']);
  });
});

describe('the bottom right cell, which scrolls an ANSI-BBS terminal', () => {
  const fillCorner = (encoding, type) => {
    const { screen, flush } = open(encoding, type);
    screen.paint(ROWS, COLS - 1, 'yz', Pen.DEFAULT);
    return flush();
  };

  test('is written with wrapping off on SyncTERM', async () => {
    expect(await fillCorner('cp437', 'syncterm')).toContain('y\x1b[?7lz\x1b[?7h');
  });

  test('is left alone on others', async () => {
    expect(await fillCorner('cp437', 'ansi')).toMatch(/y[^z]*$/);
  });
});

test('a caller who never reads costs bounded memory, and is brought up to date at last', async () => {
  const { screen, emulator, write, flush } = open('utf8', 'xterm');
  for (let i = 0; i < 80; i++) screen.send(`\x1b_${'x'.repeat(100_000)}\x1b\\`);
  write('still here');
  expect((await flush()).length).toBeLessThan(4.5e6);
  expect(emulator.rows()).toEqual(['still here']);
});

test('the parser loses nothing and never throws, wherever its input is cut', () => {
  const check = (parts) => {
    const parser = new AnsiParser();
    const tokens = [...parts, '\x07\x07'].flatMap((part) => parser.parse(part));
    expect(tokens.map((token) => token.source).join('')).toBe(`${parts.join('')}\x07\x07`);
    for (const token of tokens.filter(({ kind }) => kind === 'text'))
      expect(token.source).not.toMatch(/\p{Cc}/u);
  };
  fc.assert(fc.property(fc.array(ansiBit, { maxLength: 30 }), check), { seed: 7, numRuns: 1000 });
});

test("callers who paint alike share rows, and none ever sees another's", async () => {
  const turn = fc.tuple(
    fc.nat(2),
    fc.integer({ min: 1, max: 2 }),
    fc.constantFrom('one', 'two', 'n\u0323\u0301o'),
    fc.constantFrom('paint', 'paint', 'flush', 'snapshot'),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(turn, { minLength: 20, maxLength: 60 }), async (turns) => {
      const callers = [0, 1, 2].map(() => ({ ...open('utf8', 'xterm'), wanted: ['', ''] }));
      const snapshots = [];
      const texts = ({ rows }) => rows.slice(0, 2).map((row) => row.text.normalize('NFD'));
      for (const [who, row, text, then] of turns) {
        const { screen, wanted, flush } = callers[who];
        screen.paint(row, 1, `${text} `, Pen.DEFAULT);
        wanted[row - 1] = text;
        if (then === 'flush') await flush();
        if (then === 'snapshot') snapshots.push([screen.snapshot(), [...wanted]]);
      }
      for (const [snapshot, wanted] of snapshots) expect(texts(snapshot)).toEqual(wanted);
      for (const { emulator, wanted, flush } of callers) {
        await flush();
        expect(emulator.text().normalize('NFD').trim()).toBe(wanted.join('\n').trim());
      }
    }),
    { ...SEEDED, numRuns: 25 },
  );
  const [first, second] = [0, 1].map(() => open('utf8', 'xterm').screen);
  for (const screen of [first, second]) screen.paint(1, 1, 'same', Pen.DEFAULT);
  expect(first.snapshot().rows[0]).toBe(second.snapshot().rows[0]);
});
