import { charWidth } from '../../../base/text/width.ts';
import { isBlank, LINE_FEED } from '../../../base/text/wrap.ts';
import { type Cell, codePointOf, MAX_TEXT_LENGTH } from './cells.ts';
import { WrappedText } from './wrapped-text.ts';

const separatesWords = (codePoint: number): boolean => isBlank(codePoint) || codePoint === LINE_FEED;

/** A text with a caret and a window on it. It knows of no screen and no keys. */
export class Editor {
  readonly text = new WrappedText();
  /** The first row in the window. */
  top = 0;
  isOvertyping = false;
  /** 0 for no limit but `MAX_TEXT_LENGTH`. */
  maxLength = 0;
  #caret = 0;
  /** The column to come back to after passing shorter rows. */
  #goalColumn: number | undefined;
  #clipboard: Cell[] = [];
  #isCutting = false;
  readonly #window: { readonly height: number };

  constructor(window: { readonly height: number }) {
    this.#window = window;
  }

  get caret(): number {
    return this.#caret;
  }

  get row(): number {
    return this.text.rowOf(this.#caret);
  }

  moveTo(offset: number): void {
    this.#caret = Math.max(0, Math.min(offset, this.text.length));
    this.#goalColumn = undefined;
    this.#isCutting = false;
    this.scrollToCaret();
  }

  /** Scrolls as little as brings the caret into the window. */
  scrollToCaret(): void {
    const { row } = this;
    this.top = Math.max(Math.min(this.top, row), row - this.#window.height + 1);
  }

  moveByRows(count: number): void {
    const { text } = this;
    const column = this.#goalColumn ?? text.columnOf(this.#caret);
    this.moveTo(text.offsetAt(this.row + count, column));
    this.#goalColumn = column;
  }

  /** Stops where the last row is at the bottom. The caret stays within the window. */
  scrollTo(top: number): void {
    const { height } = this.#window;
    const first = Math.max(0, this.text.nearestRow(Math.max(0, top) + height - 1) - height + 1);
    const { row } = this;
    const shift = Math.max(first, Math.min(row, first + height - 1)) - row;
    if (shift !== 0) this.moveByRows(shift);
    this.top = first;
  }

  turnPage(direction: 1 | -1): void {
    const rows = direction * this.#window.height;
    const top = this.top + rows;
    this.moveByRows(rows);
    this.scrollTo(top);
  }

  /** To the row's first word, and from there to its first column. */
  moveHome(): void {
    const [start, end] = [this.text.startOf(this.row), this.text.endOf(this.row)];
    let word = start;
    while (word < end && isBlank(this.text.codePointAt(word))) word++;
    this.moveTo(word === this.#caret || word === end ? start : word);
  }

  get previousWord(): number {
    let offset = this.#caret;
    while (offset > 0 && separatesWords(this.text.codePointAt(offset - 1))) offset--;
    while (offset > 0 && !separatesWords(this.text.codePointAt(offset - 1))) offset--;
    return offset;
  }

  get nextWord(): number {
    const { text } = this;
    let offset = this.#caret;
    if (text.codePointAt(offset) === LINE_FEED) return offset + 1;
    while (offset < text.length && !separatesWords(text.codePointAt(offset))) offset++;
    while (isBlank(text.codePointAt(offset))) offset++;
    return offset;
  }

  /** Puts cells in place of those from the caret to `end`. False, with nothing changed, if they do not fit. */
  insert(cells: readonly Cell[], end: number = this.#caret): boolean {
    const growth = cells.length - (end - this.#caret);
    const limit = Math.min(this.maxLength || MAX_TEXT_LENGTH, MAX_TEXT_LENGTH);
    if (growth > 0 && this.text.length + growth > limit) return false;
    this.text.replace(this.#caret, end, cells);
    this.moveTo(this.#caret + cells.length);
    return true;
  }

  /** Overtyping never takes a line break, and a combining mark takes nothing. */
  type(cell: Cell): boolean {
    const { text, caret } = this;
    const replaces =
      this.isOvertyping && text.codePointAt(caret) !== LINE_FEED && charWidth(codePointOf(cell)) > 0;
    return this.insert([cell], replaces ? text.after(caret) : caret);
  }

  /** Removes what lies between the caret and `offset`. */
  deleteTo(offset: number): void {
    this.#remove(Math.min(offset, this.#caret), Math.max(offset, this.#caret));
  }

  deleteRow(row: number = this.row): void {
    const { text } = this;
    const start = text.startOf(row);
    const isLast = text.limitOf(row) > text.length;
    if (isLast) this.#remove(text.codePointAt(start - 1) === LINE_FEED ? start - 1 : start, text.length);
    else {
      this.#removeRestOfRow(start);
      this.moveTo(text.startOf(row));
    }
  }

  /** Cuts made one after another are pasted together. */
  cutRow(): void {
    const earlier = this.#isCutting ? this.#clipboard : [];
    const cut = this.#removeRestOfRow(this.#isCutting ? this.#caret : this.text.startOf(this.row));
    if (cut.length === 0) return;
    for (const cell of cut) earlier.push(cell);
    this.#clipboard = earlier;
    this.#isCutting = true;
  }

  paste(): boolean {
    return this.insert(this.#clipboard);
  }

  #removeRestOfRow(from: number): Cell[] {
    const { text } = this;
    const limit = Math.min(text.limitOf(text.rowOf(from)), text.length);
    const cells = text.slice(from, limit);
    // What is left of a wrapped paragraph keeps its line break, or it would run into the next one.
    const isTail = from > 0 && text.codePointAt(from - 1) !== LINE_FEED;
    const keepsBreak = isTail && limit > from && text.codePointAt(limit - 1) === LINE_FEED;
    this.#remove(from, keepsBreak ? limit - 1 : limit);
    if (keepsBreak) this.moveTo(from + 1);
    return cells;
  }

  #remove(from: number, to: number): void {
    this.text.replace(from, to, []);
    this.moveTo(from);
  }
}
