import type { Encoding } from './encoding.ts';
import {
  BLINK,
  COLOUR_MASK,
  colourParameters,
  DEFAULT_INK,
  DEFAULT_PAPER,
  ITALIC,
  UNDERLINE,
} from './pen.ts';
import type { Profile } from './profile.ts';
import { blankRow, CELL_WORDS, RIGHT_HALF, Row, SPACE, WIDE } from './row.ts';

const CSI = '\x1b[';
const UNKNOWN = -1;
// Terminals use bold to reach the bright colours, so here it is one more mode beside the pen's.
const BOLD = 1 << 28;
const MODE_PARAMETERS = [
  [BOLD, 1],
  [ITALIC, 3],
  [UNDERLINE, 4],
  [BLINK, 5],
] as const;
// Up to this many cells, writing spaces is no longer than the sequence that would replace them.
const SHORT_GAP = 3;

/** What the terminal is doing once it has taken all output so far. Rows and columns count from 0. */
export interface TerminalState {
  row: number;
  column: number;
  ink: number;
  paper: number;
  isIce: boolean;
}

function sameCell(a: Row, b: Row, column: number): boolean {
  const at = column * CELL_WORDS;
  return (
    a.cells[at] === b.cells[at] &&
    a.cells[at + 1] === b.cells[at + 1] &&
    a.cells[at + 2] === b.cells[at + 2] &&
    a.marks?.get(column) === b.marks?.get(column)
  );
}

function repeated(count: number, final: string): string {
  return `${CSI}${count === 1 ? '' : count}${final}`;
}

/**
 * Knows what the terminal shows, and writes the least that turns it into what it should show. It never
 * relies on how a terminal wraps or where a clear leaves the cursor, which is where terminals differ.
 */
export class Renderer {
  output = '';
  shown: Row[] = [];
  state: TerminalState = { row: UNKNOWN, column: UNKNOWN, ink: UNKNOWN, paper: UNKNOWN, isIce: false };
  /** The code page of the terminal's font, where that is not its usual one. */
  fontEncoding: Encoding | undefined;
  readonly #profile: Profile;
  readonly #blank: Row;

