import { groupThousands } from '../../base/text/quantities.ts';
import { printable } from '../../base/text/width.ts';

export interface Progress {
  /** `total` is 0 for a step that cannot be measured. */
  step(what: string, done: number, total: number): void;
  say(text: string): void;
}

interface Output {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

const REDRAW_MS = 100;
const NEW_LINE_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

/** On a terminal, one line that is redrawn. Anywhere else, a line now and then. It goes by real time. */
export function progressOn(output: Output): Progress {
  let shownAt = performance.now();
  return {
    step(what: string, done: number, total: number): void {
      if (performance.now() - shownAt < (output.isTTY ? REDRAW_MS : NEW_LINE_MS)) return;
      shownAt = performance.now();
      const share = `: ${groupThousands(done)} of ${groupThousands(total)} (${Math.floor((100 * done) / total)}%)`;
      const line = printable(`  ${what}${total > 0 ? share : ''}`);
      // The cursor goes back, so that an error message does not begin in the middle of the line.
      output.write(output.isTTY ? `${CLEAR_LINE}${line}\r` : `${line}\n`);
    },
    say: (text: string): void => void output.write(`${output.isTTY ? CLEAR_LINE : ''}${text}${text && '\n'}`),
  };
}
