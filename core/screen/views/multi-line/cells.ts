// A character of a multi-line text is one number:
//
//   bits 0-20   its code point
//   bit 21      LITERAL: it is never part of a pipe code
//   bits 22-    its colours, as an index into the text's Palette; 0 is the view's own
import { atOnce, Pace, type Steps } from '../../../base/runtime/steps.ts';
import { ESCAPE_CODE } from '../../../base/text/escapes.ts';
import { parseMarkup } from '../../../base/text/markup.ts';
import { piecesOf, splitLazily } from '../../../base/text/pieces.ts';
import { Verbatim } from '../../../base/text/styled.ts';
import { printable } from '../../../base/text/width.ts';
import { LINE_FEED, TAB } from '../../../base/text/wrap.ts';
import type { Pen } from '../../terminal/pen.ts';

export type Cell = number;

/** No multi-line view holds more characters, whatever its `maxLength` says. */
export const MAX_TEXT_LENGTH = 500_000;
export const LITERAL = 2 ** 21;
const STYLE_UNIT = 2 ** 22;
const MAX_PENS = 65_536;

export const codePointOf = (cell: Cell): number => cell & (LITERAL - 1);
export const styleOf = (cell: Cell): number => Math.floor(cell / STYLE_UNIT);
export const characterOf = (cell: Cell): string => String.fromCodePoint(codePointOf(cell));

/** The colours that one text uses. */
export class Palette {
  readonly #pens: (Pen | undefined)[] = [undefined];
  readonly #styles = new Map<string, number>();

  /** What to add to a code point to give it these colours. */
  bitsOf(pen: Pen): number {
    const key = `${pen.ink},${pen.paper}`;
    if (!this.#styles.has(key) && this.#pens.length < MAX_PENS)
      this.#styles.set(key, this.#pens.push(pen) - 1);
    return (this.#styles.get(key) ?? 0) * STYLE_UNIT;
  }

  penOf(style: number): Pen | undefined {
    return this.#pens[style];
  }
}

export function appendCells(cells: Cell[], text: string, bits: number): void {
  for (const char of text) cells.push((char.codePointAt(0) as number) + bits);
}

const SEPARATOR = new RegExp(`\\r\\n|[\\r\\n\\t]|${ESCAPE_CODE}`, 'g');
/** What a line end or a colour costs beyond its characters, counted in characters. */
const SEPARATOR_COST = 8;

/**
 * Adds texts to `cells`, one after the other. An ANSI colour lasts to the end of its line, unless the text is
 * verbatim; every other escape sequence and control is dropped. It stops soon after `MAX_TEXT_LENGTH`.
 */
export function* appendTexts(cells: Cell[], texts: Iterable<unknown>, palette: Palette, viewPen: Pen): Steps {
  const pace = new Pace();
  for (const text of texts) {
    const isVerbatim = text instanceof Verbatim;
    const plainBits = isVerbatim ? LITERAL : 0;
    let [pen, bits] = [viewPen, plainBits];
    for (const [part, separator] of splitLazily(isVerbatim ? text.original : String(text ?? ''), SEPARATOR)) {
      for (const piece of piecesOf(part)) {
        appendCells(cells, printable(piece), bits);
        if (cells.length > MAX_TEXT_LENGTH) return;
        if (pace.isDueAfter(piece.length)) yield;
      }
      if (separator === '\t') cells.push(TAB + bits);
      else if (/^[\r\n]/.test(separator)) {
        cells.push(LINE_FEED);
        [pen, bits] = [viewPen, plainBits];
      } else if (!isVerbatim && separator.startsWith('\x1b[')) {
        const [code] = parseMarkup(separator);
        if (typeof code === 'object' && 'right' in code) appendCells(cells, ' '.repeat(code.right), bits);
        else if (typeof code === 'object') {
          pen = pen.withSgr(code.sgr);
          bits = palette.bitsOf(pen);
        }
      }
      if (cells.length > MAX_TEXT_LENGTH) return;
      if (pace.isDueAfter(separator.length + SEPARATOR_COST)) yield;
    }
  }
}

export function cellsOfText(text: unknown, palette: Palette, viewPen: Pen): Cell[] {
  const cells: Cell[] = [];
  atOnce(appendTexts(cells, [text], palette, viewPen));
  return cells;
}

/** The characters, with an escape sequence wherever their colours change. */
export function ansiOfCells(cells: Iterable<Cell>, palette: Palette): string {
  const RESET = '\x1b[0m';
  let text = '';
  let style = 0;
  for (const cell of cells) {
    if (styleOf(cell) !== style) {
      style = styleOf(cell);
      text += palette.penOf(style)?.toSgr() ?? RESET;
    }
    text += characterOf(cell);
  }
  return style === 0 ? text : text + RESET;
}
