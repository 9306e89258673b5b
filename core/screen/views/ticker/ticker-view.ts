import { formatLine } from '../../../base/text/format.ts';
import { clip, type Styled } from '../../../base/text/styled.ts';
import { applyTextStyle, findTextStyle } from '../../../base/text/text-style.ts';
import { displayWidth, splitCharacters } from '../../../base/text/width.ts';
import type { MciEntry } from '../../art/mci.ts';
import type { Pen } from '../../terminal/pen.ts';
import { paintFill } from '../painting.ts';
import { Repeater } from '../repeater.ts';
import { DEFAULT_INPUT_WIDTH, toCount, View, type ViewHost } from '../view.ts';
import { type Effect, type Glyph, MOVING_EFFECTS, STYLE_EFFECTS } from './effects.ts';
import { MOTIONS, type MotionName } from './motions.ts';

/** In columns. */
export const MAX_TICKER_TEXT_LENGTH = 2000;
const DEFAULT_TICK_MS = 100;
const DEFAULT_HOLD_TICKS = 20;

interface Strip {
  /** Each at its column in the text. */
  readonly glyphs: readonly Glyph[];
  readonly length: number;
}

function stripOf(text: Styled, start: Pen): Strip {
  const glyphs: Glyph[] = [];
  let [column, pen] = [0, start];
  for (const piece of text) {
    if (typeof piece === 'string') {
      for (const character of splitCharacters(piece).filter(displayWidth)) {
        glyphs.push({ text: character, pen, column });
        column += displayWidth(character);
      }
    } else if ('sgr' in piece) pen = pen.withSgr(piece.sgr);
    else column += Math.max(0, piece.right);
  }
  return { glyphs, length: column };
}

/** TK: one line of text that moves by itself. */
export class TickerView extends View {
  #source = '';
  #content: Styled = [];
  #strip: Strip | undefined;
  #motion: MotionName = 'left';
  #effect: Effect | undefined;
  #holdTicks = DEFAULT_HOLD_TICKS;
  #tick = 0;
  readonly #repeater = new Repeater(this.host, DEFAULT_TICK_MS, () => {
    this.#tick++;
    this.redraw();
  });

  constructor(host: ViewHost, mci: MciEntry) {
    super(host, mci);
    this.setWidth(DEFAULT_INPUT_WIDTH);
  }

  /** Takes what a label does, and starts the motion again. */
  setText(text: unknown, redraw = true): void {
    this.#source = String(text ?? '');
    this.setStyledText(formatLine(text, this.host.lookUpCode), redraw);
  }

  setStyledText(content: Styled, redraw = true): void {
    this.#content = clip(content, MAX_TICKER_TEXT_LENGTH);
    this.#strip = undefined;
    this.#tick = 0;
    if (redraw) this.redraw();
  }

  getText(): string {
    return this.#source;
  }

  override setPropertyValue(name: string, value: unknown): void {
    const word = String(value);
    if (name === 'text') this.setText(value, false);
    else if (name === 'tickInterval') this.#repeater.setInterval(toCount(value) || DEFAULT_TICK_MS);
    else if (name === 'holdTicks') this.#holdTicks = toCount(value) || DEFAULT_HOLD_TICKS;
    else if (name === 'motion' || name === 'scrollDir') {
      if (Object.hasOwn(MOTIONS, word)) [this.#motion, this.#tick] = [word as MotionName, 0];
    } else if (name !== 'effect' && name !== 'textStyle') super.setPropertyValue(name, value);
    else if (Object.hasOwn(MOVING_EFFECTS, word)) this.#effect = MOVING_EFFECTS[word];
    else {
      this.textStyle = STYLE_EFFECTS.get(word) ?? findTextStyle(word) ?? this.textStyle;
      if (name === 'effect') this.#effect = undefined;
    }
    this.#strip = undefined;
  }

  override redraw(): void {
    const { screen } = this.host;
    const { row, col } = this.position;
    const { width } = this.dimens;
    if (width === 0) return;
    this.#strip ??= stripOf(applyTextStyle(this.#content, this.textStyle), this.pen);
    const { glyphs, length } = this.#strip;
    const { columnOf, repeatsEvery = Number.POSITIVE_INFINITY } = MOTIONS[this.#motion](this.#tick, {
      length,
      width,
      holdTicks: this.#holdTicks,
    });
    const placed: Glyph[] = [];
    for (const glyph of glyphs) {
      for (let column = columnOf(glyph.column); column >= 0 && column < width; column += repeatsEvery) {
        if (column + displayWidth(glyph.text) <= width) placed.push({ ...glyph, column });
      }
    }
    paintFill(screen, row, col, width, this.fill, this.pen);
    for (const { text, pen, column } of this.#effect?.(placed, this.#tick, this.focusPen) ?? placed) {
      screen.paint(row, col + column, text, pen);
    }
  }

  override start(): void {
    this.#repeater.start();
  }

  override stop(): void {
    this.#repeater.stop();
  }
}
