import { charWidth } from '../../../base/text/width.ts';
import { isBlank, LINE_FEED, nextLineStart, type Wrappable, widthAt } from '../../../base/text/wrap.ts';
import { firstIndexWhere } from '../bisect.ts';
import { type Cell, characterOf, codePointOf, LITERAL, Palette, styleOf } from './cells.ts';
import { GapBuffer } from './gap-buffer.ts';

/** Pipe codes colour the text and stay in sight, colour it unseen, or are text like any other. */
export type PipeCodes = 'shown' | 'hidden' | 'ignored';

/** The pipe codes in force: the text's colour and the background's. */
export interface PipeColours {
  readonly ink?: number;
  readonly paper?: number;
}

export type RowVisitor = (offset: number, column: number, columns: number, colours: PipeColours) => void;

const [BAR, ZERO] = [0x7c, 0x30];
const [CODE_LENGTH, FIRST_PAPER_CODE, CODE_COUNT] = [3, 16, 32];
const NO_COLOURS: PipeColours = {};

/**
 * A text and the rows that it wraps to, both counted from 0. Rows are worked out only as far as they are
 * asked for, and an edit forgets those from its own on. So a key costs one screenful of wrapping, however
 * long the text or its paragraph.
 */
export class WrappedText implements Wrappable {
  readonly palette = new Palette();
  /** The first row that may have changed. Whoever paints the text resets it. */
  firstChangedRow = 0;
  readonly #buffer = new GapBuffer();
  #width = 1;
  #pipeCodes: PipeCodes = 'shown';
  // By row: where it starts, the first row of its paragraph, and the colours that it starts with.
  // The last entry is the first row not yet wrapped; it starts beyond the text once all are.
  readonly #starts = [0];
  readonly #heads = [0];
  readonly #colours = [NO_COLOURS];

  get length(): number {
    return this.#buffer.length;
  }

  /** Wraps the whole text. */
  get rowCount(): number {
    return this.rowOf(this.length) + 1;
  }

