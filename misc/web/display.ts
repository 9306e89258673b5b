// Draws xterm.js's cells as a VGA card would. Its own renderers leave seams between blocks at most sizes,
// or put other shades in place of ░▒▓, and they do not blink.
import type { IBufferCell, Terminal } from './xterm.js';

export const FONT_FAMILY = 'VGA, monospace';

// In the font's own pixels.
const CELL_WIDTH = 8;
const CELL_HEIGHT = 16;
const BASELINE = 12;

const MAX_SCALE = 6;
const SMALLEST_FONT_PX = 2;
const BLINK_MS = 500;

// In ANSI's order.
const VGA_COLOURS = '000 a00 0a0 a50 00a a0a 0aa aaa 555 f55 5f5 ff5 55f f5f 5ff fff'.split(' ');
const DEFAULT_INK = 7;
const DEFAULT_PAPER = 0;

/** After the first 16 come xterm's cube of 6×6×6 colours and its 24 greys. */
function paletteColour(index: number): string {
  if (index < 16) return `#${VGA_COLOURS[index]}`;
  const level = (step: number): number => {
    if (index >= 232) return 8 + 10 * (index - 232);
    const digit = Math.floor((index - 16) / step) % 6;
    return digit === 0 ? 0 : 55 + 40 * digit;
  };
  return `rgb(${level(36)},${level(6)},${level(1)})`;
}

const trueColour = (rgb: number): string => `#${rgb.toString(16).padStart(6, '0')}`;

function coloursOf(cell: IBufferCell): { ink: string; paper: string } {
  const text = cell.isFgDefault() ? DEFAULT_INK : cell.getFgColor();
  const back = cell.isBgDefault() ? DEFAULT_PAPER : cell.getBgColor();
  const ink = cell.isFgRGB() ? trueColour(text) : paletteColour(cell.isBold() && text < 8 ? text + 8 : text);
  const paper = cell.isBgRGB() ? trueColour(back) : paletteColour(back);
  return cell.isInverse() ? { ink: paper, paper: ink } : { ink, paper };
}

export class Display {
  readonly #terminal: Terminal;
  readonly #canvas = document.createElement('canvas');
  readonly #pen = this.#canvas.getContext('2d') as CanvasRenderingContext2D;
  readonly #blinkingRows = new Set<number>();
  #isBlinkedOut = false;

  /** Keeps an open terminal as large as `room` allows. */
  constructor(terminal: Terminal, room: HTMLElement) {
    this.#terminal = terminal;
    terminal.element?.querySelector('.xterm-screen')?.prepend(this.#canvas);
    terminal.onRender(({ start, end }) => {
      for (let row = start; row <= end; row++) this.#drawRow(row);
    });
    new ResizeObserver(() => this.#fit(room)).observe(room);
    if (!matchMedia('(prefers-reduced-motion: reduce)').matches) setInterval(() => this.#blink(), BLINK_MS);
  }

  #fit({ clientWidth, clientHeight }: HTMLElement): void {
    const { cols, rows, options } = this.#terminal;
    const canvas = this.#canvas;
    let size = Math.min((clientWidth / cols) * (CELL_HEIGHT / CELL_WIDTH), clientHeight / rows);
    // xterm.js rounds a row's height, at times upwards.
    do {
      options.fontSize = Math.max(size, SMALLEST_FONT_PX);
      size *= 0.99;
    } while (
      size > SMALLEST_FONT_PX &&
      (canvas.offsetHeight > clientHeight || canvas.offsetWidth > clientWidth)
    );

    // Glyphs meet exactly at a whole multiple of their size. The browser shrinks the picture as one piece.
    const scale = Math.min(
      Math.ceil((canvas.offsetWidth * devicePixelRatio) / (cols * CELL_WIDTH)),
      MAX_SCALE,
    );
    canvas.width = cols * CELL_WIDTH * scale;
    canvas.height = rows * CELL_HEIGHT * scale;
    this.#pen.scale(scale, scale);
    this.#pen.font = `${CELL_HEIGHT}px ${FONT_FAMILY}`;
    for (let row = 0; row < rows; row++) this.#drawRow(row);
  }

  #blink(): void {
    this.#isBlinkedOut = !this.#isBlinkedOut;
    for (const row of [...this.#blinkingRows]) this.#drawRow(row);
  }

  #drawRow(row: number): void {
    const { buffer, cols } = this.#terminal;
    const line = buffer.active.getLine(buffer.active.viewportY + row);
    const pen = this.#pen;
    const top = row * CELL_HEIGHT;
    this.#blinkingRows.delete(row);
    // A letter from a fallback font may be taller than its row.
    pen.save();
    pen.beginPath();
    pen.rect(0, top, cols * CELL_WIDTH, CELL_HEIGHT);
    pen.clip();
    for (let column = 0; column < cols; column++) {
      const cell = line?.getCell(column);
      if (cell?.isBlink()) this.#blinkingRows.add(row);
      if (cell?.getWidth()) this.#drawCell(cell, column * CELL_WIDTH, top);
    }
    pen.restore();
  }

  #drawCell(cell: IBufferCell, left: number, top: number): void {
    const pen = this.#pen;
    const { ink, paper } = coloursOf(cell);
    const width = cell.getWidth() * CELL_WIDTH;
    pen.fillStyle = paper;
    pen.fillRect(left, top, width, CELL_HEIGHT);
    if (cell.isInvisible() || (cell.isBlink() && this.#isBlinkedOut)) return;
    pen.fillStyle = ink;
    pen.fillText(cell.getChars(), left, top + BASELINE, width);
    if (cell.isUnderline()) pen.fillRect(left, top + BASELINE + 1, width, 1);
  }
}
