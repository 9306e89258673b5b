import type { Timer } from '../../../base/runtime/clock.ts';
import { fitWidth } from '../../../base/text/width.ts';
import type { LinePlace, QuestionOptions, SavedScreen, Ui, View } from '../../../engine/api.ts';

const NOTE_MS = 5000;
/** What ENiGMA½'s stock art leaves free at its marker. */
const USUAL_WIDTH = 44;

/** The line on which the console answers and asks. It is at a marker of the art, or else on the last row. */
export class NoteLine {
  readonly position: LinePlace;
  /** A question is on the line. */
  isAsking = false;
  readonly #ui: Ui;
  readonly #art: SavedScreen;
  readonly #hint: string;
  #timer: Timer | undefined;

  /** `hint` shows while there is nothing else to say. */
  constructor(ui: Ui, marker: View | undefined, hint: string) {
    const { screen } = ui;
    const { row, col } = marker?.position ?? { row: screen.height, col: 1 };
    const room = screen.width - col;
    const width = Math.max(0, marker ? Math.min(room, marker.dimens.width || USUAL_WIDTH) : room);
    this.position = { row, col, width };
    this.#ui = ui;
    this.#hint = hint;
    this.#art = screen.save();
    this.rest();
  }

  /** Brings back the art. Call it before another screen is drawn, too. */
  clear(): void {
    this.#timer?.cancel();
    this.#art.restoreLine(this.position);
  }

  rest(): void {
    this.#paint(this.#hint, '|07');
  }

  say(text: string): void {
    this.#paint(text, '|15');
    this.#timer = this.#ui.after(NOTE_MS, () => this.rest());
  }

  confirm(question: string): Promise<boolean> {
    return this.#put((options) => this.#ui.confirm(question, options));
  }

  ask(label: string): Promise<string | undefined> {
    const shown = fitWidth(label, this.position.width >> 1);
    return this.#put((options) => this.#ui.ask(shown, options));
  }

  async #put<Answer>(question: (options: QuestionOptions) => Promise<Answer>): Promise<Answer> {
    this.clear();
    this.isAsking = true;
    // A sysop who knows the keys types a command and its answer in one go.
    const answer = await question({ at: this.position, allowsTypeAhead: true });
    this.isAsking = false;
    this.rest();
    return answer;
  }

  #paint(text: string, colours: string): void {
    const { row, col, width } = this.position;
    this.clear();
    this.#ui.screen.paint(row, col, fitWidth(text, width), colours);
  }
}
