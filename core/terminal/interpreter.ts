// Acts out ANSI on a screen, as ECMA-48 §8.3 and the CTerm manual describe it.
import { charWidth, fitWidth } from '../text/width.ts';
import type { AnsiToken, ControlSequence } from './ansi-parser.ts';
import { DEFAULT_PAPER, rgbColour } from './pen.ts';
import type { Screen } from './screen.ts';

/** The terminal that some text was written for, which need not be the one that shows it. */
export interface Dialect {
  /** Where lines wrap; undefined is the edge of the screen. */
  readonly width: number | undefined;
  /** ANSI-BBS wraps as soon as the last column is written. xterm waits for one more character. */
  readonly wrapsAtOnce: boolean;
  /** On ANSI-BBS a clear also homes the cursor, and a form feed clears. */
  readonly clearHomes: boolean;
}

const TAB_STOP = 8;

export class Interpreter {
  readonly #screen: Screen;
  readonly #dialect: Dialect;
  #wraps = true;
  #saved: readonly [row: number, col: number] = [1, 1];
  #region: readonly [top: number, bottom: number] | undefined;

  constructor(screen: Screen, dialect: Dialect) {
    this.#screen = screen;
    this.#dialect = dialect;
  }

  get #width(): number {
    return this.#dialect.width ?? this.#screen.width;
  }

  apply(token: AnsiToken): void {
    if (token.kind === 'text') this.#print(token.source);
    else if (token.kind === 'sequence') this.#sequence(token);
    else if (token.kind === 'string') this.#screen.send(token.source);
    else this.#control(token.source);
  }

  /** Takes the wrap that is due, so that the cursor is where the next character will go. */
  settleCursor(): void {
    if (this.#screen.col <= this.#width) return;
    if (this.#wraps) this.#lineFeed(1);
    else this.#screen.col = this.#width;
  }

  moveBy(down: number, right: number): void {
    this.#moveTo(this.#screen.row + down, Math.min(this.#screen.col, this.#width) + right);
  }

  #print(text: string): void {
    const screen = this.#screen;
    let rest = text;
    while (rest) {
      if (charWidth(rest.codePointAt(0) as number) > 0) this.settleCursor();
      let fitting = fitWidth(rest, this.#width - screen.col + 1);
      // A wide character that finds only one column starts the next line.
      if (!fitting && this.#wraps && screen.col > 1) this.#lineFeed(1);
      fitting ||= String.fromCodePoint(rest.codePointAt(0) as number);
      screen.col = screen.paint(screen.row, screen.col, fitting, screen.pen);
      rest = rest.slice(fitting.length);
      if (this.#dialect.wrapsAtOnce) this.settleCursor();
    }
  }

  #moveTo(row: number, col: number): void {
    this.#screen.moveTo(row, col);
    this.#screen.col = Math.max(1, Math.min(col, this.#width));
  }

  #lineFeed(col: number): void {
    const screen = this.#screen;
    const atMargin = screen.row === this.#region?.[1];
    if (atMargin) this.#shift(this.#region?.[0] ?? 1, 1);
    else if (screen.row === screen.height) screen.scroll();
    this.#moveTo(screen.row + (atMargin ? 0 : 1), col);
  }

  #shift(fromRow: number, count: number): void {
    this.#screen.shiftRows(fromRow, this.#region?.[1] ?? this.#screen.height, count);
  }

  #control(source: string): void {
    const screen = this.#screen;
    const { row } = screen;
    const col = Math.min(screen.col, this.#width);
    const top = this.#region?.[0] ?? 1;
    if (source === '\r') this.#moveTo(row, 1);
    else if (source === '\f' && this.#dialect.clearHomes) this.#eraseDisplay(2);
    else if (source === '\n' || source === '\f' || source === '\x1bD') this.#lineFeed(col);
    else if (source === '\x1bE') this.#lineFeed(1);
    else if (source === '\x1bM' && row === top) this.#shift(top, -1);
    else if (source === '\x1bM') this.#moveTo(row - 1, col);
    else if (source === '\b') this.#moveTo(row, col - 1);
    else if (source === '\t') this.#moveTo(row, Math.ceil(col / TAB_STOP) * TAB_STOP + 1);
    else if (source === '\x07') screen.send(source);
    else if (source === '\x1b7') this.#saved = [row, col];
    else if (source === '\x1b8') this.#moveTo(...this.#saved);
    else if (source === '\x1bc') screen.clear();
  }

  #sequence(sequence: ControlSequence): void {
    const screen = this.#screen;
    const { name, params } = sequence;
    const [first = 0, second = 0] = params;
    if (this.#moveCursor(name, first || 1, second || 1) || this.#edit(name, first)) return;
    if (name === 'm') screen.pen = screen.pen.withSgr(params);
    else if (name === '?h' || name === '?l') this.#setModes(params, name === '?h');
    else if (name === ' D' && first === 0) screen.setFont(second);
    else if (name === 't' && params.length === 4) {
      // PabloDraw's 24-bit colours: 0 for the background, 1 for the text.
      const colour = rgbColour(...params.slice(1));
      screen.pen = screen.pen.withSgr([
        first ? 38 : 48,
        2,
        (colour >> 16) & 255,
        (colour >> 8) & 255,
        colour & 255,
      ]);
    } else if (name === 'r') {
      const [top, bottom] = [first || 1, Math.min(second || screen.height, screen.height)];
      this.#region = top < bottom && (top > 1 || bottom < screen.height) ? [top, bottom] : undefined;
      this.#moveTo(1, 1);
    }
    // ANSI.SYS screen modes, insert mode and the like would make the terminal disagree with the grid.
    else if (!/[hl]$/.test(name)) screen.send(sequence.source);
  }

  #moveCursor(name: string, count: number, second: number): boolean {
    const { row } = this.#screen;
    const col = Math.min(this.#screen.col, this.#width);
    if (name === 'A') this.#moveTo(row - count, col);
    else if (name === 'B' || name === 'e') this.#moveTo(row + count, col);
    else if (name === 'C' || name === 'a') this.#moveTo(row, col + count);
    else if (name === 'D') this.#moveTo(row, col - count);
    else if (name === 'E') this.#moveTo(row + count, 1);
    else if (name === 'F') this.#moveTo(row - count, 1);
    else if (name === 'G' || name === '`') this.#moveTo(row, count);
    else if (name === 'd') this.#moveTo(count, col);
    else if (name === 'H' || name === 'f') this.#moveTo(count, second);
    else if (name === 's') this.#saved = [row, col];
    else if (name === 'u') this.#moveTo(...this.#saved);
    else return false;
    return true;
  }

  #edit(name: string, param: number): boolean {
    const screen = this.#screen;
    const count = param || 1;
    if (name === 'J') this.#eraseDisplay(param);
    else if (name === 'K') this.#eraseLine(param);
    else if (name === 'X')
      screen.editRow(screen.row)?.erase(screen.col - 1, screen.col - 1 + count, screen.pen.paper);
    else if (name === 'P' || name === '@') this.#slideCells(name === 'P' ? -count : count);
    else if (name === 'L' || name === 'M') this.#shift(screen.row, name === 'M' ? count : -count);
    else if (name === 'S' || name === 'T') this.#shift(this.#region?.[0] ?? 1, name === 'S' ? count : -count);
    else return false;
    return true;
  }

  #eraseLine(extent: number): void {
    const { row, col, width, pen } = this.#screen;
    this.#screen.editRow(row)?.erase(extent === 0 ? col - 1 : 0, extent === 1 ? col : width, pen.paper);
  }

  #eraseDisplay(extent: number): void {
    const screen = this.#screen;
    const { row, col, pen } = screen;
    if (extent < 2) {
      this.#eraseLine(extent);
      screen.eraseRows(extent === 0 ? row + 1 : 1, extent === 0 ? screen.height : row - 1, pen.paper);
    } else if (extent === 2) {
      screen.clear();
      screen.pen = pen;
      if (pen.paper !== DEFAULT_PAPER) screen.eraseRows(1, screen.height, pen.paper);
      if (!this.#dialect.clearHomes) this.#moveTo(row, col);
    }
  }

  #slideCells(right: number): void {
    const { row, col, width, pen } = this.#screen;
    const cells = this.#screen.editRow(row);
    if (!cells) return;
    const before = cells.copy();
    cells.erase(col - 1, width, pen.paper);
    const kept = width - (col - 1) - Math.abs(right);
    cells.copyCells(before, col - 1 + Math.max(0, -right), col - 1 + Math.max(0, right), kept);
  }

  #setModes(modes: readonly number[], isOn: boolean): void {
    const screen = this.#screen;
    for (const mode of modes) {
      if (mode === 7) this.#wraps = isOn;
      else if (mode === 25) screen.showCursor(isOn);
      else if (mode === 33) screen.pen = screen.pen.withIce(isOn);
      else if (mode === 35 && screen.profile.isSyncTerm) screen.send(`\x1b[?35${isOn ? 'h' : 'l'}`);
    }
  }
}
