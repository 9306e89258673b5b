import type { ItemSource } from './list-view.ts';
import { paintField, paintFill } from './painting.ts';
import { TallListView } from './tall-list-view.ts';

/** VM: the lightbar. It scrolls when its items outgrow its height. */
export class VerticalMenuView extends TallListView {
  #putsFocusAtTop = true;
  #top = 0;
  /** By line. Items may be wider than the view, and a shorter one has to cover them. */
  readonly #paintedWidths: number[] = [];

  override setItems(items: readonly unknown[]): void {
    this.#top = 0;
    super.setItems(items);
  }

  /** Shows a list without copying it: only the rows in sight are read, at each redraw. Does not redraw. */
  setItemSource(source: ItemSource): void {
    this.setItems([]);
    this.source = source;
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
    const { capacity, justify, fill, pen: fillPen } = this;
    const count = this.getCount();
    const step = this.itemSpacing + 1;
    // A source may have shrunk.
    if (count > 0) this.focusedItemIndex = Math.min(this.focusedItemIndex, count - 1);
    const focus = this.focusedItemIndex;
    this.#top = Math.max(0, focus - capacity + 1, Math.min(this.#top, focus, count - capacity));
    this.fitHeight();

    const { width, height } = this.dimens;
    for (let line = 0; line < Math.max(height, this.#paintedWidths.length); line++) {
      const row = this.position.row + line;
      const index = this.#top + line / step;
      let painted = 0;
      if (line < height && index >= count) {
        paintFill(screen, row, col, width, fill, fillPen);
        painted = width;
      } else if (line < height && Number.isInteger(index)) {
        const { text, pen } = this.lookOf(index, index === focus);
        painted = paintField(screen, this.fit(text, width), { row, col, width, justify, pen, fill, fillPen });
        const item = this.items[index];
        if (item) item.row = row;
      }
      paintFill(screen, row, col + painted, (this.#paintedWidths[line] ?? 0) - painted, [' '], fillPen);
      this.#paintedWidths[line] = painted;
    }
  }

  /** Stops at the last item, and wraps only from there. */
  protected override turnPage(direction: 1 | -1): void {
    const from = this.focusedItemIndex;
    const to = Math.max(0, Math.min(from + direction * this.capacity, this.getCount() - 1));
    this.#top = this.#putsFocusAtTop ? to : this.#top + direction * this.capacity;
    this.moveFocusTo(to === from ? from + direction : to);
  }
}
