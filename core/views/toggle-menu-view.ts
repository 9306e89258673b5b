import type { Key } from '../terminal/key-decoder.ts';
import type { Pen } from '../terminal/pen.ts';
import { applyTextStyle } from '../text/text-style.ts';
import { ListView } from './list-view.ts';
import { paintStyled } from './painting.ts';

const ARROWS = ['left arrow', 'right arrow', 'up arrow', 'down arrow'];

/** TM: two items, such as `yes / no`. Its value is always the index. */
export class ToggleMenuView extends ListView {
  override setItems(items: readonly unknown[]): void {
    super.setItems(items.slice(0, 2));
  }

  override getData(): number {
    return this.focusedItemIndex;
  }

  isTrue(): boolean {
    return this.focusedItemIndex === 1;
  }

  setFromBoolean(value: boolean): void {
    this.setFocusItemIndex(value ? 1 : 0);
  }

  override redraw(): void {
    const { screen } = this.host;
    const { row } = this.position;
    let { col } = this.position;
    this.items.forEach((item, index) => {
      const isChosen = index === this.focusedItemIndex;
      const pen: Pen = isChosen ? this.focusPen : this.pen;
      const style = isChosen && this.hasFocus ? this.focusTextStyle : this.textStyle;
      if (index > 0) col = screen.paint(row, col, ' / ', this.pen);
      col = paintStyled(screen, row, col, applyTextStyle(this.parse(item.text), style), pen);
    });
    this.dimens.width = col - this.position.col;
  }

  protected override handleKey(_ch: string | undefined, key: Key | undefined): void {
    if (key && ARROWS.includes(key.name)) this.focusNext();
  }
}
