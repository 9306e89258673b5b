import type { Timer } from '../../../base/runtime/clock.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { fitWidth } from '../../../base/text/width.ts';
import type { Visit } from '../../../engine/menus/visit.ts';
import { LONGEST_TYPED_LINE, typedLine } from '../../../engine/session/typed-line.ts';
import { Pen } from '../../../screen/terminal/pen.ts';
import type { Row } from '../../../screen/terminal/row.ts';
import { EditTextView } from '../../../screen/views/edit-text-view.ts';
import { BRIGHT_PEN } from '../../../screen/views/painting.ts';
import type { View } from '../../../screen/views/view.ts';

const NOTE_MS = 5000;
/** What ENiGMA½'s stock art leaves free at its marker. */
const USUAL_WIDTH = 44;

/** The line on which the console answers and asks. It is at a marker of the art, or else on the last row. */
export class NoteLine {
  readonly position: { readonly row: number; readonly col: number };
  readonly #visit: Visit;
  readonly #width: number;
  readonly #art: Row | undefined;
  readonly #hint: string;
  #timer: Timer | undefined;

  /** `hint` shows while there is nothing else to say. */
  constructor(visit: Visit, marker: View | undefined, hint: string) {
    const { screen } = visit;
    this.#visit = visit;
    this.#hint = hint;
    this.position = marker?.position ?? { row: screen.height, col: 1 };
    const room = screen.width - this.position.col;
    this.#width = Math.max(0, marker ? Math.min(room, marker.dimens.width || USUAL_WIDTH) : room);
    this.#art = screen.snapshot().rows[this.position.row - 1];
    this.rest();
  }

  /** Brings back the art. Call it before another screen is drawn, too. */
  clear(): void {
    const { screen } = this.#visit;
    const start = this.position.col - 1;
    const count = Math.min(this.#width, screen.width - start);
    this.#timer?.cancel();
    if (this.#art) screen.editRow(this.position.row)?.copyCells(this.#art, start, start, count);
  }

  rest(): void {
    this.#paint(this.#hint, Pen.DEFAULT);
  }

  say(text: string): void {
    this.#paint(text, BRIGHT_PEN);
    this.#timer = this.#visit.after(NOTE_MS, () => this.rest());
  }

  /** Any key but Y is a no. */
  async confirm(question: string): Promise<boolean> {
    const keys = ' (y/N)';
    this.#paint(fitWidth(question, this.#width - keys.length) + keys, BRIGHT_PEN);
    const { ch } = await this.#visit.readKey();
    this.rest();
    return ch?.toLowerCase() === 'y';
  }

  /** One line of text; empty after Escape. */
  async ask(label: string): Promise<string> {
    const visit = this.#visit;
    const { row, col } = this.position;
    const field = new EditTextView(visit, {
      code: 'ET',
      id: 0,
      position: [row, col],
      args: [],
      SGR: BRIGHT_PEN.toSgr(),
    });
    this.clear();
    field.setPropertyValue('width', this.#width);
    field.setPropertyValue('maxLength', LONGEST_TYPED_LINE);
    field.setPropertyValue('prefixFormat', '|07{label}: ');
    field.setPrefixValues({ label: verbatim(fitWidth(label, this.#width >> 1)) });
    field.setFocus(true);
    let press = await visit.readKey();
    while (press.key?.name !== 'escape' && field.onKeyPress(press.ch, press.key) !== 'accept')
      press = await visit.readKey();
    visit.screen.showCursor(false);
    this.rest();
    return press.key?.name === 'escape' ? '' : typedLine(field.getData());
  }

  #paint(text: string, pen: Pen): void {
    this.clear();
    this.#visit.screen.paint(this.position.row, this.position.col, fitWidth(text, this.#width), pen);
  }
}
