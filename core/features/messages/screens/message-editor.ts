import { verbatim } from '../../../base/text/styled.ts';
import type { FormData, ValidationError } from '../../../engine/api.ts';
import { MAX_TEXT_LENGTH, StatusBarView } from '../../../engine/for-features.ts';
import type { NamedUser } from '../../../engine/users/user-access.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import type { Composition, Draft } from '../drafts.ts';
import { type Message, MessageError } from '../message.ts';
import { sendAsReader } from '../sending.ts';
import { DraftKeeper } from './draft-keeper.ts';
import { offerDrafts } from './draft-offer.ts';
import { EditorRequest } from './editor-request.ts';
import { Envelope } from './envelope.ts';
import { HEADER_VIEW } from './form-ids.ts';
import { FramedScreen } from './framed-screen.ts';
import { messageIdOf } from './given-messages.ts';
import { QUOTE_VIEW, QuoteBuilder } from './quote-builder.ts';

/** What leaving does to the draft. While it is `posting`, the message itself takes the draft's place. */
type Stage = 'writing' | 'abandoned' | 'refused' | 'posting';

/** The name of the setting, and of the menu that it stands for. */
const NO_ACCESS_MENU = 'messageBasePostMessageNoAccess';
const FULL = 'The message is full';

/** Writes a post, a reply, mail or feedback. */
export class MessageEditor extends FramedScreen {
  override menuMethods = {
    viewValidationListener: (error: ValidationError | null): void => this.#complain(error?.friendlyText),
    headerSubmit: (): Promise<void> => this.#leaveHeader(),
    headerEscapePressed: (): Promise<void> => this.#cancelHeader(),
    editModeChangeSubject: (): Promise<void> => this.#editHeader(HEADER_VIEW.subject),
    editModeEscPressed: (): Promise<void> => this.#toggleMenu(),
    editModeMenuSave: (): Promise<void> => this.#post(),
    editModeQuickSave: (): Promise<void> => this.#post(),
    editModeMenuHelp: (): void => this.showHelp(),
    editModeQuickHelp: (): void => this.showHelp(),
    editModeMenuUpload: (): void => this.tell('Uploading is not available.'),
    editModeMenuQuote: (): Promise<void> => this.#openQuotes(),
    appendQuoteEntry: (): Promise<void> | undefined =>
      this.#quotes?.pick() ? undefined : this.#closeQuotes(),
    quoteBuilderEscPressed: (): Promise<void> => this.#closeQuotes(),
    editModeFind: (): Promise<void> => this.askWhatToFind(),
    editModeFindNext: (): Promise<void> => this.findAgain(1),
    editModeFindPrev: (): Promise<void> => this.findAgain(-1),
    footerFindSubmit: (formData: FormData): Promise<void> => this.find(formData),
    footerFindCancel: (): Promise<void> => this.find(),
  };

  readonly #request = this.args.request instanceof EditorRequest ? this.args.request : undefined;
  #parent: Message | undefined;
  #writing: { readonly envelope: Envelope; readonly keeper: DraftKeeper } | undefined;
  #stage: Stage = 'writing';
  #isInHeader = true;
  /** Set once the caller has been in the body, for Escape in the header to bring back. */
  #earlierSubject: string | undefined;
  #quotes: QuoteBuilder | undefined;
  #wasFull = false;

