// Acts out ANSI on a screen, as ECMA-48 §8.3 and the CTerm manual describe it.
import iconv from 'iconv-lite';
import { splitCharacters } from '../../base/text/width.ts';
import type { AnsiToken, ControlSequence } from './ansi-parser.ts';
import { type Area, copyArea, eraseArea, fillArea, recolourArea, slideArea, toggled } from './areas.ts';
import { Cursor, type Dialect } from './cursor.ts';
import { BLINK, DEFAULT_PAPER, type Pen } from './pen.ts';
import type { Screen } from './screen.ts';

export type { Dialect };

/** DEC's private modes, and CTerm's, by their numbers. */
const MODE = {
  origin: 6,
  wrap: 7,
  cursor: 25,
  noBright: 32,
  ice: 33,
  noBlink: 35,
  columnMargins: 69,
} as const;
/** With these, bold and blink choose among SyncTERM's fonts. */
const FONT_MODES: readonly number[] = [31, MODE.noBright, 34, MODE.noBlink];
const SAVED_MODES: readonly number[] = [...Object.values(MODE), 31, 34];
const INSERT_MODE = 4;
const LATE_WRAP_MODES: readonly number[] = [4, 5];
const [NOT_BOLD, NOT_BLINKING] = [22, 25];
/** Other modes, the status line and font blocks would make the terminal disagree with the grid. */
const NEVER_SENT = /[hl]$|^(\$[}~]|=\{|!p)$/;

/** The pen after a sequence that sets colours; undefined for any other. */
export function penAfter(pen: Pen, { name, params }: ControlSequence): Pen | undefined {
  if (name === 'm') return pen.withSgr(params);
  // PabloDraw's 24-bit colours: 0 for the background, 1 for the text.
  const isColour = name === 't' && params.length === 4 && (params[0] as number) <= 1;
  return isColour ? pen.withSgr([params[0] ? 38 : 48, 2, ...params.slice(1)]) : undefined;
}

export class Interpreter {
  readonly #screen: Screen;
  readonly #dialect: Dialect;
  #cursor: Cursor;
  #lastText = '';
  #recoloursStreams = false;
  readonly #modesOn = new Set<number>([MODE.wrap, MODE.cursor]);
  readonly #savedModes = new Map<number, boolean>();

  constructor(screen: Screen, dialect: Dialect) {
    this.#screen = screen;
    this.#dialect = dialect;
    this.#cursor = new Cursor(screen, dialect);
  }

  apply(token: AnsiToken): void {
    if (token.kind === 'text') {
      this.#lastText = token.source;
      this.#cursor.print(token.source);
    } else if (token.kind === 'sequence') this.#sequence(token);
    else if (token.kind === 'string') this.#screen.send(token.source);
    else if (token.kind !== 'unseen') this.#control(token.source);
  }

  /** Takes the wrap that is due, so that the cursor is where the next character will go. */
  settleCursor(): void {
    this.#cursor.settle();
  }

  moveBy(down: number, right: number): void {
    this.#cursor.moveBy(down, right);
  }

