import type { Key } from '../terminal/key-decoder.ts';
import { ListView } from './list-view.ts';
import { paintField, paintFill } from './painting.ts';

/** VM: the lightbar. Its height fits the items unless one is set, and then it scrolls. */
export class VerticalMenuView extends ListView {
  #hasFixedHeight = false;
  #putsFocusAtTop = true;
  #top = 0;
  /** By line. Items may be wider than the view, and a shorter one has to cover them. */
  readonly #paintedWidths: number[] = [];

  override setHeight(height: number): void {
    super.setHeight(height);
    this.#hasFixedHeight = true;
  }

  /** How many items can show at once. */
  get capacity(): number {
    const lines = this.#hasFixedHeight ? this.dimens.height : this.host.screen.height - this.position.row + 1;
    return Math.max(1, Math.ceil(lines / (this.itemSpacing + 1)));
  }

  override setItems(items: readonly unknown[]): void {
    this.focusedItemIndex = 0;
    this.#top = 0;
    super.setItems(items);
  }

  override setFocusItemIndex(index: number): void {
    if (this.#putsFocusAtTop) this.#top = index;
    super.setFocusItemIndex(index);
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'focusItemAtTop') this.#putsFocusAtTop = value === true;
    else super.setPropertyValue(name, value);
  }

  override redraw(): void {
    const { screen } = this.host;
    const { col } = this.position;
    const { capacity, items, justify, fill, pen: fillPen } = this;
    const step = this.itemSpacing + 1;
    const focus = this.focusedItemIndex;
    this.#top = Math.max(0, focus - capacity + 1, Math.min(this.#top, focus, items.length - capacity));
    if (!this.#hasFixedHeight)
      this.dimens.height = Math.max(0, Math.min(items.length, capacity) * step - this.itemSpacing);

    const { width, height } = this.dimens;
    for (let line = 0; line < Math.max(height, this.#paintedWidths.length); line++) {
      const row = this.position.row + line;
      const index = this.#top + line / step;
      const item = line < height ? items[index] : undefined;
      let painted = 0;
      if (item) {
        const { text, pen } = this.lookOf(index, index === focus);
        painted = paintField(screen, this.fit(text, width), { row, col, width, justify, pen, fill, fillPen });
        item.row = row;
      } else if (line < height && items.length <= index) {
        paintFill(screen, row, col, width, fill, fillPen);
        painted = width;
      }
      paintFill(screen, row, col + painted, (this.#paintedWidths[line] ?? 0) - painted, [' '], fillPen);
      this.#paintedWidths[line] = painted;
    }
  }

  protected override handleKey(_ch: string | undefined, key: Key | undefined): void {
    const name = key?.name;
    if (name === 'up arrow') this.focusPrevious();
    else if (name === 'down arrow') this.focusNext();
    else if (name === 'page up') this.#turnPage(-1);
    else if (name === 'page down') this.#turnPage(1);
    else if (name === 'home') this.moveFocusTo(0);
    else if (name === 'end') this.moveFocusTo(this.items.length - 1);
  }

  /** Stops at the last item, and wraps only from there. */
  #turnPage(direction: 1 | -1): void {
    const from = this.focusedItemIndex;
    const to = Math.max(0, Math.min(from + direction * this.capacity, this.items.length - 1));
    this.#top = this.#putsFocusAtTop ? to : this.#top + direction * this.capacity;
    this.moveFocusTo(to === from ? from + direction : to);
  }
}
