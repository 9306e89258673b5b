import { member } from '../../../base/config/tree.ts';
import { groupThousands } from '../../../base/text/quantities.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { displayWidth } from '../../../base/text/width.ts';
import {
  FIRST_INFO_VIEW,
  type MciData,
  requireList,
  type SavedScreen,
  type Values,
  type VerticalMenuView,
} from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import { MAX_SLICE, type MessageList } from '../lists.ts';
import { MessageError } from '../message.ts';
import type { Messages } from '../open.ts';
import type { ListedMessage } from '../reader-scope.ts';
import { givenList, givenNewness, isGivenList } from './given-messages.ts';
import { ListWindow } from './list-window.ts';
import { messageFields } from './message-fields.ts';
import { MessageScreen } from './message-screen.ts';

const [FORM, PROMPT_FORM] = ['allViews', 'delPrompt'];
const VIEW = { list: 1, promptPlace: 2 } as const;
const NOT_YOURS = 'You may not delete that message.';

/** The messages of an area, or those that another menu has picked. */
export class MessageListScreen extends MessageScreen {
  override menuMethods = {
    selectMessage: (): Promise<void> | undefined => this.#openReader(),
    fullExit: (): Promise<void> => {
      this.#result = { fullExit: true };
      return this.prevMenu();
    },
    markAllRead: (): Promise<void> => this.#markAllRead(),
    deleteSelected: (): Promise<void> => this.#askToDelete(),
    deleteMessageYes: (): Promise<void> => this.#delete(),
    deleteMessageNo: (): void => void this.#closePrompt(),
  };

  readonly #fromReader: unknown;
  #newness = givenNewness(this.setting('messageList'));
  #window: ListWindow | undefined;
  /** The message that was in focus when the caller left for another menu. */
  #savedId: number | undefined;
  #question: { readonly id: number; readonly before: SavedScreen } | undefined;
  #result: object | undefined;

  constructor(options: BuiltInOptions<Messages>) {
    super(options);
    this.#fromReader = options.lastMenuResult;
  }

  override enter(): void | Promise<void> {
    if (member(this.#fromReader, 'lastMessageReached') === true) return this.prevMenu();
    if (this.#isOfArea) this.showArea(this.areaTag);
    return super.enter();
  }

  override async mciReady(mciData: MciData): Promise<void> {
    const given = await givenList(this.messages, this.setting('messageList'));
    const { list, firstNew } = given ? { list: given, firstNew: 0 } : await this.#openArea();
    if (list.length === 0) return this.#leaveEmpty();
    const followed = this.setting('followReader') === true && member(this.#fromReader, 'messageId');
    const lastId = typeof followed === 'number' ? followed : this.#savedId;
    const lastIndex = lastId === undefined ? -1 : await list.indexOf(lastId);
    const focus = lastIndex >= 0 ? lastIndex : Math.max(0, firstNew);

    await this.prepViewController(FORM, 0, mciData.menu);
    const view = this.#view;
    const window = new ListWindow(list, view.capacity);
    this.#window = window;
    await this.#load(focus);
    view.setItemSource({
      get length(): number {
        return list.length;
      },
      at: (index) => this.#itemAt(index),
    });
    view.setFocusItemIndex(focus);
    this.#describeFocus();
    view.on('index update', (index: number) => {
      this.#describeFocus();
      // Keys wait meanwhile, so Enter never acts on a row that has yet to arrive.
      if (!window.covers(index)) this.ui.guard(() => this.ui.hold(() => this.#load(index)));
    });
    if (list.isCut && lastId === undefined)
      this.tell(`There are more, but only the newest ${groupThousands(list.length)} are listed.`);
  }

  override getSaveState(): number | undefined {
    return this.#focused?.id;
  }

  override restoreSavedState(id: number): void {
    this.#savedId = id;
  }

  override getMenuResult(): unknown {
    return this.#result;
  }

  get #isOfArea(): boolean {
    return !isGivenList(this.setting('messageList'));
  }

  get #view(): VerticalMenuView {
    return requireList(this, FORM, VIEW.list);
  }

  get #focused(): ListedMessage | undefined {
    return this.#window?.at(this.#view.focusedItemIndex);
  }

  async #openArea(): Promise<{ list: MessageList; firstNew: number }> {
    const { reader, areaTag } = this;
    const opened = await reader.open(areaTag);
    if (reader.progress.floor === undefined || opened.list.length === 0) return opened;
    const [first] = await (await this.messages.listNew(areaTag)).slice(0, 1);
    return { list: opened.list, firstNew: first ? await opened.list.indexOf(first.id) : -1 };
  }

  #leaveEmpty(): Promise<void> {
    if (!this.#isOfArea) return this.turnAway('There are no messages to list.');
    if (!this.messages.area(this.areaTag)) return this.turnAway('You may not read that area.');
    return this.turnAway(this.areaTag === PRIVATE_AREA ? 'You have no mail.' : 'This area has no messages.');
  }

  async #load(focus: number): Promise<void> {
    await this.#window?.load(focus);
    if (this.#window?.isEmpty) return this.#leaveEmpty();
    this.#view.redraw();
    this.#describeFocus();
  }

  #itemAt(index: number): Values | undefined {
    const header = this.#window?.at(index);
    if (!header) return undefined;
    const isBelowFloor = !header.toUserId && header.storedAt < (this.reader.progress.floor ?? 0);
    const isNew = this.#newness.get(header.id) ?? (header.isNew && !isBelowFloor);
    const mark = this.textSetting('newIndicator') ?? '*';
    return {
      ...messageFields(this, header, this.getDateTimeFormat()),
      msgNum: index + 1,
      newIndicator: isNew ? mark : ' '.repeat(displayWidth(mark.replace(/\|\d\d/g, ''))),
      text: verbatim(`${index + 1} - ${header.subject} from ${header.from}`),
    };
  }

  #describeFocus(): void {
    const index = this.#view.focusedItemIndex;
    const item = this.#itemAt(index);
    const position = { msgNumSelected: index + 1, msgNumTotal: this.#window?.list.length };
    if (item) this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, { ...item, ...position });
  }