  setLook(width: number, pipeCodes: PipeCodes): void {
    if (width === this.#width && pipeCodes === this.#pipeCodes) return;
    [this.#width, this.#pipeCodes] = [width, pipeCodes];
    this.#forgetFrom(0);
  }

  cellAt(offset: number): Cell {
    return this.#buffer.at(offset);
  }

  codePointAt(offset: number): number {
    return codePointOf(this.#buffer.at(offset));
  }

  hiddenAt(offset: number): number {
    return this.#pipeCodes === 'hidden' && this.#pipeCodeAt(offset) !== undefined ? CODE_LENGTH : 0;
  }

  slice(from: number, to: number): Cell[] {
    return this.#buffer.slice(from, to);
  }

  replace(from: number, to: number, cells: readonly Cell[]): void {
    // The edit may finish a pipe code that began before it, or let a word move up.
    this.#forgetFrom(Math.max(0, this.rowOf(Math.max(0, from - CODE_LENGTH + 1)) - 2));
    this.#buffer.replace(from, to, cells);
  }

  /** The offset after one character with its combining marks. */
  after(offset: number): number {
    let next = Math.min(offset + 1, this.length);
    while (this.#combinesAt(next)) next++;
    return next;
  }

  before(offset: number): number {
    let previous = Math.max(0, offset - 1);
    while (this.#combinesAt(previous)) previous--;
    return previous;
  }

  /** `row`, or the nearest that the text has. */
  nearestRow(row: number): number {
    while (this.#starts.length <= row + 1 && this.#wrapNext());
    return Math.max(0, Math.min(row, this.#starts.length - 2));
  }

  rowOf(offset: number): number {
    const starts = this.#starts;
    while ((starts.at(-1) as number) <= offset && this.#wrapNext());
    return firstIndexWhere(starts.length - 2, (row) => (starts[row + 1] as number) > offset);
  }

  startOf(row: number): number {
    return this.#starts[this.nearestRow(row)] as number;
  }

  /** Where the next row starts: one beyond the text's length for the last. */
  limitOf(row: number): number {
    return this.#starts[this.nearestRow(row) + 1] as number;
  }

  /** The last place on a row for the caret. */
  endOf(row: number): number {
    const limit = this.limitOf(row);
    return this.#endsParagraph(limit) ? limit - 1 : Math.max(this.startOf(row), this.before(limit));
  }

  /** The first row of the paragraph that a row is in. */
  headOf(row: number): number {
    return this.#heads[this.nearestRow(row)] as number;
  }

  /** A row's cells, without the line feed or blank that ended it. */
  cellsOf(row: number): Cell[] {
    const limit = this.limitOf(row);
    const isEnded = this.#endsParagraph(limit) || isBlank(this.codePointAt(limit - 1));
    return this.slice(this.startOf(row), isEnded ? limit - 1 : limit);
  }

  textOf(row: number): string {
    return this.cellsOf(row).map(characterOf).join('');
  }

  columnOf(offset: number): number {
    let found = 0;
    this.visitRow(this.rowOf(offset), (at, column, columns) => {
      if (at < offset) found = column + columns;
    });
    return Math.min(found, this.#width);
  }

  /** The place for the caret on a row that is nearest to a column, and not beyond it. */
  offsetAt(row: number, column: number): number {
    let found = this.endOf(row);
    this.visitRow(row, (offset, start, columns) => {
      if (columns > 0 && start + columns > column) found = Math.min(found, offset);
    });
    return found;
  }

  /** Visits each character of a row that is not hidden. */
  visitRow(row: number, visit: RowVisitor): void {
    this.#scan(this.nearestRow(row), this.limitOf(row), visit);
  }

  /** Returns the colours in force at the end. */
  #scan(row: number, limit: number, visit?: RowVisitor): PipeColours {
    let colours = this.#colours[row] as PipeColours;
    let column = 0;
    for (let offset = this.#starts[row] as number; offset < Math.min(limit, this.length); offset++) {
      // An ANSI colour takes over from a pipe code.
      if (colours !== NO_COLOURS && styleOf(this.cellAt(offset)) !== styleOf(this.cellAt(offset - 1))) {
        colours = NO_COLOURS;
      }
      const code = this.#pipeCodeAt(offset);
      if (code !== undefined) colours = { ...colours, [code < FIRST_PAPER_CODE ? 'ink' : 'paper']: code };
      if (code !== undefined && this.#pipeCodes === 'hidden') offset += CODE_LENGTH - 1;
      else if (visit && this.codePointAt(offset) !== LINE_FEED) {
        const columns = widthAt(this.codePointAt(offset), column);
        visit(offset, column, columns, colours);
        column += columns;
      }
    }
    return colours;
  }

  #pipeCodeAt(offset: number): number | undefined {
    const cell = this.cellAt(offset);
    if (codePointOf(cell) !== BAR || cell & LITERAL || this.#pipeCodes === 'ignored') return undefined;
    // Digits that differ from the bar in colours, or are literal, come out far too large.
    const [tens, units] = [1, 2].map((step) => this.cellAt(offset + step) - (cell - BAR) - ZERO) as [
      number,
      number,
    ];
    const isCode = tens >= 0 && units >= 0 && units <= 9 && 10 * tens + units < CODE_COUNT;
    return isCode ? 10 * tens + units : undefined;
  }

  #combinesAt(offset: number): boolean {
    return (
      offset > 0 && charWidth(this.codePointAt(offset)) === 0 && this.codePointAt(offset - 1) !== LINE_FEED
    );
  }

  #endsParagraph(limit: number): boolean {
    return limit > this.length || this.codePointAt(limit - 1) === LINE_FEED;
  }

  /** False when every row is wrapped. */
  #wrapNext(): boolean {
    const row = this.#starts.length - 1;
    const start = this.#starts[row] as number;
    if (start > this.length) return false;
    const limit = nextLineStart(this, start, this.#width);
    const isLast = this.#endsParagraph(limit);
    this.#colours.push(isLast ? NO_COLOURS : this.#scan(row, limit));
    this.#heads.push(isLast ? row + 1 : (this.#heads[row] as number));
    this.#starts.push(limit);
    return true;
  }

  #forgetFrom(row: number): void {
    for (const byRow of [this.#starts, this.#heads, this.#colours]) byRow.length = row + 1;
    this.firstChangedRow = Math.min(this.firstChangedRow, row);
  }
}
