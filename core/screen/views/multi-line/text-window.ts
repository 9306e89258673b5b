import { atOnce, inTurns, type Steps } from '../../../base/runtime/steps.ts';
import { Pen } from '../../terminal/pen.ts';
import { type Row, SPACE } from '../../terminal/row.ts';
import { penOf, penOfProperty } from '../painting.ts';
import { View } from '../view.ts';
import { Editor } from './editor.ts';
import { paintRow } from './paint-row.ts';
import { findMatches, Search } from './search.ts';

const [FOUND_PEN, CURRENT_PEN] = [Pen.DEFAULT.withSgr([30, 46]), Pen.DEFAULT.withSgr([7])];

export interface EditPosition {
  /** Counted from 0, as is `col`. */
  readonly row: number;
  readonly col: number;
  /** How much of the text lies on or above the caret's row. */
  readonly percent: number;
  /** The rows below the caret's. Reading this wraps the whole text. */
  readonly below: number;
}

/** Given the first row of a paragraph, returns pipe codes for the whole paragraph, if any. */
export type LineColours = (firstRow: string) => string | undefined;

/**
 * The part of MT that shows a text: painting, the caret, scrolling and searching.
 *
 * Events: `edit position` (an EditPosition), `text edit mode` (`insert` or `overtype`).
 */
export abstract class TextWindow extends View {
  protected editor = new Editor(this.dimens);
  /** How many columns to the right of the view the text takes too. */
  protected overhang = 0;
  #paintedOverhang = 0;
  #search: Search | undefined;
  #foundPen = FOUND_PEN;
  #currentPen = CURRENT_PEN;
  #lineColours: LineColours | undefined;
  /** Undefined until it is first painted. */
  #paintedTop: number | undefined;

