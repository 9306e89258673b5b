import { displayWidth, printable } from '../../base/text/width.ts';
import type { Key } from '../terminal/key-decoder.ts';
import type { Pen } from '../terminal/pen.ts';
import { ERASING_KEYS, InputView, typedCharacter } from './input-view.ts';
import { paintFill, penOfProperty } from './painting.ts';

/** What each place in a `maskPattern` takes. Any other character there stands for itself. */
export const MASK_PLACES: Readonly<Record<string, RegExp>> = {
  '#': /[0-9]/,
  A: /[a-zA-Z]/,
  '@': /[0-9a-zA-Z]/,
  '&': /./u,
};

/** ME: typed text that has to fit a pattern, such as `####/##/##`. */
export class MaskEditView extends InputView {
  #pattern: string[] = [];
  #places: RegExp[] = [];
  #typed: string[] = [];
  #givenText = '';
  #emptyPen: Pen | undefined;

  /** Takes the text with or without the pattern's own characters. */
  override setText(text: unknown, redraw = true): void {
    this.#givenText = printable(String(text ?? ''));
    this.#typed = [];
    const characters = [...this.#givenText];
    for (const place of this.#pattern) {
      if (!MASK_PLACES[place] && characters[0] === place) characters.shift();
      else if (MASK_PLACES[place]) while (characters.length > 0 && !this.#type(characters.shift() as string));
    }
    if (redraw) this.redraw();
  }

  /** With the pattern's own characters; empty when nothing is typed. */
  override getData(): string {
    const typed = [...this.asValue(this.#typed.join(''))];
    if (typed.length === 0) return '';
    return this.#pattern.map((place) => (MASK_PLACES[place] ? (typed.shift() ?? '') : place)).join('');
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'styleSGR3') this.#emptyPen = penOfProperty(value, this.pen);
    else if (name !== 'maskPattern') super.setPropertyValue(name, value);
    else {
      this.#pattern = [...printable(String(value))];
      this.#places = this.#pattern.flatMap((place) => MASK_PLACES[place] ?? []);
      this.setWidth(this.#pattern.length);
      this.setText(this.#givenText, false);
    }
  }

  override redraw(): void {
    const { screen } = this.host;
    const { row } = this.position;
    const pen = this.hasFocus ? this.focusPen : this.pen;
    const shown = [...this.asShown(this.#typed.join(''))];
    let { col } = this.position;
    let caret: number | undefined;
    for (const place of this.#pattern) {
      const char = MASK_PLACES[place] ? shown.shift() : place;
      if (char !== undefined) col = screen.paint(row, col, char, pen);
      else {
        caret ??= col;
        paintFill(screen, row, col++, 1, this.fill, this.#emptyPen ?? this.pen);
      }
    }
    if (this.hasFocus) this.showCursorAt(row, caret ?? col);
  }

  protected override handleKey(ch: string | undefined, key: Key | undefined): void {
    const typed = typedCharacter(ch, key);
    if (typed) this.#type(typed);
    else if (ERASING_KEYS.includes(key?.name ?? '')) this.#typed.pop();
    else if (key?.name === 'ctrl + y' || key?.name === 'ctrl + u') this.#typed = [];
    this.redraw();
  }

  #type(char: string): boolean {
    const fits = displayWidth(char) === 1 && this.#places[this.#typed.length]?.test(char) === true;
    if (fits) this.#typed.push(char);
    return fits;
  }
}