  #openReader(): Promise<void> | undefined {
    const header = this.#focused;
    if (!header) return undefined;
    const extraArgs = {
      messageAreaTag: header.areaTag,
      messageList: this.#window?.list,
      messageId: header.id,
      lastMessageNextExit: this.setting('lastMessageNextExit') ?? true,
      noUpdateLastReadId: this.setting('noUpdateLastReadId'),
    };
    return this.gotoMenu(this.textSetting('menuViewPost') ?? 'messageAreaViewPost', { extraArgs });
  }

  async #markAllRead(): Promise<void> {
    const list = this.#window?.list;
    if (!list || this.setting('noUpdateLastReadId')) return;
    const { progress } = this.reader;
    const newest = new Map<string, number>();
    // In an area the last message stands for all. A picked list is short, and may mix areas.
    for (let start = this.#isOfArea ? list.length - 1 : 0; start < list.length; start += MAX_SLICE) {
      for (const header of await list.slice(start, MAX_SLICE)) {
        const { areaTag, id } = header;
        if (this.#isOfArea || areaTag !== PRIVATE_AREA)
          newest.set(areaTag, Math.max(id, newest.get(areaTag) ?? 0));
        else if (header.isNew) await progress.markRead(header);
      }
    }
    for (const [areaTag, id] of newest) await progress.markAllRead(areaTag, id);
    this.#newness = new Map();
    await this.#load(this.#view.focusedItemIndex);
  }

  async #askToDelete(): Promise<void> {
    const header = this.#focused;
    if (!header) return;
    if (!this.messages.canDelete(header)) return this.tell(NOT_YOURS);
    const { screen } = this.ui;
    const place = this.getView(FORM, VIEW.promptPlace)?.position;
    this.#question = { id: header.id, before: screen.save() };
    if (!place) screen.eraseRows(this.ui.lastRow, this.ui.lastRow);
    await this.promptForInput({
      formName: PROMPT_FORM,
      formId: 1,
      promptName: this.textSetting('deleteMessageFromListPrompt') ?? 'deleteMessageFromListPrompt',
      prevFormName: FORM,
      position: place ?? { row: this.ui.lastRow },
    });
  }

  /** Gives the id of the message that was asked about. */
  #closePrompt(): number | undefined {
    const question = this.#question;
    if (!question) return undefined;
    this.#question = undefined;
    this.removeViewController(PROMPT_FORM);
    question.before.restore();
    this.viewControllers[FORM]?.setFocus(true);
    return question.id;
  }

  async #delete(): Promise<void> {
    const id = this.#closePrompt();
    if (id === undefined) return;
    try {
      await this.messages.delete(id);
    } catch (err) {
      if (err instanceof MessageError) return this.tell(NOT_YOURS);
      this.caller.log.error({ err, messageId: id }, 'Deleting a message failed');
      return this.tell('The message could not be deleted.');
    }
    await this.#load(this.#view.focusedItemIndex);
  }
}
