// Word wrap, one line at a time, so that a long text is wrapped only as far as someone looks.
import { charWidth } from './width.ts';

export interface Wrappable {
  readonly length: number;
  codePointAt(offset: number): number;
  /** How many characters from here on take no room, such as a colour code. */
  hiddenAt(offset: number): number;
}

export const [TAB, LINE_FEED, SPACE] = [0x09, 0x0a, 0x20];
export const TAB_WIDTH = 4;
/** Ends a line even when its characters take no room, so that no line is costly. */
const MAX_CHARACTERS_IN_LINE = 2048;

export const isBlank = (codePoint: number): boolean => codePoint === SPACE || codePoint === TAB;

/** The columns that a character takes when it stands at `column`, counted from 0. */
export function widthAt(codePoint: number, column: number): number {
  return codePoint === TAB ? TAB_WIDTH - (column % TAB_WIDTH) : charWidth(codePoint);
}

/**
 * Where the line after the one at `start` begins; `text.length + 1` when there is none. A line that is too
 * long ends after its last blank that fits. With none, the word is split, and one blank after it hangs.
 */
export function nextLineStart(text: Wrappable, start: number, width: number): number {
  let column = 0;
  let afterBlank: number | undefined;
  for (let offset = start; offset < text.length; ) {
    if (offset - start >= MAX_CHARACTERS_IN_LINE) return offset;
    const codePoint = text.codePointAt(offset);
    if (codePoint === LINE_FEED) return offset + 1;
    const hidden = text.hiddenAt(offset);
    const columns = hidden ? 0 : widthAt(codePoint, column);
    if (columns > 0 && column > 0 && column + columns > width) {
      return afterBlank ?? offset + (isBlank(codePoint) ? 1 : 0);
    }
    offset += hidden || 1;
    if (column > 0 && isBlank(codePoint)) afterBlank = offset;
    column += columns;
  }
  return text.length + 1;
}

/** The lines of plain text in `width` columns, each without the line feed or blank that ended it. */
export function wrapText(text: string, width: number): string[] {
  const characters = [...text];
  const source: Wrappable = {
    length: characters.length,
    codePointAt: (offset) => characters[offset]?.codePointAt(0) as number,
    hiddenAt: () => 0,
  };
  const lines: string[] = [];
  for (let start = 0; start <= characters.length; ) {
    const next = nextLineStart(source, start, width);
    const isEnded = /[\n\t ]/.test(characters[next - 1] ?? '');
    lines.push(characters.slice(start, isEnded ? next - 1 : next).join(''));
    start = next;
  }
  return lines;
}