  abstract isEditMode(): boolean;

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'findMatchStyle') this.#foundPen = penOfProperty(value, Pen.DEFAULT);
    else if (name === 'findCurrentMatchStyle') this.#currentPen = penOfProperty(value, Pen.DEFAULT);
    else super.setPropertyValue(name, value);
  }

  getTextEditMode(): 'insert' | 'overtype' {
    return this.editor.isOvertyping ? 'overtype' : 'insert';
  }

  getEditPosition(): EditPosition {
    const { text, row, caret } = this.editor;
    return {
      row,
      col: text.columnOf(caret),
      percent: Math.floor((100 * text.limitOf(row)) / (text.length + 1)),
      get below(): number {
        return text.rowCount - row - 1;
      },
    };
  }

  setEditPosition({ row, col }: Pick<EditPosition, 'row' | 'col'>): void {
    this.perform((editor) => editor.moveTo(editor.text.offsetAt(row, col)));
  }

  setLineColours(lineColours: LineColours | undefined): void {
    this.#lineColours = lineColours;
    this.redraw();
  }

  /** Forwards through the text, or backwards when negative. It works in every mode. */
  scrollBy(rows: number): void {
    this.perform((editor) => editor.scrollTo(editor.top + rows));
  }

  // ENiGMA½'s names, which say how the text moves: up shows later rows.
  scrollDocumentUp(): void {
    this.scrollBy(1);
  }

  scrollDocumentDown(): void {
    this.scrollBy(-1);
  }

  keyPressPageUp(): void {
    this.perform((editor) => editor.turnPage(-1));
  }

  keyPressPageDown(): void {
    this.perform((editor) => editor.turnPage(1));
  }

  cursorStartOfDocument(): void {
    this.perform((editor) => editor.moveTo(0));
  }

  cursorEndOfDocument(): void {
    this.perform((editor) => editor.moveTo(editor.text.length));
  }

  /** Highlights every match and goes to the first. Any change to the text ends the search. */
  setFindQuery(query: string): void {
    atOnce(this.#find(query));
  }

  /** The same, but other callers are served while a long text is searched. */
  find(query: string): Promise<void> {
    return inTurns(this.#find(query));
  }

  /** The same, without highlights. */
  gotoFirstMatch(query: string): void {
    this.setFindQuery(query);
    this.clearFind();
  }

  findNext(): void {
    this.#search?.step(1);
    this.#showMatch();
  }

  findPrev(): void {
    this.#search?.step(-1);
    this.#showMatch();
  }

  clearFind(): void {
    this.setFindQuery('');
  }

  getFindMatchCount(): number {
    return this.#search?.matches.length ?? 0;
  }

  override redraw(): void {
    // The view's size may have changed.
    this.editor.scrollToCaret();
    this.#paintFrom(0);
  }

  /** Whether the column to the right of the view is on the screen, with nothing of the art's in it. */
  protected get canOverhang(): boolean {
    const { rows } = this.host.screen.snapshot();
    const { row, col } = this.position;
    const column = col - 1 + this.dimens.width;
    const isFree = (cells: Row): boolean => column < cells.width && cells.glyphAt(column) === SPACE;
    return this.#paintedOverhang > 0 || rows.slice(row - 1, row - 1 + this.dimens.height).every(isFree);
  }

  protected get hasBeenPainted(): boolean {
    return this.#paintedTop !== undefined;
  }

  /** Does not redraw. */
  protected forgetSearch(): void {
    this.#search = undefined;
  }

  *#find(query: string): Steps {
    const { text } = this.editor;
    const matches = query ? yield* findMatches(text, query) : undefined;
    if (text !== this.editor.text) return;
    this.#search = matches && new Search(matches);
    this.#showMatch();
  }

  #showMatch(): void {
    const match = this.#search?.current;
    if (match) {
      this.perform((editor) => {
        editor.moveTo(match.start);
        editor.scrollTo(editor.row - Math.floor(this.dimens.height / 2));
      });
    }
    this.redraw();
  }

  /** Runs a command, paints what it changed, and tells the listeners. */
  protected perform<Result>(command: (editor: Editor) => Result): Result {
    const editor = this.editor;
    const { text, isOvertyping } = editor;
    text.firstChangedRow = Number.POSITIVE_INFINITY;
    const result = command(editor);
    const endsSearch = this.#search !== undefined && Number.isFinite(text.firstChangedRow);
    if (endsSearch) this.#search = undefined;
    this.#paintFrom(endsSearch || editor.top !== this.#paintedTop ? 0 : text.firstChangedRow);
    if (editor.isOvertyping !== isOvertyping) this.emit('text edit mode', this.getTextEditMode());
    this.emit('edit position', this.getEditPosition());
    return result;
  }

  #paintFrom(firstRow: number): void {
    const { screen } = this.host;
    const { text, top, row: caretRow, caret } = this.editor;
    const { height } = this.dimens;
    const width = this.dimens.width + this.overhang;
    const { row: firstScreenRow, col } = this.position;
    const viewPen = this.hasFocus ? this.focusPen : this.pen;
    const search = this.#search;
    const highlightAt =
      search &&
      ((offset: number): Pen | undefined => {
        const match = search.matchAt(offset);
        return match && (match === search.current ? this.#currentPen : this.#foundPen);
      });
    for (let index = Math.max(top, firstRow); index < top + height; index++) {
      const row = firstScreenRow + index - top;
      let used = 0;
      if (text.nearestRow(index) === index) {
        const colours = this.#lineColours?.(text.textOf(text.headOf(index)));
        const pen = colours ? penOf(colours, viewPen) : viewPen;
        used = paintRow(screen, text, index, { row, col, width, pen, highlightAt });
      }
      screen.paint(row, col + used, ' '.repeat(width - used), viewPen);
      if (this.#paintedOverhang > this.overhang) screen.paint(row, col + width, ' ', Pen.DEFAULT);
    }
    this.#paintedOverhang = this.overhang;
    this.#paintedTop = top;
    if (this.hasFocus && this.isEditMode())
      this.showCursorAt(firstScreenRow + caretRow - top, col + text.columnOf(caret));
  }
}
