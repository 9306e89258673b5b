import type { MciEntry } from '../art/mci.ts';
import type { Key } from '../terminal/key-decoder.ts';
import { Pen } from '../terminal/pen.ts';
import { ListView } from './list-view.ts';
import { paintFill, paintStyled } from './painting.ts';
import type { ViewHost } from './view.ts';

const ARROWS = ['left arrow', 'right arrow', 'up arrow', 'down arrow'];

/** TM: two items, such as `yes / no`. Its value is always the index. */
export class ToggleMenuView extends ListView {
  readonly #separatorSgr: readonly number[];
  #paintedEnd = 0;

  /** The code's arguments are the separator's colours, as SGR parameters: `%TM1(36,44)`. */
  constructor(host: ViewHost, mci: MciEntry) {
    super(host, mci);
    this.#separatorSgr = mci.args
      .slice(0, 2)
      .map(Number)
      .filter((param) => param > 0);
  }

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

  setTrue(): void {
    this.setFromBoolean(true);
  }

  setFalse(): void {
    this.setFromBoolean(false);
  }

  override redraw(): void {
    const { screen } = this.host;
    const { row } = this.position;
    const separatorPen = this.#separatorSgr.length > 0 ? Pen.DEFAULT.withSgr(this.#separatorSgr) : this.pen;
    let { col } = this.position;
    for (const index of this.items.keys()) {
      const isChosen = index === this.focusedItemIndex;
      const { text, pen } = this.lookOf(index, isChosen, isChosen && this.hasFocus);
      if (index > 0) col = screen.paint(row, col, ' / ', separatorPen);
      col = paintStyled(screen, row, col, text, pen);
    }
    paintFill(screen, row, col, this.#paintedEnd - col, [' '], this.pen);
    this.#paintedEnd = col;
    this.dimens.width = col - this.position.col;
  }

  protected override handleKey(_ch: string | undefined, key: Key | undefined): void {
    if (key && ARROWS.includes(key.name)) this.focusNext();
  }
}
