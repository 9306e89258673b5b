import type { MciEntry } from '../../art/mci.ts';
import type { Key } from '../../terminal/key-decoder.ts';
import { fillField, parseTemplate } from '../../text/format.ts';
import { plainText, verbatim } from '../../text/styled.ts';
import { LINE_FEED } from '../../text/wrap.ts';
import { typedCharacter } from '../input-view.ts';
import { toCount, type ViewAction, type ViewHost } from '../view.ts';
import { cellsOfAnsi } from './ansi-picture.ts';
import { ansiOfCells, type Cell, cellsOfText, LONGEST_TEXT } from './cells.ts';
import { Editor } from './editor.ts';
import { EDIT_KEYS, type KeyBinding, PREVIEW_KEYS } from './editor-keys.ts';
import { TextWindow } from './text-window.ts';

const KEYS_BY_MODE = { edit: EDIT_KEYS, preview: PREVIEW_KEYS, 'read-only': [] as readonly KeyBinding[] };
const ANSI_WIDTH = 80;

export type MultiLineMode = keyof typeof KEYS_BY_MODE;

export interface ScrollOptions {
  /** The default is the end in edit mode or with `autoScroll`, and otherwise the start. */
  readonly scrollMode?: 'default' | 'start' | 'top' | 'end' | 'bottom';
}

/** MT: an editor, or a reader for text and ANSI. */
export class MultiLineView extends TextWindow {
  #mode: MultiLineMode = 'edit';
  #autoScrolls = false;
  #tabSwitchesView = false;
  #allowsPipeCodes = true;

  constructor(host: ViewHost, mci: MciEntry) {
    super(host, mci);
    this.becomeInput();
  }

  get mode(): MultiLineMode {
    return this.#mode;
  }

  /** The most characters that a caller can type; 0 for no limit of the view's own. */
  get maxLength(): number {
    return this.editor.maxLength;
  }

  set maxLength(length: number) {
    this.editor.maxLength = toCount(length) ?? 0;
  }

