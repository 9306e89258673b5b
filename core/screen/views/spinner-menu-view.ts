import type { Key } from '../terminal/key-decoder.ts';
import { ListView } from './list-view.ts';
import { paintField, paintFill } from './painting.ts';

/** SM: shows one item at a time. */
export class SpinnerMenuView extends ListView {
  #paintedWidth = 0;

  override setFocusItemIndex(index: number): void {
    super.setFocusItemIndex(index);
    this.emit('index update', this.focusedItemIndex);
  }

  override redraw(): void {
    const { screen } = this.host;
    const { row, col } = this.position;
    const { width } = this.dimens;
    const { justify, fill } = this;
    const { text, pen } = this.lookOf(this.focusedItemIndex, this.hasFocus);
    const shown = this.items.length > 0 ? this.fit(text, width) : [];
    const painted = paintField(screen, shown, { row, col, width, justify, pen, fill, fillPen: pen });
    paintFill(screen, row, col + painted, this.#paintedWidth - painted, [' '], this.pen);
    this.#paintedWidth = painted;
  }

  protected override handleKey(_ch: string | undefined, key: Key | undefined): void {
    if (key?.name === 'up arrow') this.focusPrevious();
    else if (key?.name === 'down arrow') this.focusNext();
  }
}
