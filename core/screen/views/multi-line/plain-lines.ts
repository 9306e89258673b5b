// What a multi-line view would show of a text, as lines without colours.
import { Pace, type Steps } from '../../../base/runtime/steps.ts';
import { nextLineStart, type Wrappable } from '../../../base/text/wrap.ts';
import { Pen } from '../../terminal/pen.ts';
import { appendAnsi } from './ansi-picture.ts';
import { appendTexts, type Cell, characterOf, codePointOf, Palette } from './cells.ts';

/** A picture is drawn in `width` columns, and other text is wrapped to them. */
export function* plainLines(text: string, width: number, isPicture: boolean): Steps<string[]> {
  const cells: Cell[] = [];
  if (isPicture) yield* appendAnsi(cells, text, { width, wrapWidth: width, pen: Pen.DEFAULT }, new Palette());
  else yield* appendTexts(cells, [text], new Palette(), Pen.DEFAULT);

  const source: Wrappable = {
    length: cells.length,
    codePointAt: (offset) => codePointOf(cells[offset] ?? 0),
    hiddenAt: () => 0,
  };
  const pace = new Pace();
  const lines: string[] = [];
  for (let start = 0; start < cells.length; ) {
    const next = nextLineStart(source, start, width);
    lines.push(cells.slice(start, next).map(characterOf).join('').trimEnd());
    if (pace.isDueAfter(next - start)) yield;
    start = next;
  }
  return lines;
}