  override setWidth(width: number): void {
    super.setWidth(width);
    this.#applyLook();
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'text') this.#load(() => this.#cellsOfTemplate(value));
    else if (name === 'maxLength') this.maxLength = Number(value);
    else if (name === 'autoScroll') this.#autoScrolls = value === true;
    else if (name === 'tabSwitchesView') this.#tabSwitchesView = value === true;
    else if (name === 'pipeCodes') this.#allowsPipeCodes = value === true;
    else if (name === 'mode' && Object.hasOwn(KEYS_BY_MODE, String(value)))
      this.#mode = value as MultiLineMode;
    else super.setPropertyValue(name, value);
    this.#applyLook();
    // Where the text starts out depends on properties that may come in any order.
    if (!this.hasBeenPainted || name === 'text') this.#scroll({});
  }

  /**
   * A string may hold pipe colours and ANSI colours; `verbatim` text has none. False if its end was
   * beyond `LONGEST_TEXT`, and so left out.
   */
  setText(text: unknown, options: ScrollOptions = {}): boolean {
    const isWhole = this.#load(() => this.#cellsOf(text));
    this.#show(options);
    return isWhole;
  }

  setLines(lines: readonly unknown[], options: ScrollOptions = {}): boolean {
    const isWhole = this.#load(() => lines.flatMap((line) => [LINE_FEED, ...this.#cellsOf(line)]).slice(1));
    this.#show(options);
    return isWhole;
  }

  /** Shows a format string. Its values stay text, whatever codes they hold. */
  setFormatted(template: string, values: object, { append = false } = {}): void {
    if (append) this.#add(this.#cellsOfTemplate(template, values), {});
    else {
      this.#load(() => this.#cellsOfTemplate(template, values));
      this.#show({ scrollMode: 'start' });
    }
  }

  clearText(): void {
    this.setText('');
  }

  /** Shows what some ANSI draws, from its top. `termWidth` is the width that it was made for. */
  setAnsi(ansi: unknown, options: { readonly termWidth?: number } = {}, cb?: (error: null) => void): void {
    const wrapWidth = Math.max(2, toCount(options.termWidth) || ANSI_WIDTH);
    const frame = { width: this.dimens.width || 1, wrapWidth, pen: this.pen };
    this.#load(() => cellsOfAnsi(String(ansi ?? ''), frame, this.editor.text.palette));
    this.#show({ scrollMode: 'start' });
    cb?.(null);
  }

  /** Adds paragraphs at the end. When full, a reader drops its oldest text; an editor adds nothing, and says false. */
  addText(added: unknown, options: ScrollOptions = {}): boolean {
    return this.#add(this.#cellsOf(added), options);
  }

  #add(added: readonly Cell[], options: ScrollOptions): boolean {
    const { text } = this.editor;
    const cells = [...(text.length > 0 ? [LINE_FEED] : []), ...added];
    const excess = text.length + cells.length - LONGEST_TEXT;
    if (excess > 0 && (this.isEditMode() || cells.length > LONGEST_TEXT)) return false;
    // A tenth goes at once, because dropping rewraps the rest.
    if (excess > 0)
      text.replace(0, Math.min(text.limitOf(text.rowOf(excess + LONGEST_TEXT / 10)), text.length), []);
    text.replace(text.length, text.length, cells);
    this.#show(options);
    return true;
  }

  /** Inserts at the caret, as a paste does. False, with nothing changed, if it does not fit. */
  insertText(text: unknown): boolean {
    return this.perform((editor) => editor.insert(this.#cellsOf(text)));
  }

  deleteLine(row: number): void {
    if (this.editor.text.nearestRow(row) === row) this.perform((editor) => editor.deleteRow(row));
  }

  /** Paragraphs joined by CRLF. With `forceLineTerms`, every row as it is wrapped, each ended by CRLF. */
  override getData({ forceLineTerms = false }: { readonly forceLineTerms?: boolean } = {}): string {
    const { text } = this.editor;
    if (!forceLineTerms)
      return ansiOfCells(text.slice(0, text.length), text.palette).replaceAll('\n', '\r\n');
    return Array.from(
      { length: text.rowCount },
      (_, row) => `${ansiOfCells(text.cellsOf(row), text.palette)}\r\n`,
    ).join('');
  }

  /** The rows as they are wrapped, without ANSI colours. */
  getLines(): string[] {
    return Array.from({ length: this.getLineCount() }, (_, row) => this.editor.text.textOf(row));
  }

  getLineCount(): number {
    return this.editor.text.rowCount;
  }

  getCharacterLength(): number {
    return this.editor.text.length;
  }

  override isEditMode(): boolean {
    return this.#mode === 'edit';
  }

  isPreviewMode(): boolean {
    return this.#mode === 'preview';
  }

  protected override actionOf(ch: string | undefined, key: Key | undefined): ViewAction | undefined {
    const types = key?.name === 'return' || (key?.name === 'tab' && !this.#tabSwitchesView);
    return types && this.isEditMode() ? undefined : super.actionOf(ch, key);
  }

  protected override handleKey(ch: string | undefined, key: Key | undefined): void {
    const typed = this.isEditMode() ? typedCharacter(ch, key) : undefined;
    if (typed) return void this.perform((editor) => editor.type(typed.codePointAt(0) as number));
    const binding = key && KEYS_BY_MODE[this.#mode].find(({ keys }) => keys.includes(key.name));
    if (binding) this.perform(binding.run);
  }

  #cellsOf(text: unknown): Cell[] {
    return cellsOfText(text, this.editor.text.palette, this.pen);
  }

  #cellsOfTemplate(template: unknown, values: object = {}): Cell[] {
    if (typeof template !== 'string') return this.#cellsOf(template);
    return parseTemplate(template).flatMap((part) => {
      if (typeof part === 'string') return this.#cellsOf(part);
      const value = fillField(part, values, this.host.lookUpCode);
      return this.#cellsOf(value ? verbatim(plainText(value)) : part.source);
    });
  }

  /** The cells are made after the editor, because their colours go into its palette. */
  #load(makeCells: () => Cell[]): boolean {
    const { maxLength, isOvertyping } = this.editor;
    this.editor = Object.assign(new Editor(this.dimens), { maxLength, isOvertyping });
    this.forgetSearch();
    this.#applyLook();
    const cells = makeCells();
    this.editor.text.replace(0, 0, cells.slice(0, LONGEST_TEXT));
    return cells.length <= LONGEST_TEXT;
  }

  #applyLook(): void {
    const pipeCodes = this.isEditMode() ? 'shown' : 'hidden';
    this.editor.text.setLook(this.dimens.width, this.#allowsPipeCodes ? pipeCodes : 'ignored');
  }

  #scroll({ scrollMode = 'default' }: ScrollOptions): void {
    const toEnd =
      scrollMode === 'default' ? this.isEditMode() || this.#autoScrolls : /end|bottom/.test(scrollMode);
    this.editor.top = 0;
    this.editor.moveTo(toEnd ? this.editor.text.length : 0);
  }

  #show(options: ScrollOptions): void {
    this.forgetSearch();
    this.#scroll(options);
    this.redraw();
    this.emit('edit position', this.getEditPosition());
  }
}
