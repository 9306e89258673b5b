import { atOnce, inTurns, STEP_SIZE, type Steps } from '../../../base/runtime/steps.ts';
import { fillField, parseTemplate } from '../../../base/text/format.ts';
import { plainText, verbatim } from '../../../base/text/styled.ts';
import { LINE_FEED } from '../../../base/text/wrap.ts';
import type { MciEntry } from '../../art/mci.ts';
import type { Key } from '../../terminal/key-decoder.ts';
import { typedCharacter } from '../input-view.ts';
import { toCount, type ViewAction, type ViewHost } from '../view.ts';
import { appendAnsi, type PictureFrame } from './ansi-picture.ts';
import { ansiOfCells, appendTexts, type Cell, cellsOfText, MAX_TEXT_LENGTH, type Palette } from './cells.ts';
import { Editor } from './editor.ts';
import { EDIT_KEYS, type KeyBinding, PREVIEW_KEYS } from './editor-keys.ts';
import { TextWindow } from './text-window.ts';
import type { PipeCodes } from './wrapped-text.ts';

const KEYS_BY_MODE = { edit: EDIT_KEYS, preview: PREVIEW_KEYS, 'read-only': [] as readonly KeyBinding[] };
const ANSI_WIDTH = 80;
const MAX_ANSI_WIDTH = 1000;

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
  #latestEditor: Editor | undefined;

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
    this.overhang = 0;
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
   * beyond `MAX_TEXT_LENGTH`, and so left out.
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
    atOnce(this.#showPicture(String(ansi ?? ''), toCount(options.termWidth) || ANSI_WIDTH));
    cb?.(null);
  }

  /** As `setAnsi`, but other callers are served while a large picture is drawn. False if its end is left out. */
  loadAnsi(ansi: string): Promise<boolean> {
    return inTurns(this.#showPicture(ansi, ANSI_WIDTH));
  }

  /** As `setText` with the texts joined, but other callers are served while a long one is wrapped. */
  loadText(texts: Iterable<unknown>, options: ScrollOptions = {}): Promise<boolean> {
    const { pen } = this;
    return inTurns(
      this.#showInSteps(0, options, function* (cells, palette) {
        yield* appendTexts(cells, texts, palette, pen);
        return true;
      }),
    );
  }

  #showPicture(ansi: string, termWidth: number): Steps<boolean> {
    const { width } = this.dimens;
    const wrapWidth = Math.max(2, Math.min(termWidth, MAX_ANSI_WIDTH));
    // Views leave the screen's last column free, but pictures are drawn to fill it.
    const overhang = width === wrapWidth - 1 && this.position.col === 1 && this.canOverhang ? 1 : 0;
    const frame: PictureFrame = { width: width + overhang || 1, wrapWidth, pen: this.pen };
    return this.#showInSteps(overhang, { scrollMode: 'start' }, (cells, palette) =>
      appendAnsi(cells, ansi, frame, palette),
    );
  }

  /** The old text stays until the new one is ready. Of two that are on their way, the later wins. */
  *#showInSteps(
    overhang: number,
    options: ScrollOptions,
    fill: (cells: Cell[], palette: Palette) => Steps<boolean>,
  ): Steps<boolean> {
    const editor = this.#newEditor();
    const { text } = editor;
    const cells: Cell[] = [];
    const isWhole = (yield* fill(cells, text.palette)) && cells.length <= MAX_TEXT_LENGTH;
    text.setLook(this.dimens.width + overhang, this.#pipeCodes);
    // Adding to the end wraps all that comes before, so that a jump to the end costs nothing later.
    for (let start = 0; start < Math.min(cells.length, MAX_TEXT_LENGTH); start += STEP_SIZE) {
      if (start > 0) yield;
      text.replace(start, start, cells.slice(start, Math.min(start + STEP_SIZE, MAX_TEXT_LENGTH)));
    }
    if (editor !== this.#latestEditor) return isWhole;
    [this.editor, this.overhang] = [editor, overhang];
    this.#applyLook();
    this.#show(options);
    return isWhole;
  }

  /** Adds paragraphs at the end. When full, a reader drops its oldest text; an editor adds nothing, and says false. */
  addText(added: unknown, options: ScrollOptions = {}): boolean {
    return this.#add(this.#cellsOf(added), options);
  }

  #add(added: readonly Cell[], options: ScrollOptions): boolean {
    const { text } = this.editor;
    const cells = [...(text.length > 0 ? [LINE_FEED] : []), ...added];
    const excess = text.length + cells.length - MAX_TEXT_LENGTH;
    if (excess > 0 && (this.isEditMode() || cells.length > MAX_TEXT_LENGTH)) return false;
    // A tenth goes at once, because dropping rewraps the rest.
    if (excess > 0)
      text.replace(0, Math.min(text.limitOf(text.rowOf(excess + MAX_TEXT_LENGTH / 10)), text.length), []);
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
    [this.editor, this.overhang] = [this.#newEditor(), 0];
    this.forgetSearch();
    this.#applyLook();
    const cells = makeCells();
    this.editor.text.replace(0, 0, cells.slice(0, MAX_TEXT_LENGTH));
    return cells.length <= MAX_TEXT_LENGTH;
  }

  #newEditor(): Editor {
    const { maxLength, isOvertyping } = this.editor;
    this.#latestEditor = Object.assign(new Editor(this.dimens), { maxLength, isOvertyping });
    return this.#latestEditor;
  }

  get #pipeCodes(): PipeCodes {
    if (!this.#allowsPipeCodes) return 'ignored';
    return this.isEditMode() ? 'shown' : 'hidden';
  }

  #applyLook(): void {
    this.editor.text.setLook(this.dimens.width + this.overhang, this.#pipeCodes);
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
