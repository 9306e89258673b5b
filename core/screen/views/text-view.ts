import { formatLine } from '../../base/text/format.ts';
import { clip, plainText, type Styled } from '../../base/text/styled.ts';
import { applyTextStyle } from '../../base/text/text-style.ts';
import { splitCharacters } from '../../base/text/width.ts';
import { paintField, paintFill } from './painting.ts';
import { toCount, View } from './view.ts';

/** TL, and every predefined code: one line of text. */
export class TextView extends View {
  protected content: Styled = [];
  #source = '';
  #maxLength = Number.POSITIVE_INFINITY;
  #paintedWidth = 0;

  /** A string may hold pipe codes, ANSI colours and `{BN}` fields. Wrap a caller's text in `verbatim`. */
  setText(text: unknown, redraw = true): void {
    this.#source = String(text ?? '');
    this.setStyledText(formatLine(text, this.host.lookUpCode), redraw);
  }

  /** Shows text whose codes are already parsed. */
  setStyledText(content: Styled, redraw = true): void {
    this.content = content;
    if (redraw) this.redraw();
  }

  clearText(): void {
    this.setText('');
  }

  override getData(): unknown {
    return this.#source;
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'text') this.setText(value, false);
    else if (name === 'maxLength') this.#maxLength = toCount(value) || this.#maxLength;
    else super.setPropertyValue(name, value);
  }

  override redraw(): void {
    const { screen } = this.host;
    const { row, col } = this.position;
    const { width } = this.dimens;
    const text = clip(
      this.decorate(clip(this.content, this.#maxLength)),
      width || this.room,
      this.textOverflow,
    );
    const pen = this.hasFocus ? this.focusPen : this.pen;
    const { justify, fill } = this;
    const painted = paintField(screen, text, { row, col, width, justify, pen, fill, fillPen: this.pen });
    paintFill(screen, row, col + painted, this.#paintedWidth - painted, [' '], this.pen);
    this.#paintedWidth = painted;
  }

  protected decorate(content: Styled): Styled {
    if (this.maskChar) return [this.maskChar.repeat(splitCharacters(plainText(content)).length)];
    return applyTextStyle(content, this.hasFocus ? this.focusTextStyle : this.textStyle);
  }
}
