// Finds out what negotiation left open, by drawing something and asking where the cursor went.

import type { Clock, Timer } from '../../base/runtime/clock.ts';
import { isUnixTerminal } from '../../screen/terminal/profile.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { Connection } from './connection.ts';
import { type Line, SMALLEST_SIZE } from './line.ts';

type TermSettings = BoardConfig['term'];

// One box-drawing character in UTF-8, which a code page takes for three.
const ENCODING_QUESTION = '\x1b[H─\x1b[6n';
const SIZE_QUESTION = '\x1b[255B\x1b[255C\x1b[6n';
const WAIT_MS = 1000;
// A client that has named no terminal has already been waited for, and most likely answers nothing.
const WAIT_FOR_SILENT_MS = 400;

/** The encoding to assume until the terminal says otherwise. */
export function guessEncoding(terminalType: string, settings: TermSettings): string {
  return settings.forceOutputEncoding ?? (isUnixTerminal(terminalType, settings) ? 'utf8' : 'cp437');
}

export class TerminalProbe {
  readonly #awaited: ((row: number, col: number) => void)[] = [];
  #timer: Timer | undefined;
  #ready: (() => void) | undefined;

  /** Calls `ready` once the terminal has answered or had its time, and at once if there is nothing to ask. */
  ask(connection: Connection, line: Line, settings: TermSettings, clock: Clock, ready: () => void): void {
    const { isAnsiBbs, isSyncTerm } = line.screen.profile;
    const doubtsEncoding = isAnsiBbs ? settings.probeUtf8Encoding && !isSyncTerm : settings.checkUtf8Encoding;
    let questions = '';
    if (doubtsEncoding && !settings.forceOutputEncoding) {
      questions += ENCODING_QUESTION;
      this.#awaited.push((_, col) => {
        if (col === 2 || col === 4) line.setEncoding(col === 2 ? 'utf8' : 'cp437');
      });
    }
    if (!connection.windowSize) {
      questions += SIZE_QUESTION;
      this.#awaited.push((height, width) => {
        if (width < SMALLEST_SIZE.width || height < SMALLEST_SIZE.height) return;
        line.resize({ width, height });
        line.applySize();
      });
    }
    if (!questions) return ready();
    this.#ready = ready;
    this.#timer = clock.after(connection.terminalType ? WAIT_MS : WAIT_FOR_SILENT_MS, () => this.#finish());
    connection.write(Buffer.from(questions));
  }

  /** False if the report answers no question of ours. A late answer still counts: the screen is redrawn. */
  answer(row: number, col: number): boolean {
    const use = this.#awaited.shift();
    use?.(row, col);
    if (this.#awaited.length === 0) this.#finish();
    return use !== undefined;
  }

  cancel(): void {
    this.#timer?.cancel();
    this.#ready = undefined;
  }

  #finish(): void {
    const ready = this.#ready;
    this.cancel();
    ready?.();
  }
}
