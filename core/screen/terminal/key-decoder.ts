import { DEL_AS_DELETE, ESCAPE, type KeyPress, keyForCharacter, keyForMeta, keyForSequence } from './keys.ts';

export { isKeyName, KEY_NAMES, type Key, type KeyPress } from './keys.ts';

export interface KeySink {
  key(press: KeyPress): void;
  /** The answer to `ESC[6n`, counted from 1. */
  cursorReport(row: number, col: number): void;
}

const NUL = 0x00;
const BEL = 0x07;
const LF = 0x0a;
const CR = 0x0d;
const ESC = 0x1b;
const SPACE = 0x20;
const FIRST_FINAL = 0x40;
const BACKSLASH = 0x5c;
const DEL = 0x7f;

const ESCAPE_PATIENCE_MS = 60;
const SEQUENCE_PATIENCE_MS = 250;
/** No key or cursor report is longer, so no more of a sequence is kept. */
const MAX_KEPT = 16;
/** A sequence that has swallowed this many characters is abandoned. */
const MAX_SWALLOWED = 4096;
/** `ESC[M` is followed by a button, a column and a row (ctlseqs, "Mouse Tracking"). */
const MOUSE_REPORT_LENGTH = 3;
const CURSOR_REPORT = /^\[(\d{1,5});(\d{1,5})R$/;

/** `sequence` is CSI or SS3 (ECMA-48 5.4, 8.3.142); `string` is DCS, OSC, PM or APC (5.6). */
type State = 'text' | 'escape' | 'sequence' | 'mouse' | 'string' | 'stringEscape';

const INTRODUCERS: ReadonlyMap<number, State> = new Map([
  ...[...'[O'].map((ch): [number, State] => [ch.charCodeAt(0), 'sequence']),
  ...[...'P]^_'].map((ch): [number, State] => [ch.charCodeAt(0), 'string']),
]);

/** Turns a caller's decoded text into key presses. A terminal's own replies never come out as keys. */
export class KeyDecoder {
  /** Unix terminals send 0x7F for Backspace, and BBS terminals for Delete. */
  deleteIsBackspace = true;

  readonly #sink: KeySink;
  #state: State = 'text';
  /** The start of what followed the ESC. */
  #sequence = '';
  #swallowed = 0;
  #afterCr = false;
  /** Alt sends its ESC together with the letter, so an ESC that ended a write is not Alt. */
  #escapeEndedWrite = false;

  constructor(sink: KeySink) {
    this.#sink = sink;
  }

  /** How long to wait for more text before calling `expire`; undefined when nothing is pending. */
  get patienceMs(): number | undefined {
    if (this.#state === 'text') return undefined;
    return this.#state === 'escape' ? ESCAPE_PATIENCE_MS : SEQUENCE_PATIENCE_MS;
  }

  write(text: string): void {
    for (let at = 0; at < text.length; at++) {
      const code = text.codePointAt(at) as number;
      if (code > 0xffff) at++;
      this.#take(code);
    }
    if (this.#state === 'escape') this.#escapeEndedWrite = true;
  }

  /** No more is coming: a lone ESC was the Escape key, and an unfinished sequence is dropped. */
  expire(): void {
    const state = this.#state;
    this.#state = 'text';
    if (state === 'escape' || state === 'stringEscape') this.#sink.key(ESCAPE);
    else if (state !== 'text' && this.#sequence.length === 1) this.#escaped(this.#sequence.charCodeAt(0));
  }

  #take(code: number): void {
    if (this.#state === 'text') this.#inText(code);
    else if (this.#state === 'escape' || this.#state === 'stringEscape') this.#afterEscape(code);
    else if (++this.#swallowed > MAX_SWALLOWED) this.#interrupt(code);
    else if (this.#state === 'sequence') this.#inSequence(code);
    else if (this.#state === 'string') this.#inString(code);
    else if (code < SPACE) this.#interrupt(code);
    else if (this.#swallowed === MOUSE_REPORT_LENGTH) this.#state = 'text';
  }

  #inText(code: number): void {
    // Enter is CR, CR LF, CR NUL (RFC 854, "The NVT printer and keyboard") or a bare LF.
    if (code === NUL) return;
    const endsLine = code === LF && this.#afterCr;
    this.#afterCr = code === CR;
    if (code === ESC) this.#beginEscape('escape');
    else if (code === DEL && !this.deleteIsBackspace) this.#sink.key(DEL_AS_DELETE);
    else if (!endsLine) this.#sink.key(keyForCharacter(code));
  }

  #beginEscape(state: State): void {
    this.#state = state;
    this.#escapeEndedWrite = false;
  }

  #afterEscape(code: number): void {
    const endsString = this.#state === 'stringEscape' && code === BACKSLASH;
    this.#state = INTRODUCERS.get(code) ?? 'text';
    this.#sequence = String.fromCodePoint(code);
    this.#swallowed = 0;
    if (this.#state === 'text' && !endsString) this.#escaped(code);
  }

  /** ESC and a character that began no sequence. */
  #escaped(code: number): void {
    const meta = this.#escapeEndedWrite ? undefined : keyForMeta(code);
    // `ESC[` alone is far more often a sequence cut short than two keys.
    if (this.#sequence === '[') return;
    this.#sink.key(meta ?? ESCAPE);
    if (!meta) this.#inText(code);
  }

  /** `code` cannot continue what is pending, so that ends and `code` counts by itself. */
  #interrupt(code: number): void {
    this.expire();
    this.#inText(code);
  }

  #inSequence(code: number): void {
    if (code < SPACE || code >= DEL) {
      this.#interrupt(code);
      return;
    }
    if (this.#sequence.length < MAX_KEPT) this.#sequence += String.fromCharCode(code);
    const sequence = this.#sequence;
    // The table goes first, because rxvt ends some keys with `$`, which is no final byte.
    const press = keyForSequence(sequence);
    if (!press && (code < FIRST_FINAL || sequence === '[[')) return;
    this.#state = sequence === '[M' ? 'mouse' : 'text';
    this.#sequence = '';
    this.#swallowed = 0;
    const report = press ? null : CURSOR_REPORT.exec(sequence);
    if (press) this.#sink.key(press);
    else if (report) this.#sink.cursorReport(Number(report[1]), Number(report[2]));
  }

  #inString(code: number): void {
    const isFirst = this.#sequence.length === 1;
    // A DCS reply starts with a parameter or an intermediate byte, so ESC, `P`, `e` is typing.
    const isTyping = isFirst && (code < SPACE || (this.#sequence === 'P' && code >= FIRST_FINAL));
    if (isTyping || (code < SPACE && code !== BEL && code !== ESC)) this.#interrupt(code);
    else if (code === BEL) this.#state = 'text';
    else if (code === ESC) this.#beginEscape('stringEscape');
    else if (isFirst) this.#sequence += String.fromCodePoint(code);
  }
}
