import { member } from '../../../base/config/tree.ts';
import {
  type FormData,
  type MultiLineView,
  requireMultiLine,
  type SavedScreen,
  type ShownArt,
  type ViewController,
} from '../../../engine/api.ts';
import { scrolledMci } from '../../../engine/for-features.ts';
import { FORM_IDS, type Part } from './form-ids.ts';
import { MessageScreen } from './message-screen.ts';

type Footer = Extract<Part, `footer${string}`>;

/** The reader and the editor: a header, a body below it, and one of several footers on the body's last row. */
export abstract class FramedScreen extends MessageScreen {
  #bodyRow = 1;
  #footerRow = 1;
  #footer: Part | undefined;
  #focused: Part | undefined;
  #underQuotes: SavedScreen | undefined;
  #query = '';

  /** Shows the footer and the focus that the screen has when nothing else is going on. */
  protected abstract resume(): Promise<void>;

  artOf(part: Part): unknown {
    return member(this.menuConfig.config.art, part);
  }

  protected get body(): MultiLineView {
    return requireMultiLine(this, 'body', 1);
  }

  /** What is below the body now. */
  protected get footer(): Part | undefined {
    return this.#footer;
  }

  /** Draws the header and the body. Neither has the focus yet. */
  protected async drawFrame(): Promise<void> {
    const { screen } = this.ui;
    const lastRowOf = ({ height }: ShownArt): number => (screen.col > 1 ? screen.row : height);
    screen.clear();
    const header = await this.displayAsset(this.#requiredArt('header'));
    const [headerRows, scrolledBefore] = [lastRowOf(header), screen.scrolled];
    const body = await this.displayAsset(this.#requiredArt('body'), { startRow: headerRows + 1 });
    // On a short terminal, the body pushes the header up.
    const scrolled = screen.scrolled - scrolledBefore;
    [this.#bodyRow, this.#footerRow] = [Math.max(1, headerRows + 1 - scrolled), lastRowOf(body)];
    // Nothing follows the body at the cursor, so its last line end must not scroll the screen later.
    screen.moveTo(screen.row, screen.col);
    (
      await this.prepViewController('header', FORM_IDS.header, scrolledMci(header.mciMap, scrolled))
    ).suspend();
    (await this.prepViewController('body', FORM_IDS.body, body.mciMap)).suspend();
  }

  /** Puts a footer, or the quote builder, in place of what was there. */
  protected async showBelow(part: Footer | 'quote'): Promise<ViewController> {
    const { screen } = this.ui;
    const art = this.#requiredArt(part);
    const startRow = part === 'quote' ? this.#bodyRow : this.#footerRow;
    this.#dropFocus();
    this.viewControllers[this.#footer ?? '']?.detachClientEvents();
    this.#underQuotes?.restoreRows(this.#bodyRow, screen.height);
    this.#underQuotes = part === 'quote' ? screen.save() : undefined;
    this.#footer = part;
    screen.eraseRows(startRow, screen.height);
    screen.resetColours();
    const { mciMap } = await this.displayAsset(art, { startRow, trailingLF: false });
    return this.prepViewController(part, FORM_IDS[part], mciMap);
  }

  /** Gives the keys to one view of one form. */
  protected focus(part: Part, id: number = 1): void {
    this.#dropFocus();
    this.#focused = part;
    // A form whose art has no such view still has its action keys.
    this.viewControllers[part]?.attachClientEvents();
    this.viewControllers[part]?.switchFocus(id);
  }

  protected async askWhatToFind(): Promise<void> {
    if (this.artOf('footerFind') === undefined) return this.tell('Finding text is not available here.');
    await this.showBelow('footerFind');
    this.setViewText('footerFind', 1, '');
    this.focus('footerFind');
  }

  /** Without a query, it ends the search. */
  protected async find(formData?: FormData): Promise<void> {
    const { body } = this;
    this.#query = String(formData?.value.query ?? '').trim();
    await this.resume();
    await body.find(this.#query);
    if (this.#query && body.getFindMatchCount() === 0) this.tell('That is not in this message.');
    // In the editor the caret shows the place.
    else if (body.isEditMode()) body.clearFind();
  }

  protected async findAgain(direction: 1 | -1): Promise<void> {
    const { body } = this;
    // An edit or another message has ended the search.
    const hasEnded = body.getFindMatchCount() === 0;
    if (hasEnded) await body.find(this.#query);
    if (direction < 0) body.findPrev();
    else if (!hasEnded || body.isEditMode()) body.findNext();
  }

  #dropFocus(): void {
    this.viewControllers[this.#focused ?? '']?.suspend();
    this.#focused = undefined;
  }

  #requiredArt(part: Part): unknown {
    const art = this.artOf(part);
    if (art === undefined) throw new Error(`The menu's config.art has no "${part}"`);
    return art;
  }
}
