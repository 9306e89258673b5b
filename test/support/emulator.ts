import xterm from '@xterm/headless';
import iconv from 'iconv-lite';

const PC_GLYPHS = { '\x01': '☺', '\x03': '♥', '\x10': '►', '\x11': '◄', '\x18': '↑', '\x19': '↓' };

/** xterm.js, which shares no code with the engine, as the judge of what a caller sees. */
export class Emulator {
  #pending = Promise.resolve();

  constructor({ encoding = 'utf8', cols = 80, rows = 25, reply = (_text) => {} } = {}) {
    this.term = new xterm.Terminal({ cols, rows, scrollback: 1000, allowProposedApi: true, logLevel: 'off' });
    this.term.onData(reply);
    this.encoding = encoding;
    this.decoder = iconv.getDecoder(encoding);
  }

  write(bytes) {
    let text = this.decoder.write(bytes ?? Buffer.alloc(0));
    if (this.encoding === 'cp437') text = text.replace(/[\x01\x03\x10\x11\x18\x19]/g, (c) => PC_GLYPHS[c]);
    this.#pending = new Promise((resolve) => this.term.write(text, resolve));
    return this.#pending;
  }

  settled() {
    return this.#pending;
  }

  #line(row) {
    const buffer = this.term.buffer.active;
    return buffer.getLine(buffer.baseY + row - 1);
  }

  /** The screen's rows, without blank ends. */
  rows() {
    const rows = Array.from({ length: this.term.rows }, (_, y) =>
      this.#line(y + 1)
        .translateToString()
        .trimEnd(),
    );
    return rows.slice(0, rows.findLastIndex(Boolean) + 1);
  }

  text() {
    return this.rows().join('\n');
  }

  scrollback() {
    const buffer = this.term.buffer.active;
    return Array.from({ length: buffer.baseY }, (_, y) => buffer.getLine(y).translateToString().trimEnd());
  }

  /** Row and column, from 1. */
  cursor() {
    const { cursorX, cursorY } = this.term.buffer.active;
    return [cursorY + 1, cursorX + 1];
  }

  /** Colours as a PC shows them: bold brightens the text, and blink the background. */
  cell(row, col) {
    const cell = this.#line(row).getCell(col - 1);
    const fg = cell.isFgDefault() ? 7 : cell.getFgColor();
    const bg = cell.isBgDefault() ? 0 : cell.getBgColor();
    return {
      char: cell.getChars() || ' ',
      fg: cell.isBold() && fg < 8 ? fg + 8 : fg,
      bg: cell.isBlink() && bg < 8 ? bg + 8 : bg,
    };
  }
}