  #control(source: string): void {
    const cursor = this.#cursor;
    if (source === '\r') cursor.carriageReturn();
    else if (source === '\f' && this.#dialect.clearHomes) this.#eraseDisplay(2);
    else if (source === '\n' || source === '\f' || source === '\x1bD') cursor.lineFeed();
    else if (source === '\x1bE') cursor.newLine();
    else if (source === '\x1bM') cursor.reverseLineFeed();
    else if (source === '\b') cursor.moveBy(0, -1);
    else if (source === '\t') cursor.tab(1);
    else if (source === '\x07') this.#screen.send(source);
    else if (source === '\x1b7') cursor.save();
    else if (source === '\x1b8') cursor.restore();
    else if (source === '\x1bH') cursor.columnStops.set(cursor.col, true);
    else if (source === '\x1bJ') cursor.rowStops.set(this.#screen.row, true);
    else if (source === '\x1bc') this.#reset();
  }

  #reset(): void {
    for (const mode of [...this.#modesOn]) if (mode !== MODE.cursor) this.#setMode(mode, false);
    this.#modesOn.add(MODE.wrap);
    this.#cursor = new Cursor(this.#screen, this.#dialect);
    this.#recoloursStreams = false;
    this.#screen.clear();
  }

  #sequence(sequence: ControlSequence): void {
    const { name, params } = sequence;
    const pen = penAfter(this.#screen.pen, sequence);
    if (pen) return this.#takePen(pen);
    const [first = 0, second = 0] = params;
    const isDone =
      this.#configure(name, params) ||
      this.#moveCursor(name, first || 1, second || 1) ||
      this.#edit(name, first) ||
      this.#editRectangle(name, params);
    if (!isDone && !NEVER_SENT.test(name)) this.#screen.send(sequence.source);
  }

  /** SyncTERM knows what its font modes do to bold and blink. For other terminals it is done here. */
  #takePen(pen: Pen): void {
    const screen = this.#screen;
    screen.pen = pen;
    if (screen.profile.isSyncTerm) return;
    if (this.#modesOn.has(MODE.noBright)) screen.pen = screen.pen.withSgr([NOT_BOLD]);
    if (this.#modesOn.has(MODE.noBlink) && pen.ink & BLINK) screen.pen = screen.pen.withSgr([NOT_BLINKING]);
  }

  #moveCursor(name: string, count: number, second: number): boolean {
    const cursor = this.#cursor;
    if (name === 'A' || name === 'k') cursor.moveBy(-count, 0);
    else if (name === 'B' || name === 'e') cursor.moveBy(count, 0);
    else if (name === 'C' || name === 'a') cursor.moveBy(0, count);
    else if (name === 'D' || name === 'j') cursor.moveBy(0, -count);
    else if (name === 'E') cursor.moveTo(this.#screen.row + count, 1);
    else if (name === 'F') cursor.moveTo(this.#screen.row - count, 1);
    else if (name === 'G' || name === '`') cursor.place(undefined, count);
    else if (name === 'd') cursor.place(count, undefined);
    else if (name === 'H' || name === 'f') cursor.place(count, second);
    else if (name === 'I' || name === 'Z') cursor.tab(name === 'I' ? count : -count);
    else if (name === 'Y') cursor.tabDown(count);
    else if (name === 's') cursor.save();
    else if (name === 'u') cursor.restore();
    else return false;
    return true;
  }

  #edit(name: string, param: number): boolean {
    const [screen, cursor] = [this.#screen, this.#cursor];
    const count = param || 1;
    if (name === 'J') this.#eraseDisplay(param);
    else if (name === 'K') this.#eraseLine(param);
    else if (name === 'X') this.#eraseColumns(screen.col, Math.min(screen.col + count - 1, cursor.width));
    else if (name === 'b')
      cursor.print((splitCharacters(this.#lastText.slice(-8)).at(-1) ?? '').repeat(count));
    else if (name === '@') cursor.deleteCharacters(-count);
    else if (name === 'S' || name === 'T') cursor.scroll(cursor.region.top, name === 'S' ? count : -count);
    else if (name === ' @' || name === ' A') slideArea(screen, cursor.region, name === ' @' ? count : -count);
    else if (!/^([PLM]|'[}~])$/.test(name)) return false;
    else if (!cursor.isInRegion) return true;
    else if (name === 'P') cursor.deleteCharacters(count);
    else if (name === 'L' || name === 'M') cursor.scroll(screen.row, name === 'M' ? count : -count);
    else slideArea(screen, { ...cursor.region, left: cursor.col }, name === "'~" ? count : -count);
    return true;
  }

  #editRectangle(name: string, params: readonly number[]): boolean {
    const screen = this.#screen;
    const area = this.#rectangle(name === '$x' ? params.slice(1) : params);
    const attributes = params.length > 4 ? params.slice(4) : [0];
    if (name === '$z') eraseArea(screen, area);
    else if (name === '$x') fillArea(screen, area, characterOfByte(params[0] ?? 0));
    else if (name === '$r')
      recolourArea(screen, area, this.#recoloursStreams, (pen) => pen.withSgr(attributes));
    else if (name === '$t')
      recolourArea(screen, area, this.#recoloursStreams, (pen) => toggled(pen, attributes));
    else if (name === '$v') {
      const { top, left } = this.#rectangle(params.slice(5));
      copyArea(screen, area, top, left);
    } else return false;
    return true;
  }

  #rectangle([top = 0, left = 0, bottom = 0, right = 0]: readonly number[]): Area {
    const { frame, width } = this.#cursor;
    const { pageBottom } = this.#screen;
    return {
      top: frame.top + (top || 1) - 1,
      left: frame.left + (left || 1) - 1,
      bottom: Math.min(frame.top + (bottom || pageBottom) - 1, pageBottom),
      right: Math.min(frame.left + (right || width) - 1, width),
    };
  }

  #eraseColumns(left: number, right: number): void {
    const { row } = this.#screen;
    eraseArea(this.#screen, { top: row, bottom: row, left, right });
  }

  #eraseLine(extent: number): void {
    const { col, width } = this.#screen;
    this.#eraseColumns(extent === 0 ? col : 1, extent === 1 ? col : width);
  }

  #eraseDisplay(extent: number): void {
    const screen = this.#screen;
    const { row, col, pen, height } = screen;
    if (extent < 2) {
      this.#eraseLine(extent);
      screen.eraseRows(extent === 0 ? row + 1 : 1, extent === 0 ? height : row - 1, pen.paper);
    } else if (extent === 2) {
      screen.clear();
      screen.pen = pen;
      if (pen.paper !== DEFAULT_PAPER) screen.eraseRows(1, height, pen.paper);
      if (this.#dialect.clearHomes) this.#cursor.place(1, 1);
      else this.#cursor.moveTo(row, col);
    }
  }

  #configure(name: string, params: readonly number[]): boolean {
    const cursor = this.#cursor;
    const [first = 0, second = 0] = params;
    const modes = params.length > 0 ? params : SAVED_MODES;
    if (name === '?h' || name === '?l') for (const mode of params) this.#setMode(mode, name === '?h');
    else if (name === '?s') for (const mode of modes) this.#savedModes.set(mode, this.#modesOn.has(mode));
    else if (name === '?u') for (const mode of modes) this.#restoreMode(mode);
    else if ((name === 'h' || name === 'l') && params.includes(INSERT_MODE)) cursor.inserts = name === 'h';
    else if ((name === '=h' || name === '=l') && LATE_WRAP_MODES.includes(first))
      cursor.wrapsAtOnce = name === '=l' && this.#dialect.wrapsAtOnce;
    else if (name === ' D' && first === 0) this.#screen.setFont(second);
    else if (name === 'r') cursor.setRowMargins(first, second);
    else if (name === 's' && this.#modesOn.has(MODE.columnMargins)) cursor.setColumnMargins(first, second);
    else if (name === 'g') this.#clearTabStops(first);
    else if (name === ' d') cursor.columnStops.set(first, false);
    else if (name === '*x') this.#recoloursStreams = first === 1;
    else return false;
    return true;
  }

  #clearTabStops(which: number): void {
    const { columnStops, rowStops, col } = this.#cursor;
    if (which === 0) columnStops.set(col, false);
    if (which === 1) rowStops.set(this.#screen.row, false);
    if (which === 3 || which === 5) columnStops.clear();
    if (which === 4 || which === 5) rowStops.clear();
  }

  #restoreMode(mode: number): void {
    const wasOn = this.#savedModes.get(mode);
    if (wasOn !== undefined && wasOn !== this.#modesOn.has(mode)) this.#setMode(mode, wasOn);
  }

  #setMode(mode: number, isOn: boolean): void {
    const [screen, cursor] = [this.#screen, this.#cursor];
    if (!SAVED_MODES.includes(mode)) return;
    if (isOn) this.#modesOn.add(mode);
    else this.#modesOn.delete(mode);
    if (mode === MODE.wrap) cursor.wraps = isOn;
    else if (mode === MODE.cursor) screen.showCursor(isOn);
    else if (mode === MODE.ice) screen.pen = screen.pen.withIce(isOn);
    else if (mode === MODE.origin) {
      cursor.isInOriginMode = isOn;
      cursor.place(1, 1);
    } else if (FONT_MODES.includes(mode) && screen.profile.isSyncTerm)
      screen.send(`\x1b[?${mode}${isOn ? 'h' : 'l'}`);
  }
}

/** Empty for a control, which fills nothing. */
function characterOfByte(byte: number): string {
  return byte < 0x20 || byte === 0x7f || byte > 0xff ? '' : iconv.decode(Buffer.of(byte), 'cp437');
}
