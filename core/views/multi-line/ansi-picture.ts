// Turns ANSI into cells. It is acted out on a screen of its own that no terminal is attached to, and only
// that screen's characters and colours are kept, so nothing in it can reach the caller.
import { AnsiParser, type AnsiToken } from '../../terminal/ansi-parser.ts';
import { Interpreter } from '../../terminal/interpreter.ts';
import {
  BLINK,
  COLOUR_MASK,
  colourParameters,
  DEFAULT_PAPER,
  ITALIC,
  Pen,
  UNDERLINE,
} from '../../terminal/pen.ts';
import { createProfile } from '../../terminal/profile.ts';
import { CELL_WORDS, type Row, SPACE } from '../../terminal/row.ts';
import { Screen } from '../../terminal/screen.ts';
import { LINE_FEED } from '../../text/wrap.ts';
import { appendCells, type Cell, LITERAL, LONGEST_TEXT, type Palette } from './cells.ts';

export const MOST_ANSI_ROWS = 5000;

export interface PictureFrame {
  /** Columns beyond this are left out. */
  readonly width: number;
  /** The width of the terminal that the ANSI was made for. */
  readonly wrapWidth: number;
  readonly pen: Pen;
}

// Colours, cursor moves and erasing within a row. Whatever moves many rows would be costly on so tall a screen.
const DRAWING_SEQUENCES = new Set([...'mtABCDEFGHfsuKX', '?h', '?l']);
const DRAWING_CONTROLS = new Set(['\r', '\n', '\b', '\t', '\x1b7', '\x1b8']);
const CARRIAGE_RETURN: AnsiToken = { kind: 'control', source: '\r' };
const SGR_OF_MODE = [
  [ITALIC, 3],
  [UNDERLINE, 4],
  [BLINK, 5],
] as const;

const isClear = (token: AnsiToken): boolean =>
  token.kind === 'sequence' && token.name === 'J' && token.params[0] === 2;

/** Its last row is spare, and takes whatever goes too far. */
class Canvas extends Screen {
  override scroll(): void {}
}

function draw(ansi: string, { width, wrapWidth, pen }: PictureFrame): readonly Row[] {
  const screen = new Canvas(createProfile('utf8'), width, MOST_ANSI_ROWS + 1);
  screen.pen = pen;
  const interpreter = new Interpreter(screen, { width: wrapWidth, wrapsAtOnce: true, clearHomes: true });
  // A SAUCE record follows the end-of-file mark.
  const tokens = new AnsiParser().parse(ansi.slice(0, LONGEST_TEXT).split('\x1a', 1)[0] ?? '');
  const lastClear = tokens.findLastIndex(isClear);
  for (const [index, token] of tokens.entries()) {
    if (token.kind === 'sequence') {
      // Of what a clear wipes out, only the colours and modes live on.
      const counts = index > lastClear ? DRAWING_SEQUENCES.has(token.name) : /^(m|\?[hl])$/.test(token.name);
      if (counts && (token.name !== 't' || token.params.length === 4)) interpreter.apply(token);
    } else if (index > lastClear && (token.kind === 'text' || DRAWING_CONTROLS.has(token.source))) {
      if (token.source === '\n') interpreter.apply(CARRIAGE_RETURN);
      interpreter.apply(token);
    }
  }
  return screen.snapshot().rows.slice(0, MOST_ANSI_ROWS);
}

function penOfCell(ink: number, paper: number): Pen {
  const colours = `${colourParameters(ink & COLOUR_MASK, 30)};${colourParameters(paper, 40)}`;
  const modes = SGR_OF_MODE.filter(([bit]) => ink & bit).map(([, sgr]) => sgr);
  return Pen.DEFAULT.withSgr([...modes, ...colours.split(';').map(Number)]);
}

/** Up to the last cell that shows anything. */
export function usedColumns(row: Row): number {
  let end = row.width;
  while (end > 0 && row.glyphAt(end - 1) === SPACE && row.cells[end * CELL_WORDS - 1] === DEFAULT_PAPER)
    end--;
  return end;
}

export function cellsOfAnsi(ansi: string, frame: PictureFrame, palette: Palette): Cell[] {
  const rows = draw(ansi, frame);
  const cells: Cell[] = [];
  let [ink, paper, bits, breaks] = [-1, -1, 0, 0];
  // Rows that nothing was drawn on are all one object.
  let empty: Row | undefined;
  for (const row of rows) {
    const end = row === empty ? 0 : usedColumns(row);
    if (end === 0) empty = row;
    else for (; breaks > 0; breaks--) cells.push(LINE_FEED);
    for (let column = 0; column < end; column++) {
      const at = column * CELL_WORDS;
      if (row.cells[at + 1] !== ink || row.cells[at + 2] !== paper) {
        [ink, paper] = [row.cells[at + 1] as number, row.cells[at + 2] as number];
        bits = palette.bitsOf(penOfCell(ink, paper)) + LITERAL;
      }
      appendCells(cells, row.textAt(column), bits);
    }
    breaks++;
  }
  return cells;
}
