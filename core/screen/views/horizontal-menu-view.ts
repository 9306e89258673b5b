import { styledWidth } from '../../base/text/styled.ts';
import type { MciEntry } from '../art/mci.ts';
import type { Key } from '../terminal/key-decoder.ts';
import { ListView } from './list-view.ts';
import { paintFill, paintStyled, repeatFill } from './painting.ts';
import type { ViewHost } from './view.ts';

/** HM: items side by side, each with `itemSpacing` columns on both sides. */
export class HorizontalMenuView extends ListView {
  #paintedWidth = 0;
  #first = 0;

  constructor(host: ViewHost, mci: MciEntry) {
    super(host, mci);
    this.itemSpacing = 1;
  }

  override redraw(): void {
    const { screen } = this.host;
    const { row } = this.position;
    const margin = this.itemSpacing;
    let { col } = this.position;
    this.#scrollToFocus();
    for (let index = this.#first; index < this.items.length && col <= screen.width; index++) {
      const { text, pen } = this.lookOf(index, index === this.focusedItemIndex);
      paintFill(screen, row, col, margin, this.fill, pen);
      // The closing margin takes the colours that the item ends with.
      paintStyled(screen, row, col + margin, [...text, ...repeatFill(this.fill, margin)], pen);
      col += styledWidth(text) + 2 * margin;
    }
    const painted = col - this.position.col;
    paintFill(screen, row, col, this.#paintedWidth - painted, [' '], this.pen);
    this.#paintedWidth = painted;
  }

  protected override handleKey(_ch: string | undefined, key: Key | undefined): void {
    if (key?.name === 'left arrow') this.focusPrevious();
    else if (key?.name === 'right arrow') this.focusNext();
  }

  /** Items that run off the screen come into sight with the focus. */
  #scrollToFocus(): void {
    const focus = this.focusedItemIndex;
    const widthOf = (index: number): number =>
      styledWidth(this.lookOf(index, index === focus).text) + 2 * this.itemSpacing;
    // The last column counts, and the closing margin need not show.
    let left = this.room + 1 + this.itemSpacing - widthOf(focus);
    let first = focus;
    for (; first > this.#first && widthOf(first - 1) <= left; first--) left -= widthOf(first - 1);
    this.#first = first;
  }
}
