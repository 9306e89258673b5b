// Markup is text written by a sysop or a mod: it may hold pipe codes and ANSI colours.
import { memoize } from '../runtime/memo.ts';
import { parseSgr } from './escapes.ts';
import { type ColourChange, type CursorMove, type Piece, type Styled, toAnsi, Verbatim } from './styled.ts';
import { printable } from './width.ts';

/** Gives the value of a predefined code such as `UN`: markup, verbatim text, or undefined for no such code. */
export type CodeLookup = (code: string) => string | Verbatim | undefined;

// Pipe colours count in DOS order, where blue and red swap places with ANSI's.
const ANSI_OF_DOS_COLOUR = [0, 4, 2, 6, 1, 5, 3, 7] as const;
const [BOLD, BLINK, NOT_BOLD, NOT_BLINKING] = [1, 5, 22, 25];

/** By the number of the pipe code. */
export const PIPE_COLOURS: readonly ColourChange[] = [
  [NOT_BOLD, 30],
  [BOLD, 30],
  [NOT_BLINKING, 40],
  [BLINK, 40],
].flatMap(([mode = 0, base = 0]) => ANSI_OF_DOS_COLOUR.map((colour) => ({ sgr: [mode, base + colour] })));

/** One step of each cursor code, such as `|CF5`. */
export const CURSOR_CODES: Readonly<Record<string, CursorMove>> = {
  CF: { right: 1, down: 0 },
  CB: { right: -1, down: 0 },
  CU: { right: 0, down: -1 },
  CD: { right: 0, down: 1 },
};
const CURSOR_CODE_OF_ANSI: Readonly<Record<string, string>> = { A: 'CU', B: 'CD', C: 'CF', D: 'CB' };

const CODE =
  /\|(?:(?<colour>\d\d)|(?<move>C[FBUD])(?<count>\d{0,2})|(?<name>[A-Z]{2})|\|)|\x1b\[(?<params>[0-?]*)[ -/]*(?<final>[@-~])/g;

export function cursorMove(code: string, count: number): CursorMove | undefined {
  const unit = CURSOR_CODES[code];
  return unit && { right: unit.right * count, down: unit.down * count };
}

function piecesOfCode(match: RegExpMatchArray, lookUp: CodeLookup | undefined): Styled {
  const { colour, move, count, name, params = '', final } = match.groups ?? {};
  if (colour) return [PIPE_COLOURS[Number(colour)] ?? match[0]];
  if (move) return [(lookUp && cursorMove(move, Number(count || 1))) ?? match[0]];
  if (name) {
    const value = lookUp?.(name);
    return value === undefined ? [match[0]] : styledValue(value);
  }
  if (!final) return ['|'];
  if (!/^[\d;:]*$/.test(params)) return [];
  if (final === 'm') {
    const sgr = parseSgr(params);
    return sgr.length > 0 ? [{ sgr }] : [];
  }
  const moved = cursorMove(CURSOR_CODE_OF_ANSI[final] ?? '', Math.min(99, Number.parseInt(params, 10) || 1));
  return moved && (lookUp || final === 'C') ? [moved] : [];
}

/** Text and colours are the same for everyone. Any other code is left as its match. */
function splitMarkup(markup: string): readonly (Piece | RegExpMatchArray)[] {
  const parts: (Piece | RegExpMatchArray)[] = [];
  let end = 0;
  for (const match of markup.matchAll(CODE)) {
    if (match.index > end) parts.push(printable(markup.slice(end, match.index)));
    parts.push(...(match.groups?.colour ? piecesOfCode(match, undefined) : [match]));
    end = match.index + match[0].length;
  }
  if (end < markup.length) parts.push(printable(markup.slice(end)));
  return parts;
}

const MAX_REMEMBERED_LENGTH = 160;
const splitShortMarkup = memoize(1000, splitMarkup);

/**
 * Parses one line. With `lookUp`, predefined and cursor codes work; without it only colours do, and other
 * pipe codes stay as written. Any other escape sequence or control character is dropped.
 */
export function parseMarkup(markup: string, lookUp?: CodeLookup): Styled {
  if (!markup.includes('|') && !markup.includes('\x1b')) return [printable(markup)];
  const pieces: Piece[] = [];
  for (const part of (markup.length > MAX_REMEMBERED_LENGTH ? splitMarkup : splitShortMarkup)(markup)) {
    if (Array.isArray(part)) pieces.push(...piecesOfCode(part, lookUp));
    else pieces.push(part);
  }
  return pieces;
}

/** Text that, read as markup, shows as it is: no bar in it starts a code. */
export const escapeBars = (text: string): string => text.replaceAll('|', '||');

/** Back to markup, for a place that takes only a string. It keeps its colours, and its bars stay bars. */
export const toMarkup = (styled: Styled): string => escapeBars(toAnsi(styled));

/** A value put into other text. It may colour itself, unless it is verbatim, but it never runs codes. */
export function styledValue(value: unknown): Styled {
  return value instanceof Verbatim ? [value.text] : parseMarkup(String(value ?? ''));
}
