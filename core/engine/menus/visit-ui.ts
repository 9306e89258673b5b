import type { Timer } from '../../base/runtime/clock.ts';
import { format } from '../../base/text/format.ts';
import type { Styled } from '../../base/text/styled.ts';
import { fitWidth } from '../../base/text/width.ts';
import type { KeyPress } from '../../screen/terminal/key-decoder.ts';
import { withRawLine } from '../session/raw-line.ts';
import { findMenu } from '../themes/themes.ts';
import { showNotice } from './notice.ts';
import { askForLine, askYesOrNo } from './questions.ts';
import { showArt, unlessMissing } from './show-art.ts';
import type { AskOptions, Canvas, LinePlace, QuestionOptions, RawLine, RawLineOptions, Ui } from './ui.ts';
import type { Visit } from './visit.ts';
import { VisitCanvas } from './visit-canvas.ts';

// Art is drawn for 24 rows, so in a taller window this is still where the caller looks.
const LAST_ROW = 24;
const REVERSE = '\x1b[7m';

/** Line breaks and tabs are not drawn, and the words on either side must not run together. */
const oneLine = (text: string): string => String(text).replace(/[\t\r\n]+/g, ' ');

export class VisitUi implements Ui {
  readonly screen: Canvas;
  readonly #visit: Visit;

  constructor(visit: Visit) {
    this.#visit = visit;
    this.screen = new VisitCanvas(visit);
  }

  get lastRow(): number {
    return Math.min(this.screen.height, LAST_ROW);
  }

  get hasEnded(): boolean {
    return this.#visit.hasEnded;
  }

  get isAtRest(): boolean {
    return this.#visit.isAtRest;
  }

  notice(text: string): Promise<void> {
    return showNotice(this.#visit, oneLine(text));
  }

  tell(text: string): Promise<void> {
    return this.popUp(async (ui) => {
      const { screen, lastRow } = ui;
      const width = screen.width - 1;
      screen.eraseRows(lastRow, lastRow);
      screen.paint(lastRow, 1, fitWidth(` ${oneLine(text)} (Any key)`.padEnd(width), width), REVERSE);
      screen.showCursor(false);
      await ui.readKey();
    });
  }

  confirm(question: string, options: QuestionOptions = {}): Promise<boolean> {
    return this.#question(options, (visit, place) => askYesOrNo(visit, place, oneLine(question), options));
  }

  ask(label: string, options: AskOptions = {}): Promise<string | undefined> {
    return this.#question(options, (visit, place) => askForLine(visit, place, oneLine(label), options));
  }

  popUp<T>(show: (ui: Ui) => Promise<T>): Promise<T> {
    return this.#visit.ownPopUp((popUp) => show(popUp.ui));
  }

  async showArt(art: unknown): Promise<boolean> {
    const showing = showArt(this.#visit, art, { clearScreen: true, trailingLF: false });
    return (await unlessMissing(showing)) !== undefined;
  }

  readKey(): Promise<KeyPress> {
    return this.#visit.readKey();
  }

  readKeyWithin(delayMs: number): Promise<KeyPress | undefined> {
    return this.#visit.readKeyWithin(delayMs);
  }

  takeKeys(listener: (press: KeyPress) => void): () => void {
    const { keys } = this.#visit;
    const take = (press: KeyPress): void => {
      keys.read(take);
      return listener(press);
    };
    keys.read(take);
    return (): void => keys.forget(take);
  }

  discardKeys(): void {
    if (!this.hasEnded) this.#visit.session.line.input.discard();
  }

  after(delayMs: number, action: () => unknown): Timer {
    return this.#visit.after(delayMs, action);
  }

  sleep(delayMs: number): Promise<void> {
    return this.#visit.sleep(delayMs);
  }

  guard(action: () => unknown): void {
    this.#visit.guard(action);
  }

  hold<T>(work: () => T | Promise<T>): Promise<T> {
    return this.#visit.hold(work);
  }

  hasMenu(name: string): boolean {
    return this.#visit.theme.menus.has(name);
  }

  canOpen(name: string): boolean {
    return findMenu(this.#visit.theme, name) !== undefined;
  }

  hasPrompt(name: string): boolean {
    return this.#visit.theme.prompts.has(name);
  }

  format(template: string, values: object = {}): Styled {
    return format(template, values, this.#visit.lookUpCode);
  }

  withRawLine<T>(work: (line: RawLine) => Promise<T>, options?: RawLineOptions): Promise<T> {
    return withRawLine(this.#visit, work, options);
  }

  async #question<T>(
    { at }: QuestionOptions,
    put: (visit: Visit, place: LinePlace) => Promise<T>,
  ): Promise<T> {
    if (at) {
      const before = this.screen.save();
      const answer = await put(this.#visit, at);
      before.restoreLine(at);
      return answer;
    }
    return this.#visit.ownPopUp((popUp) => {
      const { screen, lastRow } = popUp.ui;
      screen.eraseRows(lastRow, lastRow);
      return put(popUp, { row: lastRow, col: 2, width: screen.width - 2 });
    });
  }
}
