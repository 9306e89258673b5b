import type { Key } from '../terminal/key-decoder.ts';
import { ListView } from './list-view.ts';

/** What VM and FM share: items one below another, in a height that fits them unless one is set. */
export abstract class TallListView extends ListView {
  #hasFixedHeight = false;

  override setHeight(height: number): void {
    super.setHeight(height);
    this.#hasFixedHeight = true;
  }

  /** How many items can show, one below another. */
  get capacity(): number {
    const lines = this.#hasFixedHeight ? this.dimens.height : this.host.screen.height - this.position.row + 1;
    return Math.max(1, Math.ceil(lines / (this.itemSpacing + 1)));
  }

  override setItems(items: readonly unknown[]): void {
    if (this.getCount() > 0) this.focusedItemIndex = 0;
    super.setItems(items);
  }

  focusNextPageItem(): void {
    this.turnPage(1);
  }

  focusPreviousPageItem(): void {
    this.turnPage(-1);
  }

  protected abstract turnPage(direction: 1 | -1): void;

  protected fitHeight(): void {
    if (this.#hasFixedHeight) return;
    const shown = Math.min(this.getCount(), this.capacity);
    this.dimens.height = Math.max(0, shown * (this.itemSpacing + 1) - this.itemSpacing);
  }

  protected override handleKey(_ch: string | undefined, key: Key | undefined): void {
    const name = key?.name;
    if (name === 'up arrow') this.focusPrevious();
    else if (name === 'down arrow') this.focusNext();
    else if (name === 'page up') this.turnPage(-1);
    else if (name === 'page down') this.turnPage(1);
    else if (name === 'home') this.focusFirst();
    else if (name === 'end') this.focusLast();
  }
}
