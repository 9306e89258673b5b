import { blankRow, type Row } from './row.ts';
import type { Screen, Snapshot } from './screen.ts';

const within = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

/** Shows one screen's cells on another, of any size and encoding. Where not all fit, it follows the cursor. */
export class Viewport {
  /** How many rows and columns lie out of sight above and to the left. */
  #top = 0;
  #left = 0;
  #followed = '';
  readonly #cuts = new WeakMap<Row, { readonly left: number; readonly part: Row }>();

  move(down: number, right: number): void {
    this.#top += down;
    this.#left += right;
  }

  /** Fills the whole screen. */
  draw(picture: Snapshot, screen: Screen): void {
    const { width, height } = screen;
    const { row, col, isCursorVisible } = picture;
    const cursor = isCursorVisible ? `${row},${col}` : '';
    // Only a cursor that has moved is followed, or no one could look elsewhere.
    if (cursor && cursor !== this.#followed) {
      this.#top = within(this.#top, row - height, row - 1);
      this.#left = within(this.#left, col - width, col - 1);
    }
    this.#followed = cursor;
    const top = within(this.#top, 0, picture.rows.length - height);
    const left = within(this.#left, 0, (picture.rows[0]?.width ?? 0) - width);
    [this.#top, this.#left] = [top, left];

    const [ownRow, ownCol] = [within(row - top, 1, height), within(col - left, 1, width)];
    screen.restore({
      rows: picture.rows.slice(top, top + height).map((whole) => this.#cut(whole, width)),
      row: ownRow,
      col: ownCol,
      pen: screen.pen,
      isCursorVisible: isCursorVisible && ownRow === row - top && ownCol === col - left,
    });
  }

  /** A snapshot's rows never change, so a key press costs one row however large the screens are. */
  #cut(whole: Row, width: number): Row {
    if (whole.width === width) return whole;
    const known = this.#cuts.get(whole);
    if (known?.left === this.#left && known.part.width === width) return known.part;
    const part = blankRow(width).copy();
    part.copyCells(whole, this.#left, 0, Math.min(width, whole.width));
    part.isFrozen = true;
    this.#cuts.set(whole, { left: this.#left, part });
    return part;
  }
}
