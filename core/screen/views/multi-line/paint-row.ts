import { PIPE_COLOURS } from '../../../base/text/markup.ts';
import { TAB } from '../../../base/text/wrap.ts';
import type { Pen } from '../../terminal/pen.ts';
import type { Screen } from '../../terminal/screen.ts';
import { characterOf, codePointOf, styleOf } from './cells.ts';
import type { PipeColours, WrappedText } from './wrapped-text.ts';

export interface RowFrame {
  readonly row: number;
  readonly col: number;
  readonly width: number;
  /** For text without colours of its own. */
  readonly pen: Pen;
  /** Colours that win over all others. */
  readonly highlightAt: ((offset: number) => Pen | undefined) | undefined;
}

function withPipeColours(pen: Pen, { ink, paper }: PipeColours): Pen {
  const sgr = [ink, paper].flatMap((code) => (code === undefined ? [] : (PIPE_COLOURS[code]?.sgr ?? [])));
  return sgr.length > 0 ? pen.withSgr(sgr) : pen;
}

/** Paints one row of a text, never outside the frame, and returns how many columns it took. */
export function paintRow(screen: Screen, text: WrappedText, index: number, frame: RowFrame): number {
  let [run, runStart, runPen, used] = ['', 0, frame.pen, 0];
  let [style, colours, ownPen] = [0, undefined as PipeColours | undefined, frame.pen];
  let isShowing = false;
  text.visitRow(index, (offset, column, columns, inForce) => {
    // A combining mark shares the fate of its character. With none, it would change the cell before the view.
    if (columns > 0) isShowing = column + columns <= frame.width;
    if (!isShowing) return;
    const cell = text.cellAt(offset);
    if (styleOf(cell) !== style || inForce !== colours) {
      [style, colours] = [styleOf(cell), inForce];
      ownPen = withPipeColours(text.palette.penOf(style) ?? frame.pen, colours);
    }
    const pen = frame.highlightAt?.(offset) ?? ownPen;
    if (pen !== runPen) {
      screen.paint(frame.row, frame.col + runStart, run, runPen);
      [run, runStart, runPen] = ['', column, pen];
    }
    run += codePointOf(cell) === TAB ? ' '.repeat(columns) : characterOf(cell);
    used = column + columns;
  });
  screen.paint(frame.row, frame.col + runStart, run, runPen);
  return used;
}
