import { memoize } from '../../base/runtime/memo.ts';
import { parseMarkup } from '../../base/text/markup.ts';
import { type Justify, leadingColumns, plainText, type Styled, styledWidth } from '../../base/text/styled.ts';
import { displayWidth, splitCharacters, withoutLeadingMarks } from '../../base/text/width.ts';
import { Pen } from '../terminal/pen.ts';
import type { Screen } from '../terminal/screen.ts';

/** For what stands out on a screen that has no art. */
export const BRIGHT_PEN = Pen.DEFAULT.withSgr([1]);

function penAfter(styled: Styled, start: Pen): Pen {
  let pen = start;
  for (const piece of styled) if (typeof piece !== 'string' && 'sgr' in piece) pen = pen.withSgr(piece.sgr);
  return pen;
}

const penFromDefault = memoize(1000, (colours: string): Pen => penAfter(parseMarkup(colours), Pen.DEFAULT));

/** The pen that some pipe codes or ANSI colours select. */
export function penOf(colours: string, start?: Pen): Pen {
  return start ? penAfter(parseMarkup(colours), start) : penFromDefault(colours);
}

/** The keys of colours given as an object. Each holds an SGR parameter: `{ fg: 31, intensity: 1 }`. */
export const SGR_KEYS = ['intensity', 'underline', 'blink', 'negative', 'invisible', 'fg', 'bg'] as const;

/** The pen of a property such as `styleSGR1`. Codes change `start`; an object stands alone. */
export function penOfProperty(value: unknown, start: Pen): Pen {
  if (typeof value !== 'object' || value === null) return penOf(String(value), start);
  const params = SGR_KEYS.map((key) => Number((value as Record<string, unknown>)[key]));
  return Pen.DEFAULT.withSgr(params.filter((param) => param > 0));
}

/** A `fillChar`: its first character, with the colours before it. A number is a character's code. */
export function fillOf(value: unknown): Styled | undefined {
  const pieces = parseMarkup(typeof value === 'number' ? String.fromCharCode(value) : String(value));
  const [character = ''] = splitCharacters(plainText(pieces));
  if (displayWidth(character) === 0) return undefined;
  const before = pieces.slice(
    0,
    pieces.findIndex((piece) => typeof piece === 'string' && piece !== ''),
  );
  return [...before.filter((piece) => typeof piece !== 'string' && 'sgr' in piece), character];
}

/** `columns` of a fill. A wide character leaves an odd column blank. */
export function repeatFill(fill: Styled, columns: number): Styled {
  return fill.map((piece) => {
    if (typeof piece !== 'string') return piece;
    const width = displayWidth(piece);
    return piece.repeat(Math.floor(columns / width)) + ' '.repeat(columns % width);
  });
}

/** Paints text from a position, and returns the column after it. */
export function paintStyled(
  screen: Screen,
  startRow: number,
  startCol: number,
  text: Styled,
  start: Pen,
): number {
  let [row, col, pen] = [startRow, startCol, start];
  for (const piece of text) {
    if (typeof piece === 'string') {
      col = screen.paint(row, col, col === startCol ? withoutLeadingMarks(piece) : piece, pen);
    } else if ('sgr' in piece) pen = pen.withSgr(piece.sgr);
    else [row, col] = [row + piece.down, Math.max(1, col + piece.right)];
  }
  return col;
}

export interface Field {
  readonly row: number;
  readonly col: number;
  /** Shorter text is filled out to this. Longer text is not cut. */
  readonly width: number;
  readonly justify: Justify;
  readonly pen: Pen;
  /** One character, perhaps with colours of its own. */
  readonly fill: Styled;
  readonly fillPen: Pen;
}

export function paintFill(
  screen: Screen,
  row: number,
  col: number,
  count: number,
  fill: Styled,
  pen: Pen,
): void {
  if (count > 0) paintStyled(screen, row, col, repeatFill(fill, count), pen);
}

/** Paints one line of a view, and returns how many columns it took. */
export function paintField(screen: Screen, text: Styled, field: Field): number {
  const { row, col, width, fill, fillPen } = field;
  const before = field.justify === 'left' ? 0 : leadingColumns(width - styledWidth(text), field.justify);
  paintFill(screen, row, col, before, fill, fillPen);
  const end = paintStyled(screen, row, col + before, text, field.pen);
  paintFill(screen, row, end, col + width - end, fill, fillPen);
  return Math.max(width, end - col);
}
