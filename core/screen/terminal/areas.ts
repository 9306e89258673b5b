// Edits to a rectangle of a screen's cells, which ANSI's scrolling, inserting and deleting all come down to.
import { BLINK, COLOUR_MASK, DEFAULT_PAPER, Pen } from './pen.ts';
import { CELL_WORDS, RIGHT_HALF, type Row } from './row.ts';
import type { Screen } from './screen.ts';

/** Rows and columns count from 1, and every edge is inside. */
export interface Area {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

function eachRow(screen: Screen, { top, bottom }: Area, edit: (cells: Row, row: number) => void): void {
  for (let row = Math.max(1, top); row <= Math.min(bottom, screen.height); row++)
    edit(screen.editRow(row) as Row, row);
}

/** Erased cells take the pen's background. */
export function eraseArea(screen: Screen, area: Area): void {
  eachRow(screen, area, (cells) => cells.erase(area.left - 1, area.right, screen.pen.paper));
}

export function fillArea(screen: Screen, area: Area, character: string): void {
  const text = character.repeat(Math.max(0, area.right - area.left + 1));
  for (let row = area.top; row <= area.bottom; row++) screen.paint(row, area.left, text, screen.pen);
}

/** Puts a copy of `from` with its top left corner at `row` and `col`. */
export function copyArea(screen: Screen, from: Area, row: number, col: number): void {
  const originals: Row[] = [];
  eachRow(screen, from, (cells) => originals.push(cells.copy()));
  const count = Math.min(from.right, screen.width) - from.left + 1;
  originals.forEach((original, index) => {
    screen
      .editRow(row + index)
      ?.copyCells(original, from.left - 1, col - 1, Math.min(count, screen.width - col + 1));
  });
}

/** Moves what is in an area up, or down when `count` is negative. */
export function scrollArea(screen: Screen, area: Area, count: number): void {
  const { top, left, bottom, right } = area;
  const [up, down] = [Math.max(0, count), Math.max(0, -count)];
  const movesWholeRows = left === 1 && right >= screen.width;
  if (movesWholeRows) screen.shiftRows(top, bottom, count);
  else copyArea(screen, { ...area, top: top + up, bottom: bottom - down }, top + down, left);
  if (movesWholeRows && screen.pen.paper === DEFAULT_PAPER) return;
  const opened = up ? { top: Math.max(top, bottom - up + 1) } : { bottom: Math.min(bottom, top + down - 1) };
  eraseArea(screen, { ...area, ...opened });
}

/** Moves what is in an area left, or right when `count` is negative. */
export function slideArea(screen: Screen, area: Area, count: number): void {
  const { top, left, right } = area;
  const [back, on] = [Math.max(0, count), Math.max(0, -count)];
  copyArea(screen, { ...area, left: left + back, right: right - on }, top, left + on);
  const opened = back
    ? { left: Math.max(left, right - back + 1) }
    : { right: Math.min(right, left + on - 1) };
  eraseArea(screen, { ...area, ...opened });
}

/** Changes colours and leaves the characters. A stream runs from corner to corner as text does. */
export function recolourArea(screen: Screen, area: Area, isStream: boolean, change: (pen: Pen) => Pen): void {
  eachRow(screen, area, (cells, row) => {
    const first = isStream && row > area.top ? 1 : area.left;
    const last = isStream && row < area.bottom ? cells.width : Math.min(area.right, cells.width);
    for (let column = first - 1; column < last; column++) {
      const at = column * CELL_WORDS;
      const { ink, paper } = change(Pen.ofCell(cells.cells[at + 1] as number, cells.cells[at + 2] as number));
      const [glyph, marks] = [cells.glyphAt(column), cells.marks?.get(column)];
      if (glyph === RIGHT_HALF) continue;
      cells.put(column, glyph, ink, paper);
      if (marks) cells.combine(column, marks);
    }
  });
}

/** Turns bold, blink and inverse on where they are off, and off where they are on. 0 means all three. */
export function toggled(pen: Pen, attributes: readonly number[]): Pen {
  const names = (...codes: number[]): boolean =>
    attributes.some((code) => code === 0 || codes.includes(code));
  const isBold = (pen.ink & COLOUR_MASK) >> 3 === 1;
  return pen.withSgr([
    names(1, 22) === isBold ? 22 : 1,
    names(5, 25) === Boolean(pen.ink & BLINK) ? 25 : 5,
    names(7, 27) ? 7 : 27,
  ]);
}
