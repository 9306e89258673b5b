import type { Steps } from '../../base/runtime/steps.ts';
import { charWidth } from '../../base/text/width.ts';
import { encodingOfFont } from './fonts.ts';
import { DEFAULT_PAPER, Pen } from './pen.ts';
import type { Profile } from './profile.ts';
import { Renderer, type TerminalState } from './renderer.ts';
import { blankRow, type Row, WIDE } from './row.ts';
import { draftOf, finish } from './row-store.ts';

/** A screen's contents at one moment. It shares its rows, so it costs almost nothing. */
export interface Snapshot {
  readonly rows: readonly Row[];
  readonly row: number;
  readonly col: number;
  readonly pen: Pen;
  readonly isCursorVisible: boolean;
}

/** Something drawn on a blank screen, with the output that draws it. */
export interface Recording extends Snapshot {
  readonly output: string;
  readonly shown: readonly Row[];
  readonly state: Readonly<TerminalState>;
  readonly scrolled: number;
  readonly font: number | undefined;
}

/** When more than this waits for a caller who is not reading, it is replaced by one repaint. */
const MAX_UNSENT_CHARACTERS = 4 << 20;

/**
 * What a caller sees. Everything is drawn here first, and `takeOutput` gives the bytes that bring the
 * terminal up to date. Rows and columns count from 1; whatever falls outside is left out.
 */
export class Screen {
  /** The cursor. Its column may lie beyond the edge, while art wider than the screen is drawn. */
  row = 1;
  col = 1;
  /** The colours for text written at the cursor. */
  pen: Pen = Pen.DEFAULT;
  /** How many lines have scrolled off the top, and how often the screen was cleared. They only grow. */
  scrolled = 0;
  clears = 0;
  #profile: Profile;
  #width: number;
  #rows: Row[];
  #renderer: Renderer;
  #isCursorVisible = true;
  #isCursorShown = true;
  #font: number | undefined;
  #followsFont = false;
  #isUntouched = false;
  readonly #onChange: () => void;

  /** `onChange` is called whenever there may be new output. */
  constructor(profile: Profile, width: number, height: number, onChange: () => void = () => {}) {
    this.#profile = profile;
    this.#width = width;
    this.#rows = new Array<Row>(height).fill(blankRow(width));
    this.#renderer = new Renderer(profile, width, height);
    this.#onChange = onChange;
  }

  get profile(): Profile {
    return this.#profile;
  }

  get width(): number {
    return this.#width;
  }

  get height(): number {
    return this.#rows.length;
  }

  /** The last row that scrolling and edits to a whole column reach. */
  get pageBottom(): number {
    return this.height;
  }

  get font(): number | undefined {
    return this.#font;
  }

  /**
   * Whether characters are sent in the font's code page. When false they are sent in the terminal's, which
   * suits art that was read as CP437 only because nothing said what it is: its bytes arrive unchanged.
   */
  get followsFont(): boolean {
    return this.#followsFont;
  }

