import { format } from '../../base/text/format.ts';
import { clip } from '../../base/text/styled.ts';
import { displayWidth, printable, splitCharacters } from '../../base/text/width.ts';
import type { Key } from '../terminal/key-decoder.ts';
import { ERASING_KEYS, InputView, typedCharacter } from './input-view.ts';
import { paintField, paintStyled } from './painting.ts';
import { toCount } from './view.ts';

/** No field takes more, whatever its `maxLength` says. */
export const MAX_LINE_LENGTH = 4096;
// In UTF-16 units: a character with its combining marks.
const MAX_CHARACTER_LENGTH = 16;

/** ET: one line of typed text, which scrolls sideways when it outgrows the view. */
export class EditTextView extends InputView {
  #characters: string[] = [];
  #caret = 0;
  #firstShown = 0;
  #maxLength: number | undefined;
  #prefixFormat = '';
  #prefixValues: object = {};

  override setText(text: unknown, redraw = true): void {
    this.#characters = splitCharacters(printable(String(text ?? ''))).slice(
      0,
      this.#maxLength ?? MAX_LINE_LENGTH,
    );
    this.#caret = this.#characters.length;
    if (redraw) this.redraw();
  }

  /** Gives the fields of `prefixFormat` their values. */
  setPrefixValues(values: object): void {
    this.#prefixValues = values;
    this.redraw();
  }

  override getData(): string {
    return this.asValue(this.#characters.join(''));
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'maxLength') this.#maxLength = Math.min(toCount(value) || MAX_LINE_LENGTH, MAX_LINE_LENGTH);
    else if (name === 'prefixFormat') this.#prefixFormat = String(value);
    else super.setPropertyValue(name, value);
  }

  override redraw(): void {
    const { row } = this.position;
    const prefix = format(this.#prefixFormat, this.#prefixValues, this.host.lookUpCode);
    const col = paintStyled(
      this.host.screen,
      row,
      this.position.col,
      clip(prefix, Math.max(0, this.dimens.width - 1)),
      this.pen,
    );
    const width = this.dimens.width - (col - this.position.col);
    const mask = this.maskChar;
    const shown = mask
      ? this.#characters.map(() => mask)
      : splitCharacters(this.asShown(this.#characters.join('')));
    const caretOffset = this.hasFocus ? this.#scrollToCaret(shown, width) : 0;
    const text = this.hasFocus
      ? clip([shown.slice(this.#firstShown, this.#firstShown + width).join('')], width)
      : clip([shown.join('')], width, this.textOverflow);
    const pen = this.hasFocus ? this.focusPen : this.pen;
    const justify = this.hasFocus ? 'left' : this.justify;
    paintField(this.host.screen, text, { row, col, width, justify, pen, fill: this.fill, fillPen: this.pen });
    if (this.hasFocus) this.showCursorAt(row, col + caretOffset);
  }

  protected override handleKey(ch: string | undefined, key: Key | undefined): void {
    const characters = this.#characters;
    const typed = typedCharacter(ch, key);
    const name = key?.name;
    if (typed) this.#insert(typed);
    else if (name === 'left arrow') this.#caret = Math.max(0, this.#caret - 1);
    else if (name === 'right arrow') this.#caret = Math.min(characters.length, this.#caret + 1);
    else if (name === 'home') this.#caret = 0;
    else if (name === 'end') this.#caret = characters.length;
    else if (name === 'ctrl + y' || name === 'ctrl + u') this.setText('', false);
    else if (name === 'delete' && this.#caret < characters.length) characters.splice(this.#caret, 1);
    // Delete at the end erases backwards, for terminals whose Backspace key is taken for Delete.
    else if (ERASING_KEYS.includes(name ?? '') && this.#caret > 0) characters.splice(--this.#caret, 1);
    this.redraw();
  }

  #insert(typed: string): void {
    const previous = this.#characters[this.#caret - 1];
    if (displayWidth(typed) === 0) {
      if (previous && previous.length < MAX_CHARACTER_LENGTH)
        this.#characters[this.#caret - 1] = previous + typed;
    } else if (this.#characters.length < (this.#maxLength ?? Math.max(this.room, this.dimens.width))) {
      this.#characters.splice(this.#caret++, 0, typed);
    }
  }

  /** Returns the caret's column within the view. At the end of a full view it stands just outside. */
  #scrollToCaret(shown: readonly string[], width: number): number {
    const span = (from: number, to: number): number => displayWidth(shown.slice(from, to).join(''));
    let first = Math.max(Math.min(this.#firstShown, this.#caret), this.#caret - width);
    while (first < this.#caret && span(first, this.#caret + 1) > width) first++;
    while (first > 0 && shown.length - first < width && span(first - 1, shown.length) <= width) first--;
    this.#firstShown = first;
    return span(first, this.#caret);
  }
}
