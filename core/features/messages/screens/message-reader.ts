import { member } from '../../../base/config/tree.ts';
import { FIRST_INFO_VIEW, type FormData, type MultiLineView, type Values } from '../../../engine/api.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import type { MessageList } from '../lists.ts';
import type { MessageHeader } from '../message.ts';
import type { ReadMessage } from '../reader-view.ts';
import { HEADER_VIEW } from './form-ids.ts';
import { FramedScreen } from './framed-screen.ts';
import { givenList, messageIdOf } from './given-messages.ts';
import { showBody, withOrigin } from './message-body.ts';
import { messageFields } from './message-fields.ts';

const GONE = 'That message is not there.';

const MOVEMENTS: ReadonlyMap<unknown, (body: MultiLineView) => void> = new Map([
  ['up arrow', (body: MultiLineView): void => body.scrollBy(-1)],
  ['down arrow', (body: MultiLineView): void => body.scrollBy(1)],
  ['page up', (body: MultiLineView): void => body.keyPressPageUp()],
  ['page down', (body: MultiLineView): void => body.keyPressPageDown()],
  ['space', (body: MultiLineView): void => body.keyPressPageDown()],
  ['home', (body: MultiLineView): void => body.cursorStartOfDocument()],
  ['end', (body: MultiLineView): void => body.cursorEndOfDocument()],
]);

interface Bookmark {
  readonly list: MessageList;
  readonly id: number;
}

/** Shows the messages of a list, one at a time. */
export class MessageReader extends FramedScreen {
  override menuMethods = {
    prevMessage: (): Promise<void> => this.#step(-1),
    nextMessage: (): Promise<void> => this.#step(1),
    replyMessage: (_: FormData, extraArgs: Values): Promise<void> | void => this.#reply(extraArgs),
    movementKeyPressed: ({ key }: FormData): void => MOVEMENTS.get(key?.name)?.(this.body),
    viewModeMenuHelp: (): void => this.showHelp(),
    viewModeFind: (): Promise<void> => this.askWhatToFind(),
    viewModeFindNext: (): Promise<void> => this.findAgain(1),
    viewModeFindPrev: (): Promise<void> => this.findAgain(-1),
    footerFindSubmit: (formData: FormData): Promise<void> => this.find(formData),
    footerFindCancel: (): Promise<void> => this.find(),
    editModeEscPressed: (): Promise<void> => this.resume(),
    addToDownloadQueue: (): void => this.tell('Downloading is not available.'),
  };

  #bookmark: Bookmark | undefined;
  #shown: { readonly header: MessageHeader; readonly index: number } | undefined;
  #hasReachedEnd = false;

  override async initSequence(): Promise<void> {
    this.#bookmark ??= await this.#firstBookmark();
    const message = this.#bookmark && (await this.#read(this.#bookmark.id));
    if (!message) return this.turnAway(GONE);
    this.showArea(message.areaTag);
    await this.drawFrame();
    this.body.setPropertyValue('mode', 'preview');
    await this.resume();
    await this.#show(message);
  }

  override getSaveState(): Bookmark | undefined {
    return this.#bookmark;
  }

  override restoreSavedState(bookmark: Bookmark): void {
    this.#bookmark = bookmark;
  }

  override getMenuResult(): object {
    const { header, index } = this.#shown ?? {};
    return { messageId: header?.id, messageIndex: index, lastMessageReached: this.#hasReachedEnd };
  }

  protected override async resume(): Promise<void> {
    await this.showBelow('footerView');
    this.focus('footerView');
  }

  async #firstBookmark(): Promise<Bookmark | undefined> {
    const { messageList, message, messageIndex } = this.args;
    const rows = messageList ?? (message && [message]);
    const given = await givenList(this.messages, rows);
    const { list, firstNew } = given ? { list: given, firstNew: 0 } : await this.reader.open(this.areaTag);
    const index = Number(messageIndex ?? Math.max(0, firstNew));
    // A mod counts in its own rows, of which the list may have left some out.
    const id =
      messageIdOf(this.args) ??
      (Array.isArray(rows) ? messageIdOf(rows[index]) : (await list.slice(index, 1))[0]?.id);
    return id === undefined ? undefined : { list, id };
  }

  #read(id: number): Promise<ReadMessage | undefined> {
    const isOutOfOrder = Boolean(this.setting('noUpdateLastReadId'));
    const reading = isOutOfOrder ? this.reader.read(id, { keepPointer: true }) : this.messages.read(id);
    return reading.catch((err: unknown) => {
      // A full disk need not keep anyone from reading.
      this.caller.log.error({ err, messageId: id }, 'Marking a message as read failed');
      return this.messages.get(id);
    });
  }

  async #show(message: ReadMessage): Promise<void> {
    const { list } = this.#bookmark as Bookmark;
    const index = await list.indexOf(message.id);
    const { body: _body, meta: _meta, ...header } = message;
    this.#bookmark = { list, id: message.id };
    this.#shown = { header, index };
    this.showArea(message.areaTag);
    const fields: Values = {
      ...messageFields(this, header, this.textSetting('modTimestampFormat') ?? this.getDateTimeFormat()),
      msgNum: index + 1,
      msgTotal: list.length,
    };
    this.setViewText('header', HEADER_VIEW.from, fields.fromUserName);
    this.setViewText('header', HEADER_VIEW.to, fields.toUserName);
    this.setViewText('header', HEADER_VIEW.subject, fields.subject);
    this.setViewText('header', HEADER_VIEW.time, fields.ts);
    for (const formName of ['header', 'footerView']) {
      this.setViewText(formName, HEADER_VIEW.number, String(fields.msgNum));
      this.setViewText(formName, HEADER_VIEW.total, String(fields.msgTotal));
      this.updateCustomViewTextsWithFilter(formName, FIRST_INFO_VIEW, fields);
    }
    if (!(await showBody(this.body, withOrigin(message), this.menuConfig.config)))
      this.tell('This message is too long to show to its end.');
  }

  async #step(direction: 1 | -1): Promise<void> {
    const { list, id } = this.#bookmark as Bookmark;
    const neighbour = await list.step(id, direction);
    if (neighbour) {
      const message = await this.#read(neighbour.id);
      return message ? this.#show(message) : this.tell(GONE);
    }
    if (direction < 0 || !this.setting('lastMessageNextExit')) return;
    this.#hasReachedEnd = true;
    await this.prevMenu();
  }

  #reply(extraArgs: Values): Promise<void> | void {
    if (!this.#shown) return;
    const { id, areaTag, fromUserId, fromAddress } = this.#shown.header;
    if (areaTag === PRIVATE_AREA && !fromUserId && !fromAddress) {
      const menu = this.optionalMenu('noReplyGhostSenderMenu', 'preAuthFeedbackNoReply');
      return menu ? this.gotoMenu(menu) : this.tell('The sender has no account that a reply could go to.');
    }
    return this.gotoMenu(String(member(extraArgs, 'menu') ?? 'messageAreaReplyPost'), {
      extraArgs: { messageAreaTag: areaTag, replyToMessage: { messageId: id } },
    });
  }
}
