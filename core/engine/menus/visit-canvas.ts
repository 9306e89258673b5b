import { Pen } from '../../screen/terminal/pen.ts';
import { penOf } from '../../screen/views/painting.ts';
import type { Canvas, LinePlace, SavedScreen } from './ui.ts';
import type { Visit } from './visit.ts';

/** Asks for the visit's screen each time, as that is another one under a pop-up and after the menu is left. */
export class VisitCanvas implements Canvas {
  readonly #visit: Visit;

  constructor(visit: Visit) {
    this.#visit = visit;
  }

  get width(): number {
    return this.#visit.screen.width;
  }

  get height(): number {
    return this.#visit.screen.height;
  }

  get row(): number {
    return this.#visit.screen.row;
  }

  get col(): number {
    return this.#visit.screen.col;
  }

  get scrolled(): number {
    return this.#visit.screen.scrolled;
  }

  clear(): void {
    this.#visit.screen.clear();
  }

  paint(row: number, col: number, text: string, colours: string = ''): number {
    return this.#visit.screen.paint(row, col, String(text), penOf(colours));
  }

  eraseRows(first: number, last: number): void {
    this.#visit.screen.eraseRows(first, last);
  }

  moveTo(row: number, col: number): void {
    // What follows starts here, even after art that filled the screen.
    this.#visit.owedNewLine = undefined;
    this.#visit.screen.moveTo(row, col);
  }

  showCursor(isVisible: boolean): void {
    this.#visit.screen.showCursor(isVisible);
  }

  resetColours(): void {
    this.#visit.screen.pen = Pen.DEFAULT;
  }

  save(): SavedScreen {
    const visit = this.#visit;
    const saved = visit.screen.snapshot();
    return {
      restore: (): void => visit.screen.restore(saved),
      restoreRows: (first, last): void => visit.screen.restoreRows(saved, first, last),
      restoreLine({ row, col, width }: LinePlace): void {
        const [cells, start] = [saved.rows[row - 1], Math.max(0, col - 1)];
        const count = Math.min(width, visit.screen.width - start);
        if (cells) visit.screen.editRow(row)?.copyCells(cells, start, start, count);
      },
    };
  }
}