  /** Takes the terminal to be blank. */
  constructor(profile: Profile, width: number, height: number) {
    this.#profile = profile;
    this.#blank = blankRow(width);
    this.shown = new Array<Row>(height).fill(this.#blank);
  }

  clear(): void {
    this.output += `${this.state.isIce ? `${CSI}?33l` : ''}${CSI}0m${CSI}2J${CSI}H`;
    this.state = { row: 0, column: 0, ink: DEFAULT_INK, paper: DEFAULT_PAPER, isIce: false };
    this.shown.fill(this.#blank);
  }

  /** Lets the terminal scroll by itself, which keeps the top line in the caller's scrollback. */
  scroll(): void {
    this.setColours(DEFAULT_INK, DEFAULT_PAPER);
    this.moveTo(this.shown.length - 1, 0);
    this.output += '\r\n';
    this.shown.shift();
    this.shown.push(this.#blank);
  }

  forgetCursor(): void {
    this.state.row = UNKNOWN;
  }

  /** The rows must be frozen. */
  draw(rows: readonly Row[]): void {
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] as Row;
      if (row === this.shown[index]) continue;
      this.shown[index] = this.#drawRow(index, row, this.shown[index] as Row);
    }
  }

  moveTo(row: number, column: number): void {
    const { state } = this;
    const right = column - state.column;
    if (state.row === row && right === 0) return;
    if (state.row === row && right > 0) this.output += repeated(right, 'C');
    else if (state.row === row && column === 0) this.output += '\r';
    else if (state.row === row)
      this.output += -right <= SHORT_GAP ? '\b'.repeat(-right) : repeated(-right, 'D');
    else if (state.row !== UNKNOWN && row === state.row + 1 && column === 0) this.output += '\r\n';
    else this.output += `${CSI}${row + 1};${column + 1}H`;
    state.row = row;
    state.column = column;
  }

  setColours(wantedInk: number, wantedPaper: number): void {
    const { state } = this;
    let ink = wantedInk;
    let paper = wantedPaper;
    if (this.#profile.isAnsiBbs) {
      if ((ink & COLOUR_MASK) >> 3 === 1) ink = (ink - 8) | BOLD;
      if (paper >> 3 === 1) {
        if (!state.isIce) this.output += `${CSI}?33h`;
        state.isIce = true;
        paper -= 8;
        ink |= BLINK;
      } else if (state.isIce) ink &= ~BLINK;
    }
    if (ink === state.ink && paper === state.paper) return;

    // A reset is the only way to end a mode that every terminal knows, and to get the default colours.
    const mustReset =
      state.ink === UNKNOWN ||
      (state.ink & ~ink & ~COLOUR_MASK) !== 0 ||
      (paper === DEFAULT_PAPER && state.paper !== paper) ||
      ((ink & COLOUR_MASK) === DEFAULT_INK && (state.ink & COLOUR_MASK) !== DEFAULT_INK);
    const fromInk = mustReset ? DEFAULT_INK : state.ink;
    let params = mustReset ? ';0' : '';
    for (const [mode, param] of MODE_PARAMETERS) if (ink & ~fromInk & mode) params += `;${param}`;
    if ((ink ^ fromInk) & COLOUR_MASK) params += `;${colourParameters(ink & COLOUR_MASK, 30)}`;
    if (paper !== (mustReset ? DEFAULT_PAPER : state.paper)) params += `;${colourParameters(paper, 40)}`;
    this.output += `${CSI}${params.slice(1)}m`;
    state.ink = ink;
    state.paper = paper;
  }

  /** Returns what the terminal's row holds afterwards. */
  #drawRow(index: number, row: Row, before: Row): Row {
    const { width } = row;
    let end = width;
    while (end > 0 && sameCell(row, before, end - 1)) end--;
    let blankFrom = width;
    while (blankFrom > 0 && sameCell(row, this.#blank, blankFrom - 1)) blankFrom--;

    for (let column = 0; column < end; column++) {
      if (sameCell(row, before, column) || row.glyphAt(column) === RIGHT_HALF) continue;
      if (column >= blankFrom && (end - column > SHORT_GAP || end === width)) {
        this.moveTo(index, column);
        this.setColours(DEFAULT_INK, DEFAULT_PAPER);
        this.output += `${CSI}K`;
        break;
      }
      this.#approach(index, column, row);
      const fillsCorner =
        index === this.shown.length - 1 && column + (row.glyphAt(column) & WIDE ? 2 : 1) === width;
      // On an ANSI-BBS terminal, writing the bottom right cell scrolls the screen.
      if (!fillsCorner || !this.#profile.isAnsiBbs) this.#drawCell(row, column);
      else if (this.#profile.isSyncTerm) {
        this.output += `${CSI}?7l`;
        this.#drawCell(row, column);
        this.output += `${CSI}?7h`;
      } else {
        const reached = new Row(row.cells.slice(), row.marks);
        reached.cells.set(before.cells.subarray(column * CELL_WORDS), column * CELL_WORDS);
        return reached;
      }
    }
    return row;
  }

  #approach(index: number, column: number, row: Row): void {
    const { state } = this;
    let canSpace =
      state.row === index &&
      column - state.column <= SHORT_GAP &&
      state.paper === DEFAULT_PAPER &&
      !(state.ink & (UNDERLINE | BLINK));
    for (let at = state.column; canSpace && at < column; at++) canSpace = sameCell(row, this.#blank, at);
    if (canSpace && column > state.column) {
      this.output += ' '.repeat(column - state.column);
      state.column = column;
    }
    this.moveTo(index, column);
  }

  #drawCell(row: Row, column: number): void {
    const { state } = this;
    const { encoding } = this.#profile;
    const glyph = row.glyphAt(column);
    const ink = row.cells[column * CELL_WORDS + 1] as number;
    const paper = row.cells[column * CELL_WORDS + 2] as number;
    const marks = encoding.name === 'utf8' ? row.marks?.get(column) : undefined;
    const suitsSpace = paper === state.paper && !((ink | state.ink) & (UNDERLINE | BLINK));
    if (glyph !== SPACE || marks || !suitsSpace) this.setColours(ink, paper);

    const inFont = this.fontEncoding?.represent(glyph & ~WIDE) ?? '?';
    this.output += (inFont === '?' ? encoding.represent(glyph & ~WIDE) : inFont) + (marks ?? '');
    if (glyph & WIDE && encoding.name !== 'utf8') this.output += ' ';
    state.column += glyph & WIDE ? 2 : 1;
    // Terminals disagree on the width of emoji and the like, so the next cell is addressed afresh.
    if (state.column >= row.width || glyph > 0xffff || marks) this.forgetCursor();
  }
}