  override async initSequence(): Promise<void> {
    const { messages } = this;
    const replyToId = messageIdOf(this.args.replyToMessage);
    this.#parent = replyToId === undefined ? undefined : await messages.get(replyToId);
    if (replyToId !== undefined && !this.#parent) return this.turnAway('That message is not there.');
    const isMail = this.setting('editorType') === 'email';
    const areaTag =
      this.textSetting('messageAreaTag') ?? (isMail ? PRIVATE_AREA : (this.#parent?.areaTag ?? this.areaTag));
    if (!messages.canPost(areaTag))
      return this.showNothing(NO_ACCESS_MENU, NO_ACCESS_MENU, 'You may not post here.');
    const toUserId = (areaTag === PRIVATE_AREA && Number(this.setting('toUserId'))) || undefined;
    const fixed = toUserId ? await this.board.users.byId(toUserId) : undefined;
    if (toUserId && !fixed) return this.turnAway('The user whom this mail would go to has no account.');
    const draft = await offerDrafts(this, { areaTag, replyToId, toUserId, request: this.#request });
    if (draft?.replyToId) this.#parent = await messages.get(draft.replyToId);
    await this.#begin(draft?.areaTag ?? areaTag, fixed, draft);
  }

  /** Asked only of a caller who goes back, and not of one who drops or idles out. */
  override getMenuResult(): undefined {
    // Escape in the header is too easily pressed to throw a text away.
    if (this.#stage === 'writing' && !this.#isInHeader) this.#stage = 'abandoned';
  }

  override leave(): void {
    if (this.#stage === 'abandoned') void this.#writing?.keeper.discard();
    else if (this.#stage !== 'posting') void this.#writing?.keeper.save();
    super.leave();
  }

  protected override async resume(): Promise<void> {
    if (this.footer !== 'footerEditor') await this.showBelow('footerEditor');
    this.#isInHeader = false;
    this.#showPosition();
    this.focus('body');
  }

  get #envelope(): Envelope {
    return this.#writing?.envelope as Envelope;
  }

  #composition(): Composition {
    return { ...this.#envelope.contents, body: this.body.getData() };
  }

  async #begin(areaTag: string, fixed: NamedUser | undefined, draft: Draft | undefined): Promise<void> {
    this.showArea(areaTag);
    await this.drawFrame();
    await this.showBelow('footerEditor');
    const { body } = this;
    const envelope = new Envelope(this, areaTag);
    if (draft) envelope.restore(draft);
    else if (this.#parent) envelope.replyTo(this.#parent);
    if (fixed) envelope.fixTo({ to: fixed.username, toUserId: fixed.userId });
    const request = draft ? undefined : this.#request;
    if (request) envelope.suggest(request);
    const text = draft?.body ?? request?.body;
    if (text) await body.loadText([text]);
    // What a mod has filled in is no draft until the caller adds to it.
    const suggested = request ? body.getData() : '';
    const written = (): Composition => ({
      ...this.#composition(),
      ...(body.getData() === suggested && { body: '' }),
    });
    const keeper = new DraftKeeper(this, written, draft?.draftId);
    this.#writing = { envelope, keeper };
    body.on('edit position', () => {
      this.#showPosition();
      this.#noteFullness();
      if (this.#stage !== 'posting') keeper.saveSoon();
    });
    this.#showPosition();
    if (draft || (request?.subject && envelope.contents.to)) return this.resume();
    const canAddress = !request?.addressee && this.getView('header', HEADER_VIEW.to)?.acceptsFocus;
    this.focus('header', canAddress ? HEADER_VIEW.to : HEADER_VIEW.subject);
  }

  #showPosition(): void {
    if (this.footer !== 'footerEditor') return;
    const { row, col } = this.body.getEditPosition();
    const pos = [row, col].map((count) => String(count + 1).padStart(2, '0')).join();
    const mode = this.body.getTextEditMode() === 'insert' ? 'INS' : 'OVR';
    const status = this.getView('footerEditor', 1);
    if (status instanceof StatusBarView) return status.setPanels({ mode, pos });
    // Older art has two labels.
    this.setViewText('footerEditor', 1, pos);
    this.setViewText('footerEditor', 2, mode);
  }

  #noteFullness(): void {
    const isFull = this.body.getCharacterLength() >= (this.body.maxLength || MAX_TEXT_LENGTH);
    if (isFull !== this.#wasFull) this.#complain(isFull ? FULL : undefined);
    this.#wasFull = isFull;
  }

  /** Undefined takes the complaint away. */
  #complain(text: string | undefined): void {
    if (this.getView('header', HEADER_VIEW.error))
      this.setViewText('header', HEADER_VIEW.error, verbatim(text));
    else if (text) this.tell(`${text}.`);
  }

  async #editHeader(id: number): Promise<void> {
    if (this.footer !== 'footerEditor') await this.resume();
    if (!this.#isInHeader) this.#earlierSubject = this.#envelope.subject;
    this.#isInHeader = true;
    this.focus('header', id);
  }

  /** False if the message goes to no one: the caller is told, and is in the header to put it right. */
  async #address(): Promise<boolean> {
    try {
      await this.#envelope.address();
      this.#complain(undefined);
      return true;
    } catch (error) {
      if (!(error instanceof MessageError)) throw error;
      await this.#editHeader(HEADER_VIEW.to);
      this.#complain(error.message);
      return false;
    }
  }

  async #leaveHeader(): Promise<void> {
    if (!(await this.#address())) return;
    this.#writing?.keeper.saveSoon();
    await this.resume();
  }

  #cancelHeader(): Promise<void> {
    if (this.#earlierSubject === undefined) return this.prevMenu();
    this.#envelope.subject = this.#earlierSubject;
    this.#complain(undefined);
    return this.resume();
  }

  async #toggleMenu(): Promise<void> {
    if (this.footer === 'footerEditorMenu') return this.resume();
    await this.showBelow('footerEditorMenu');
    this.focus('footerEditorMenu');
  }

  async #openQuotes(): Promise<void> {
    if (!this.#parent || this.artOf('quote') === undefined) return this.tell('There is no message to quote.');
    await this.showBelow('quote');
    this.#quotes = await QuoteBuilder.open(this, this.#parent, this.body.getWidth());
    this.focus('quote', QUOTE_VIEW.lines);
  }

  async #closeQuotes(): Promise<void> {
    const quoted = this.#quotes?.text;
    this.#quotes = undefined;
    await this.resume();
    const lineBreak = this.body.getEditPosition().col > 0 ? '\n' : '';
    if (quoted && !this.body.insertText(lineBreak + quoted))
      this.tell('The message has no room for that quote.');
  }

  async #post(): Promise<void> {
    const { caller } = this;
    const { user } = caller;
    const keeper = this.#writing?.keeper;
    try {
      if (!(await this.#address())) return;
      this.#stage = 'posting';
      // Saved first, because a caller who drops from here on is not there to try again.
      await keeper?.save();
      const composition = this.#composition();
      const body = this.feature.base.addressing.replyBody(this.#parent, composition);
      const { areaTag } = composition;
      const sent = await sendAsReader(this.feature, caller, {
        ...composition,
        body,
        draftId: keeper?.draftId,
      });
      if (this.#request) this.#request.sent = sent;
      caller.log.info({ messageId: sent.id, areaTag, userId: user.userId }, 'Message posted');
    } catch (err) {
      this.#stage = 'refused';
      if (!(err instanceof MessageError)) caller.log.error({ err }, 'Storing a message failed');
      await this.resume();
      const reason = err instanceof MessageError ? err.message : 'It could not be stored';
      return this.tell(`Not sent: ${reason}. Your text is kept.`);
    }
    // What the post has earned is for the next menu to show, so that a reply leads straight back to the reader.
    this.menuConfig = { ...this.menuConfig, config: { ...this.menuConfig.config, interrupt: 'never' } };
    // Or a caller who could not be moved on would send it again.
    this.detachViewControllers();
    await this.nextMenu();
  }
}
