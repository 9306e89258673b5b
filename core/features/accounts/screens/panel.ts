import type { Ui } from '../../../engine/api.ts';
import { ERASING_KEYS, typedCharacter } from '../../../engine/for-features.ts';

/** A line of text, or one that stands out. */
export type PanelLine = string | { readonly strong: string };

const FAULT = '|12';
const BRIGHT = '|15';
const MAX_CODE_LENGTH = 16;
export const PANEL_WIDTH = 31;

/** Where a panel stands, and the pipe codes of its colours. */
export interface PanelLook {
  readonly row: number;
  readonly col: number;
  readonly accentColor: string;
  readonly frameColor: string;
}

/** A narrow column of text that needs no art, with a field for a code below it. */
export class Panel {
  readonly #ui: Ui;
  readonly #look: PanelLook;
  readonly #nextRow: number;

  constructor(ui: Ui, look: PanelLook, title: string, lines: readonly PanelLine[]) {
    this.#ui = ui;
    this.#look = look;
    const { screen } = ui;
    const { row, col } = look;
    screen.showCursor(false);
    screen.paint(row, col, `■ ${title}`, this.#look.accentColor);
    screen.paint(row + 1, col, '─'.repeat(PANEL_WIDTH), this.#look.frameColor);
    for (const [index, line] of lines.entries()) {
      if (typeof line === 'string') screen.paint(row + 2 + index, col, line);
      else screen.paint(row + 2 + index, col, line.strong, BRIGHT);
    }
    this.#nextRow = row + lines.length + 3;
  }

  /** Not any key: what is shown only once must not go at a stray one. */
  async waitForEnter(): Promise<void> {
    this.#ui.discardKeys();
    this.#hint(this.#nextRow, 'Enter', 'go back');
    for (;;) {
      const name = (await this.#ui.readKey()).key?.name;
      if (name === 'return' || name === 'escape') return;
    }
  }

  /** Asks until `problemWith` finds none. False if the caller gives up. */
  async askForCode(problemWith: (code: string) => Promise<string | undefined>): Promise<boolean> {
    const { col } = this.#look;
    this.#hint(this.#nextRow + 4, 'Esc', 'cancel');
    for (let code = await this.#readCode(); code !== undefined; code = await this.#readCode()) {
      const problem = await problemWith(code);
      if (problem === undefined) return true;
      for (const [index, sentence] of [...problem.split(/(?<=\.) /), ''].slice(0, 2).entries())
        this.#ui.screen.paint(this.#nextRow + 1 + index, col, sentence.padEnd(PANEL_WIDTH), FAULT);
    }
    return false;
  }

  async #readCode(): Promise<string | undefined> {
    for (let code = ''; ; ) {
      const { screen } = this.#ui;
      const start = screen.paint(this.#nextRow, this.#look.col, 'Code  ');
      const end = screen.paint(this.#nextRow, start, code, BRIGHT);
      screen.paint(this.#nextRow, end, '·'.repeat(MAX_CODE_LENGTH - code.length), this.#look.frameColor);
      screen.moveTo(this.#nextRow, end);
      screen.showCursor(true);
      const { ch, key } = await this.#ui.readKey();
      const typed = typedCharacter(ch, key) ?? '';
      if (key?.name === 'escape') return undefined;
      if (key?.name === 'return' && code !== '') return code;
      if (ERASING_KEYS.includes(key?.name ?? '')) code = code.slice(0, -1);
      else if (/^[\w-]$/.test(typed) && code.length < MAX_CODE_LENGTH) code += typed;
    }
  }

  #hint(row: number, key: string, meaning: string): void {
    const { screen } = this.#ui;
    screen.paint(row, screen.paint(row, this.#look.col, key, this.#look.accentColor), ` ${meaning}`);
  }
}
