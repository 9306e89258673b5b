import type { Callback } from '../../base/runtime/callbacks.ts';
import { AnsiParser } from '../../screen/terminal/ansi-parser.ts';
import { Interpreter } from '../../screen/terminal/interpreter.ts';
import { Pen, sgrOf } from '../../screen/terminal/pen.ts';
import { createProfile } from '../../screen/terminal/profile.ts';
import { CELL_WORDS, type Row } from '../../screen/terminal/row.ts';
import { Screen } from '../../screen/terminal/screen.ts';
import { usedColumns } from '../../screen/views/multi-line/ansi-picture.ts';

interface PrepOptions {
  readonly cols?: number;
  readonly termWidth?: number;
  /** Ends a line that fills every column too. */
  readonly forceLineTerm?: boolean;
  /** Leaves out the colours. */
  readonly asciiMode?: boolean;
  /** Pads every line to `cols`, unless false. */
  readonly fillLines?: boolean;
  readonly indent?: number;
}

const MAX_ROWS = 5000;
const MAX_COLUMNS = 1000;

function rowText(row: Row, { asciiMode, fillLines = true, forceLineTerm, indent = 0 }: PrepOptions): string {
  const end = fillLines ? row.width : usedColumns(row);
  const plain = Pen.DEFAULT.toSgr();
  let text = ' '.repeat(indent);
  let colours = plain;
  for (let column = 0; column < end; column++) {
    const wanted = asciiMode
      ? plain
      : sgrOf(row.cells[column * CELL_WORDS + 1] ?? 0, row.cells[column * CELL_WORDS + 2] ?? 0);
    text += (wanted === colours ? '' : wanted) + row.textAt(column);
    colours = wanted;
  }
  return text + (colours === plain ? '' : plain) + (end < row.width || forceLineTerm ? '\r\n' : '');
}

/** ansi_prep.js: flattens ANSI into plain lines with colours, with no cursor movement left in it. */
export function ansiPrep(input: string | undefined, options: PrepOptions, cb: Callback<string>): void {
  const width = Math.min(options.cols ?? options.termWidth ?? 80, MAX_COLUMNS);
  const screen = new Screen(createProfile('utf8'), width, MAX_ROWS);
  const interpreter = new Interpreter(screen, { width, wrapsAtOnce: false, clearHomes: true });
  for (const token of new AnsiParser().parse((input ?? '').replace(/\r?\n/g, '\r\n')))
    interpreter.apply(token);
  const { rows } = screen.snapshot();
  const used = rows.slice(0, rows.findLastIndex((row) => usedColumns(row) > 0) + 1);
  cb(null, used.map((row) => rowText(row, options)).join(''));
}
