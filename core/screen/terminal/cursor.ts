// Where ANSI puts its next character: wrapping, margins, tab stops and the saved place.
import { charWidth, displayWidth, fitWidth } from '../../base/text/width.ts';
import { type Area, scrollArea, slideArea } from './areas.ts';
import type { Screen } from './screen.ts';
import { TabStops } from './tab-stops.ts';

/** The terminal that some text was written for, which need not be the one that shows it. */
export interface Dialect {
  /** Where lines wrap; undefined is the edge of the screen. */
  readonly width: number | undefined;
  /** ANSI-BBS wraps as soon as the last column is written. xterm waits for one more character. */
  readonly wrapsAtOnce: boolean;
  /** On ANSI-BBS a clear also homes the cursor, a form feed clears, and a tab in the last column wraps. */
  readonly clearHomes: boolean;
}

type Span = readonly [first: number, last: number];

const within = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

export class Cursor {
  wraps = true;
  wrapsAtOnce: boolean;
  inserts = false;
  /** Places count from the margins, and the cursor cannot leave them. */
  isInOriginMode = false;
  readonly columnStops = new TabStops(true);
  readonly rowStops = new TabStops(false);
  readonly #screen: Screen;
  readonly #dialect: Dialect;
  #saved: readonly [row: number, col: number] | undefined;
  #rows: Span | undefined;
  #columns: Span | undefined;

  constructor(screen: Screen, dialect: Dialect) {
    this.#screen = screen;
    this.#dialect = dialect;
    this.wrapsAtOnce = dialect.wrapsAtOnce;
  }

  get width(): number {
    return this.#dialect.width ?? this.#screen.width;
  }

  /** The last column while a wrap is due. */
  get col(): number {
    return Math.min(this.#screen.col, this.width);
  }

  /** What scrolls: the part of the page within the margins. */
  get region(): Area {
    const [top, bottom] = this.#rows ?? [1, this.#screen.pageBottom];
    const [left, right] = this.#columns ?? [1, this.width];
    return { top, left, bottom, right };
  }

  /** What places are counted in. */
  get frame(): Area {
    return this.isInOriginMode
      ? this.region
      : { top: 1, left: 1, bottom: this.#screen.pageBottom, right: this.width };
  }

  get isInRegion(): boolean {
    const { top, left, bottom, right } = this.region;
    return this.#screen.row >= top && this.#screen.row <= bottom && this.col >= left && this.col <= right;
  }

  get #lineStart(): number {
    return this.#columns && this.col >= this.#columns[0] ? this.#columns[0] : 1;
  }

  /** A wrap that is due at the right margin leaves the cursor one column beyond it. */
  get #lineEnd(): number {
    return this.#columns && this.#screen.col <= this.#columns[1] + 1 ? this.#columns[1] : this.width;
  }

  /** 0 stands for the page's edge. */
  setRowMargins(top: number, bottom: number): void {
    const { height } = this.#screen;
    const span: Span = [top || 1, Math.min(bottom || height, height)];
    this.#rows = span[0] < span[1] && (span[0] > 1 || span[1] < height) ? span : undefined;
    this.place(1, 1);
  }

  setColumnMargins(left: number, right: number): void {
    const span: Span = [left || 1, Math.min(right || this.width, this.width)];
    this.#columns = span[0] < span[1] && (span[0] > 1 || span[1] < this.width) ? span : undefined;
    this.place(1, 1);
  }

  moveTo(row: number, col: number): void {
    const limits = this.isInOriginMode ? this.region : undefined;
    this.#screen.moveTo(limits ? within(row, limits.top, limits.bottom) : row, col);
    this.#screen.col = within(col, limits?.left ?? 1, limits?.right ?? this.width);
  }

  moveBy(down: number, right: number): void {
    this.moveTo(this.#screen.row + down, this.col + right);
  }

  /** Goes to a place in the frame. Undefined keeps the row or the column. */
  place(row: number | undefined, col: number | undefined): void {
    const { top, left } = this.frame;
    this.moveTo(
      row === undefined ? this.#screen.row : top + row - 1,
      col === undefined ? this.col : left + col - 1,
    );
  }

  save(): void {
    this.#saved = [this.#screen.row, this.col];
  }

  /** With nothing saved, ANSI-BBS stays and xterm goes home. */
  restore(): void {
    if (this.#saved) this.moveTo(...this.#saved);
    else if (!this.#dialect.clearHomes) this.place(1, 1);
  }

  carriageReturn(): void {
    this.moveTo(this.#screen.row, this.#lineStart);
  }

  lineFeed(col: number = this.col): void {
    const screen = this.#screen;
    const atMargin = screen.row === (this.#rows?.[1] ?? (this.#columns && screen.height));
    if (atMargin) this.scroll(this.region.top, 1);
    else if (screen.row === screen.height) screen.scroll();
    this.moveTo(screen.row + (atMargin ? 0 : 1), col);
  }

  newLine(): void {
    this.lineFeed(this.#lineStart);
  }

  reverseLineFeed(): void {
    const { top } = this.region;
    if (this.#screen.row === top) this.scroll(top, -1);
    else this.moveBy(-1, 0);
  }

  /** Moves the region's rows from `top` on up, or down when `count` is negative. */
  scroll(top: number, count: number): void {
    const right = this.#columns?.[1] ?? Math.max(this.width, this.#screen.width);
    scrollArea(this.#screen, { ...this.region, top, right }, count);
  }

  /** Deletes characters at the cursor, or opens a gap when `count` is negative. */
  deleteCharacters(count: number): void {
    const { row } = this.#screen;
    slideArea(this.#screen, { top: row, bottom: row, left: this.col, right: this.#lineEnd }, count);
  }

  /** Backwards when `count` is negative. */
  tab(count: number): void {
    const end = count > 0 ? this.#lineEnd : this.#lineStart;
    if (count > 0 && this.col === end && this.wraps && this.#dialect.clearHomes) this.newLine();
    else this.moveTo(this.#screen.row, this.columnStops.find(this.col, end, Math.abs(count)) ?? end);
  }

  /** Past the last stop, it goes to the last row and scrolls. */
  tabDown(count: number): void {
    const { row } = this.#screen;
    const bottom = Math.max(row, this.region.bottom);
    const stop = this.rowStops.find(row, bottom, count);
    this.moveTo(stop ?? bottom, this.col);
    if (stop === undefined) this.lineFeed();
  }

  /** Takes the wrap that is due, so that the cursor is where the next character will go. */
  settle(): void {
    const end = this.#lineEnd;
    if (this.#screen.col <= end) return;
    if (this.wraps) this.newLine();
    else this.#screen.col = end;
  }

  print(text: string): void {
    const screen = this.#screen;
    let rest = text;
    while (rest) {
      if (charWidth(rest.codePointAt(0) as number) > 0) this.settle();
      let fitting = fitWidth(rest, this.#lineEnd - screen.col + 1);
      // A wide character that finds only one column starts the next line.
      if (!fitting && this.wraps && screen.col > 1) this.newLine();
      fitting ||= String.fromCodePoint(rest.codePointAt(0) as number);
      if (this.inserts) this.deleteCharacters(-displayWidth(fitting));
      screen.col = screen.paint(screen.row, screen.col, fitting, screen.pen);
      rest = rest.slice(fitting.length);
      if (this.wrapsAtOnce) this.settle();
    }
  }
}
