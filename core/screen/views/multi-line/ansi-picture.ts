// Turns ANSI into cells. It is acted out on a screen of its own that no terminal is attached to, and only
// that screen's characters and colours are kept, so nothing in it can reach the caller.
import { Pace, type Steps } from '../../../base/runtime/steps.ts';
import { piecesOf } from '../../../base/text/pieces.ts';
import { LINE_FEED } from '../../../base/text/wrap.ts';
import { AnsiParser, type AnsiToken } from '../../terminal/ansi-parser.ts';
import { Interpreter } from '../../terminal/interpreter.ts';
import { DEFAULT_PAPER, Pen } from '../../terminal/pen.ts';
import { createProfile } from '../../terminal/profile.ts';
import { CELL_WORDS, type Row, SPACE } from '../../terminal/row.ts';
import { Screen } from '../../terminal/screen.ts';
import { appendCells, type Cell, LITERAL, MAX_TEXT_LENGTH, type Palette } from './cells.ts';

export const MAX_ANSI_ROWS = 5000;
/** A few bytes can redraw a whole picture, so the work is limited too. It counts cells. */
export const MAX_WORK = 20_000_000;
const PC_SCREEN_HEIGHT = 25;
/** Touching a row costs about as much as this share of drawing all its cells. */
const ROW_COST = 1 / 4;

export interface PictureFrame {
  /** Columns beyond this are left out. */
  readonly width: number;
  /** The width of the terminal that the ANSI was made for. */
  readonly wrapWidth: number;
  readonly pen: Pen;
}

const CARRIAGE_RETURN: AnsiToken = { kind: 'control', source: '\r' };

/** As tall as the picture turns out to be. Its last row is spare, and takes whatever goes too far. */
class Canvas extends Screen {
  /** The lowest row that anything has been drawn on. */
  lowest = 0;
  work = 0;

  override get pageBottom(): number {
    return Math.max(PC_SCREEN_HEIGHT, this.lowest, this.row);
  }

  override editRow(row: number): Row | undefined {
    this.lowest = Math.min(Math.max(this.lowest, row), this.height);
    this.work += this.width;
    return super.editRow(row);
  }

  override shiftRows(first: number, last: number, count: number): void {
    if (count < 0) this.lowest = Math.max(this.lowest, last);
    this.work += last - first;
    super.shiftRows(first, last, count);
  }

  /** A background would fill thousands of rows. */
  override eraseRows(first: number, last: number): void {
    this.work += this.lowest;
    super.eraseRows(first, Math.min(last, this.lowest));
  }

  override clear(): void {
    this.eraseRows(1, this.height);
    [this.row, this.col, this.pen, this.lowest] = [1, 1, Pen.DEFAULT, 0];
  }

  override scroll(): void {}

  override send(): void {}
}

/** These work on every row at once, which on a taller page than any terminal's would keep other callers waiting. */
const WHOLE_PAGE_EDIT = /^( [@A]|'[}~]|\$[rtvxz]|Y)$/;
const TALLEST_EDITED_PAGE = 200;

/** A page break would wipe out text, and so would margins. */
function isLeftOut(token: AnsiToken, canvas: Canvas): boolean {
  if (token.kind !== 'sequence') return token.source === '\f';
  const { name, params } = token;
  if (name === 'r' || (name === 's' && params.length > 0)) return true;
  return canvas.pageBottom > TALLEST_EDITED_PAGE && WHOLE_PAGE_EDIT.test(name);
}

/**
 * An ANSI editor leaves the line end off a full row. Coloured lines that are each ended, and never overrun, were
 * written otherwise, and want no blank row after a full one.
 */
function reliesOnWrapping(ansi: string, width: number): boolean {
  const overrun = new RegExp(`^(?:(?:\\x1b\\[[\\d;:]*m)*[^\\r\\n\\x1b]){${width + 1}}`, 'm');
  return /\x1b\[[\d;]*[ACHbf]/.test(ansi) || overrun.test(ansi);
}

/** False if it had to stop before the end. */
function* draw(ansi: string, canvas: Canvas, width: number): Steps<boolean> {
  const interpreter = new Interpreter(canvas, {
    width,
    wrapsAtOnce: reliesOnWrapping(ansi, width),
    clearHomes: true,
  });
  const pace = new Pace();
  for (const token of new AnsiParser().tokensOf(ansi)) {
    if (isLeftOut(token, canvas)) continue;
    if (token.source === '\n') interpreter.apply(CARRIAGE_RETURN);
    for (const source of token.kind === 'text' ? piecesOf(token.source) : [token.source]) {
      const { work } = canvas;
      interpreter.apply(source === token.source ? token : { kind: 'text', source });
      if (canvas.work > MAX_WORK) return false;
      if (pace.isDueAfter(source.length + (canvas.work - work) * ROW_COST)) yield;
    }
  }
  return canvas.lowest <= MAX_ANSI_ROWS;
}

/** Up to the last cell that shows anything. */
export function usedColumns(row: Row): number {
  let end = row.width;
  while (end > 0 && row.glyphAt(end - 1) === SPACE && row.cells[end * CELL_WORDS - 1] === DEFAULT_PAPER)
    end--;
  return end;
}

/** Adds the picture to `cells`. False if its end was beyond the limits, and so left out. */
export function* appendAnsi(
  cells: Cell[],
  ansi: string,
  frame: PictureFrame,
  palette: Palette,
): Steps<boolean> {
  const width = Math.max(frame.width, frame.wrapWidth);
  const canvas = new Canvas(createProfile('utf8'), width, MAX_ANSI_ROWS + 1);
  canvas.pen = frame.pen;
  // A SAUCE record follows the end-of-file mark.
  const [picture = ''] = ansi.split('\x1a', 1);
  const isWhole = yield* draw(picture.slice(0, MAX_TEXT_LENGTH), canvas, frame.wrapWidth);
  const pace = new Pace();
  let [ink, paper, bits, breaks] = [-1, -1, 0, 0];
  for (let index = 1, last = Math.min(canvas.lowest, MAX_ANSI_ROWS); index <= last; index++) {
    const row = canvas.editRow(index) as Row;
    if (row.width > frame.width) row.erase(frame.width, row.width, DEFAULT_PAPER);
    const end = Math.min(usedColumns(row), frame.width);
    if (end > 0) for (; breaks > 0; breaks--) cells.push(LINE_FEED);
    for (let column = 0; column < end; column++) {
      const at = column * CELL_WORDS;
      if (row.cells[at + 1] !== ink || row.cells[at + 2] !== paper) {
        [ink, paper] = [row.cells[at + 1] as number, row.cells[at + 2] as number];
        bits = palette.bitsOf(Pen.ofCell(ink, paper)) + LITERAL;
      }
      appendCells(cells, row.textAt(column), bits);
    }
    breaks++;
    if (pace.isDueAfter(row.width)) yield;
  }
  return isWhole && picture.length <= MAX_TEXT_LENGTH;
}