  set followsFont(followsFont: boolean) {
    if (followsFont === this.#followsFont || !this.#profile.isSyncTerm) return;
    this.#draw();
    this.#followsFont = followsFont;
    this.#chooseEncoding();
  }

  /** True from a clear until anything is drawn or the cursor or pen changes. */
  get isFresh(): boolean {
    return this.#isUntouched && this.row === 1 && this.col === 1 && this.pen === Pen.DEFAULT;
  }

  /** Draws text without moving the cursor, and returns the column after it. */
  paint(row: number, col: number, text: string, pen: Pen): number {
    const cells = text ? this.editRow(row) : undefined;
    let column = col - 1;
    for (let i = 0; i < text.length; i++) {
      const codePoint = text.codePointAt(i) as number;
      if (codePoint > 0xffff) i++;
      // The last line of defence: no control character gets into a cell, and so to the terminal.
      if (codePoint < 0x20 || (codePoint >= 0x7f && codePoint < 0xa0)) continue;
      const width = charWidth(codePoint);
      const target = width === 0 ? column - 1 : column;
      if (cells && target >= 0 && target < this.#width) {
        if (width === 0) cells.combine(target, String.fromCodePoint(codePoint));
        else cells.put(target, width === 2 ? codePoint | WIDE : codePoint, pen.ink, pen.paper);
      }
      column += width;
    }
    return column + 1;
  }

  /** A row to change in place. It must not be kept: after any other call it may be another caller's. */
  editRow(row: number): Row | undefined {
    let cells = this.#rows[row - 1];
    if (cells?.isFrozen) {
      cells = draftOf(cells);
      this.#rows[row - 1] = cells;
    }
    this.#changed();
    return cells;
  }

  /** Blanks whole rows, from `first` to `last`. */
  eraseRows(first: number, last: number, paper: number = DEFAULT_PAPER): void {
    for (let row = Math.max(1, first); row <= Math.min(last, this.height); row++) {
      this.#rows[row - 1] = blankRow(this.#width);
      if (paper !== DEFAULT_PAPER) this.editRow(row)?.erase(0, this.#width, paper);
    }
    this.#changed();
  }

  /** Moves the rows from `first` to `last` up by `count`, or down when it is negative. */
  shiftRows(first: number, last: number, count: number): void {
    const band = this.#rows.slice(first - 1, last);
    const blank = blankRow(this.#width);
    for (let i = 0; i < band.length; i++) this.#rows[first - 1 + i] = band[i + count] ?? blank;
    this.#changed();
  }

  moveTo(row: number, col: number): void {
    this.row = Math.max(1, Math.min(row, this.height));
    this.col = Math.max(1, Math.min(col, this.#width));
    this.#onChange();
  }

  /** Goes to the start of the next line, scrolling at the bottom. */
  newLine(): void {
    if (this.row === this.height) this.scroll();
    this.moveTo(this.row + 1, 1);
  }

  scroll(): void {
    this.#draw();
    this.#renderer.scroll();
    this.shiftRows(1, this.height, 1);
    this.scrolled++;
    this.#limitUnsent();
  }

  /** Blanks the screen, homes the cursor and resets the pen. */
  clear(): void {
    if (!this.#isUntouched) this.#renderer.clear();
    this.eraseRows(1, this.height);
    [this.row, this.col, this.pen] = [1, 1, Pen.DEFAULT];
    this.#isUntouched = true;
    this.clears++;
    this.#limitUnsent();
  }

  showCursor(isVisible: boolean): void {
    this.#isCursorVisible = isVisible;
    this.#onChange();
  }

  /** Applies to text drawn from now on. Terminals without fonts are sent nothing. */
  setFont(font: number): void {
    if (font === this.#font || !this.#profile.isSyncTerm) return;
    this.#font = font;
    this.#draw();
    this.#renderer.output += `\x1b[0;${font} D`;
    this.#chooseEncoding();
    this.#onChange();
  }

  /** Sends something that leaves the cells alone, such as a bell or a query, at the cursor. */
  send(text: string): void {
    const renderer = this.#renderer;
    this.#draw();
    this.#placeCursor();
    renderer.setColours(this.pen.ink, this.pen.paper);
    renderer.output += Array.from(text, (char) =>
      char < '\x80' ? char : this.#profile.encoding.represent(char.codePointAt(0) as number),
    ).join('');
    renderer.forgetCursor();
    this.#changed();
    this.#limitUnsent();
  }

  snapshot(): Snapshot {
    this.#finishRows();
    const { row, col, pen } = this;
    return { rows: this.#rows.slice(), row, col, pen, isCursorVisible: this.#isCursorVisible };
  }

  /** Brings back a snapshot, cut or padded to today's size. */
  restore(snapshot: Snapshot): void {
    this.restoreRows(snapshot, 1, this.height);
    [this.row, this.col, this.pen] = [Math.min(snapshot.row, this.height), snapshot.col, snapshot.pen];
    this.#isCursorVisible = snapshot.isCursorVisible;
  }

  restoreRows({ rows }: Snapshot, first: number, last: number): void {
    for (let index = first - 1; index < Math.min(last, this.height); index++) {
      const cells = rows[index] ?? blankRow(this.#width);
      this.#rows[index] = cells.width === this.#width ? cells : cells.resized(this.#width);
    }
    this.#changed();
  }

  /** Runs `draw` on a fresh screen like this one, for `replay` on any screen of the same size and profile. */
  *record(draw: (screen: Screen) => Steps): Steps<Recording> {
    const scratch = new Screen(this.#profile, this.#width, this.height);
    scratch.clear();
    const renderer = scratch.#renderer;
    renderer.output = '';
    if (this.#followsFont) [scratch.#font, scratch.#followsFont] = [this.#font, true];
    scratch.#chooseEncoding();
    yield* draw(scratch);
    scratch.#draw();
    // The copy is one flat string, where the original is a chain of thousands.
    const output = Buffer.from(renderer.output, 'utf16le').toString('utf16le');
    const { shown, state } = renderer;
    return { ...scratch.snapshot(), output, shown, state, scrolled: scratch.scrolled, font: scratch.#font };
  }

  /** Only for a screen that `isFresh`. */
  replay(recording: Recording): void {
    this.#rows = recording.rows.slice();
    [this.row, this.col, this.pen] = [recording.row, recording.col, recording.pen];
    this.scrolled += recording.scrolled;
    this.#font = recording.font ?? this.#font;
    this.#chooseEncoding();
    this.#renderer.moveTo(0, 0);
    this.#renderer.output += recording.output;
    this.#renderer.shown = recording.shown.slice();
    this.#renderer.state = { ...recording.state };
    this.#changed();
  }

  /** Keeps the contents for a terminal of another size or kind. Output not yet taken is dropped. */
  adapt(profile: Profile, width: number, height: number): void {
    const contents = this.snapshot();
    const { isIce } = this.#renderer.state;
    this.#profile = profile;
    this.#width = width;
    this.#rows = new Array<Row>(height).fill(blankRow(width));
    this.#renderer = new Renderer(profile, width, height);
    this.#renderer.state.isIce = isIce;
    this.#chooseEncoding();
    this.#renderer.clear();
    if (this.#font !== undefined && profile.isSyncTerm) this.#renderer.output += `\x1b[0;${this.#font} D`;
    this.#isCursorShown = !contents.isCursorVisible;
    this.restore(contents);
  }

  /** Draws everything again from nothing, for a terminal whose contents are in doubt. */
  repaint(): void {
    this.adapt(this.#profile, this.#width, this.height);
  }

  /** The bytes that bring the terminal up to date, or undefined if it is. */
  takeOutput(): Buffer | undefined {
    const renderer = this.#renderer;
    this.#draw();
    if (this.#isCursorVisible) this.#placeCursor();
    let { output } = renderer;
    if (this.#isCursorVisible !== this.#isCursorShown) {
      output = this.#isCursorVisible ? `${output}\x1b[?25h` : `\x1b[?25l${output}`;
      this.#isCursorShown = this.#isCursorVisible;
    }
    renderer.output = '';
    return output ? Buffer.from(output, this.#profile.encoding.bufferEncoding) : undefined;
  }

  #chooseEncoding(): void {
    const font = this.#followsFont && this.#profile.isSyncTerm ? this.#font : undefined;
    this.#renderer.fontEncoding = font ? encodingOfFont(font) : undefined;
  }

  #finishRows(): void {
    const rows = this.#rows;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] as Row;
      if (!row.isFrozen) rows[index] = finish(row);
    }
  }

  #draw(): void {
    this.#finishRows();
    this.#renderer.draw(this.#rows);
  }

  #placeCursor(): void {
    this.#renderer.moveTo(this.row - 1, Math.min(this.col, this.#width) - 1);
  }

  #changed(): void {
    this.#isUntouched = false;
    this.#onChange();
  }

  #limitUnsent(): void {
    if (this.#renderer.output.length > MAX_UNSENT_CHARACTERS) this.repaint();
  }
}
