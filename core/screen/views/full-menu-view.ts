import { styledWidth } from '../../base/text/styled.ts';
import type { Key } from '../terminal/key-decoder.ts';
import { firstIndexWhere } from './bisect.ts';
import { paintField, paintFill } from './painting.ts';
import { TallListView } from './tall-list-view.ts';
import { toCount } from './view.ts';

/** The columns that fit the view together. */
interface Page {
  readonly firstColumn: number;
  readonly widths: readonly number[];
}

/** FM: items down one column after another, each as wide as its widest. Columns that do not fit make pages. */
export class FullMenuView extends TallListView {
  #columnSpacing = 0;
  /** Laid out only as far as the focus has been. */
  #pages: Page[] = [];
  #laidOutFor = '';
  #painted = { width: 0, height: 0 };

  setItemHorizSpacing(columns: number): void {
    this.setPropertyValue('itemHorizSpacing', columns);
  }

  override invalidateRenderCache(): void {
    this.#pages = [];
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'itemHorizSpacing') this.#columnSpacing = Math.min(toCount(value) ?? 0, 99);
    else super.setPropertyValue(name, value);
    this.invalidateRenderCache();
  }

  focusNextColumn(): void {
    const next = this.focusedItemIndex + this.capacity;
    this.moveFocusTo(next < this.getCount() ? next : next % this.capacity);
  }

  focusPreviousColumn(): void {
    const { capacity, focusedItemIndex: focus } = this;
    const last = this.getCount() - 1;
    this.moveFocusTo(focus >= capacity ? focus - capacity : Math.min(last, last - (last % capacity) + focus));
  }

  override redraw(): void {
    const { screen } = this.host;
    const { capacity, justify, fill, position } = this;
    this.fitHeight();
    const { width, height } = this.dimens;
    for (let line = 0; line < Math.max(height, this.#painted.height); line++) {
      const [row, filled] = [position.row + line, line < height ? width : 0];
      paintFill(screen, row, position.col, filled, fill, this.pen);
      paintFill(screen, row, position.col + filled, this.#painted.width - filled, [' '], this.pen);
    }
    this.#painted = { width, height };

    const { firstColumn, widths } = this.#pageOf(this.focusedItemIndex);
    let offset = 0;
    for (const [column, textWidth] of widths.entries()) {
      // The bar is a column longer than the text, where that is free.
      const hasMargin = this.#columnSpacing > 0 || column === widths.length - 1;
      const field = Math.min(textWidth + (hasMargin ? 1 : 0), width - offset);
      const first = (firstColumn + column) * capacity;
      for (let index = first; index < Math.min(first + capacity, this.getCount()); index++) {
        const { text, pen } = this.lookOf(index, index === this.focusedItemIndex);
        const place = {
          row: position.row + (index - first) * (this.itemSpacing + 1),
          col: position.col + offset,
        };
        const used = paintField(screen, this.fit(text, width - offset), {
          ...place,
          width: field,
          justify,
          pen,
          fill,
          fillPen: pen,
        });
        this.#painted.width = Math.max(this.#painted.width, offset + used);
      }
      offset += textWidth + this.#columnSpacing;
    }
  }

  protected override handleKey(ch: string | undefined, key: Key | undefined): void {
    if (key?.name === 'left arrow') this.focusPreviousColumn();
    else if (key?.name === 'right arrow') this.focusNextColumn();
    else super.handleKey(ch, key);
  }

  /** Goes to the first item of a page, and stops at either end. */
  protected override turnPage(direction: 1 | -1): void {
    const { firstColumn, widths } = this.#pageOf(this.focusedItemIndex);
    const index = (firstColumn + (direction > 0 ? widths.length : -1)) * this.capacity;
    if (index >= 0 && index < this.getCount())
      this.moveFocusTo(this.#pageOf(index).firstColumn * this.capacity);
  }

  #pageOf(index: number): Page {
    const shape = `${this.capacity} ${this.dimens.width} ${this.getCount()}`;
    if (shape !== this.#laidOutFor) [this.#pages, this.#laidOutFor] = [[], shape];
    const pages = this.#pages;
    const column = Math.floor(Math.min(index, Math.max(0, this.getCount() - 1)) / this.capacity);
    const endOf = (page: Page | undefined): number => (page ? page.firstColumn + page.widths.length : 0);
    while (endOf(pages.at(-1)) <= column) pages.push(this.#layOutPage(endOf(pages.at(-1))));
    return pages[firstIndexWhere(pages.length, (at) => endOf(pages[at]) > column)] as Page;
  }

  #layOutPage(firstColumn: number): Page {
    const widths = [this.#widthOf(firstColumn)];
    let used = widths[0] as number;
    for (let column = firstColumn + 1; column * this.capacity < this.getCount(); column++) {
      const width = this.#widthOf(column);
      used += this.#columnSpacing + width;
      if (used > this.dimens.width) break;
      widths.push(width);
    }
    return { firstColumn, widths };
  }

  /** Wide enough for each item in and out of focus, so that moving never shifts a column. */
  #widthOf(column: number): number {
    const first = column * this.capacity;
    let width = 1;
    for (let index = first; index < Math.min(first + this.capacity, this.getCount()); index++) {
      for (const isFocused of [false, true])
        width = Math.max(width, styledWidth(this.lookOf(index, isFocused).text));
    }
    return width;
  }
}
