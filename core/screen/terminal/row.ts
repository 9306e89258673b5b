// A cell is three 32-bit words:
//
//   glyph   code point in bits 0-20, WIDE in bit 21; 0 in the right half of a wide character
//   ink     text colour in bits 0-24, then BLINK, UNDERLINE, ITALIC (see pen.ts)
//   paper   background colour in bits 0-24
import { memoize } from '../../base/runtime/memo.ts';
import { BLINK, DEFAULT_INK, DEFAULT_PAPER, UNDERLINE } from './pen.ts';

export const CELL_WORDS = 3;
export const WIDE = 1 << 21;
export const RIGHT_HALF = 0;
export const SPACE = 0x20;
const MAX_MARKS = 4;

/**
 * One line of cells, counted from 0. Once frozen it never changes, so callers who look at the same art
 * share its rows, and a row that is still the same object needs no comparing.
 */
export class Row {
  readonly cells: Uint32Array;
  /** Combining marks by column, where a character has no precomposed form. */
  marks: Map<number, string> | undefined;
  isFrozen = false;

  constructor(cells: Uint32Array, marks?: Map<number, string>) {
    this.cells = cells;
    this.marks = marks;
  }

  get width(): number {
    return this.cells.length / CELL_WORDS;
  }

  copy(): Row {
    return new Row(this.cells.slice(), this.marks && new Map(this.marks));
  }

  resized(width: number): Row {
    const row = blankRow(width).copy();
    row.copyCells(this, 0, 0, Math.min(width, this.width));
    return row;
  }

  glyphAt(column: number): number {
    return this.cells[column * CELL_WORDS] ?? SPACE;
  }

  /** What the cell shows; empty for the right half of a wide character. */
  textAt(column: number): string {
    const glyph = this.glyphAt(column);
    return glyph === RIGHT_HALF ? '' : String.fromCodePoint(glyph & ~WIDE) + (this.marks?.get(column) ?? '');
  }

  /** What the row shows, without its blank end. */
  get text(): string {
    return Array.from({ length: this.width }, (_, column) => this.textAt(column))
      .join('')
      .trimEnd();
  }

  /** Puts one character. A wide one takes two cells, and shows as a space where the second is missing. */
  put(column: number, glyph: number, ink: number, paper: number): void {
    if (glyph & WIDE && column + 1 >= this.width) return this.put(column, SPACE, ink, paper);
    this.#vacate(column);
    if (glyph & WIDE) {
      this.#vacate(column + 1);
      this.#set(column + 1, RIGHT_HALF, ink, paper);
    }
    // A space hides its text colour, so all spaces get the same one and compare equal.
    const isInvisible = glyph === SPACE && !(ink & UNDERLINE);
    this.#set(
      column,
      glyph,
      isInvisible ? DEFAULT_INK | (paper === DEFAULT_PAPER ? 0 : ink & BLINK) : ink,
      paper,
    );
  }

  /** Adds a combining mark to the character that covers `column`. */
  combine(column: number, mark: string): void {
    const base = this.glyphAt(column) === RIGHT_HALF ? column - 1 : column;
    const [first = ' ', ...marks] = (this.textAt(base) + mark).normalize('NFC');
    if (marks.length > MAX_MARKS) return;
    this.cells[base * CELL_WORDS] = (first.codePointAt(0) as number) | (this.glyphAt(base) & WIDE);
    if (marks.length === 0) return;
    this.marks ??= new Map();
    this.marks.set(base, marks.join(''));
  }

  /** Blanks the columns from `start` up to but not including `end`. */
  erase(start: number, end: number, paper: number): void {
    for (let column = start; column < Math.min(end, this.width); column++) {
      this.put(column, SPACE, DEFAULT_INK, paper);
    }
  }

  copyCells(source: Row, from: number, to: number, count: number): void {
    for (let i = 0; i < count; i++) {
      const [glyph = SPACE, ink = 0, paper = 0] = source.cells.subarray((from + i) * CELL_WORDS);
      if (glyph === RIGHT_HALF && i > 0) continue;
      this.put(to + i, glyph === RIGHT_HALF ? SPACE : glyph, ink, paper);
      const marks = source.marks?.get(from + i);
      if (marks) this.combine(to + i, marks);
    }
  }

  #set(column: number, glyph: number, ink: number, paper: number): void {
    const at = column * CELL_WORDS;
    this.cells[at] = glyph;
    this.cells[at + 1] = ink;
    this.cells[at + 2] = paper;
    this.marks?.delete(column);
  }

  // Half of a wide character cannot stay behind.
  #vacate(column: number): void {
    const glyph = this.glyphAt(column);
    if (glyph !== RIGHT_HALF && !(glyph & WIDE)) return;
    const left = glyph === RIGHT_HALF ? column - 1 : column;
    const paper = this.cells[left * CELL_WORDS + 2] as number;
    this.#set(left, SPACE, DEFAULT_INK, paper);
    this.#set(left + 1, SPACE, DEFAULT_INK, paper);
  }
}

export const blankRow: (width: number) => Row = memoize(64, (width) => {
  const row = new Row(new Uint32Array(width * CELL_WORDS));
  for (let column = 0; column < width; column++) row.cells.set([SPACE, DEFAULT_INK], column * CELL_WORDS);
  row.isFrozen = true;
  return row;
});
