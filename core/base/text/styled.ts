// Text whose codes are already parsed. Nothing reads its strings for codes again, which is what keeps
// a caller's text from being run.
import { displayWidth, fitWidth, printable, splitCharacters } from './width.ts';

/** A change of colour, as the parameters of an ANSI SGR sequence. */
export interface ColourChange {
  readonly sgr: readonly number[];
}

export interface CursorMove {
  readonly right: number;
  readonly down: number;
}

export type Piece = string | ColourChange | CursorMove;
export type Styled = readonly Piece[];
export type Justify = 'left' | 'center' | 'right';

/** Text to show exactly as it is. */
export class Verbatim {
  readonly text: string;
  readonly #original: string;

  constructor(text: string) {
    this.text = printable(text);
    this.#original = text;
  }

  /** With its line breaks, and any other control characters, for a view that has several lines. */
  get original(): string {
    return this.#original;
  }

  toString(): string {
    return this.text;
  }
}

/** Marks text that a caller wrote, so that a view or format string acts on no code inside it. */
export function verbatim(text: unknown): Verbatim {
  return text instanceof Verbatim ? text : new Verbatim(String(text ?? ''));
}

export function styledWidth(styled: Styled): number {
  let width = 0;
  for (const piece of styled) {
    if (typeof piece === 'string') width += displayWidth(piece);
    else if ('right' in piece) width += piece.right;
  }
  return width;
}

export function plainText(styled: Styled): string {
  return styled.filter((piece) => typeof piece === 'string').join('');
}

/** Cuts text to `columns`, ending in `overflow` when some is lost. Colour changes all stay. */
export function clip(styled: Styled, columns: number, overflow = ''): Styled {
  if (styledWidth(styled) <= columns) return styled;
  const mark = displayWidth(overflow) < columns ? overflow : '';
  let room = columns - displayWidth(mark);
  let isCut = false;
  return styled.map((piece) => {
    if (typeof piece !== 'string' && 'sgr' in piece) return piece;
    if (isCut) return '';
    const width = styledWidth([piece]);
    isCut = width > room;
    if (isCut) return (typeof piece === 'string' ? fitWidth(piece, room) : '') + mark;
    room -= width;
    return piece;
  });
}

/** Cuts text to its last `columns`. Colour changes all stay. */
export function clipStart(styled: Styled, columns: number): Styled {
  let excess = styledWidth(styled) - columns;
  return styled.map((piece) => {
    if (excess <= 0 || (typeof piece !== 'string' && 'sgr' in piece)) return piece;
    const characters: readonly Piece[] = typeof piece === 'string' ? splitCharacters(piece) : [piece];
    let dropped = 0;
    for (; excess > 0 && dropped < characters.length; dropped++) {
      excess -= styledWidth(characters.slice(dropped, dropped + 1));
    }
    return plainText(characters.slice(dropped));
  });
}

/** How many of `spare` columns go before the text. */
export function leadingColumns(spare: number, justify: Justify): number {
  if (spare <= 0 || justify === 'left') return 0;
  return justify === 'right' ? spare : Math.floor(spare / 2);
}

export function pad(styled: Styled, columns: number, justify: Justify, fill = ' '): Styled {
  const spare = columns - styledWidth(styled);
  if (spare <= 0) return styled;
  const before = leadingColumns(spare, justify);
  return [fill.repeat(before), ...styled, fill.repeat(spare - before)];
}

/** The same text for a terminal, with escape sequences for its codes. */
export function toAnsi(styled: Styled): string {
  const step = (count: number, forward: string, back: string): string =>
    count === 0 ? '' : `\x1b[${Math.abs(count)}${count > 0 ? forward : back}`;
  return styled
    .map((piece) => {
      if (typeof piece === 'string') return piece;
      if ('sgr' in piece) return `\x1b[${piece.sgr.join(';')}m`;
      return step(piece.down, 'B', 'A') + step(piece.right, 'C', 'D');
    })
    .join('');
}
