import { type FormData, ListView, type MciData } from '../../../engine/api.ts';
import { POP_PARENT } from '../../../engine/for-features.ts';
import type { Place } from '../conferences.ts';
import type { MessageList } from '../lists.ts';
import { messagePlaceOf } from '../message-place.ts';
import { MessageScreen } from './message-screen.ts';

const FORM = 'search';
const VIEW = { conference: 3, area: 4, advanced: 7 } as const;

/** A screen that picks messages, and hands them to a list. */
abstract class Finder extends MessageScreen {
  /** False if nothing was found, and the board has no menu to say so. */
  protected async showResults(messageList: MessageList, menuFlags: readonly string[] = []): Promise<boolean> {
    const menu =
      messageList.length > 0
        ? (this.textSetting('messageListMenu') ?? 'messageAreaMessageList')
        : this.optionalMenu('noResultsMenu', 'messageSearchNoResults');
    // Reading one result must not make all that came before it count as read.
    if (menu) await this.gotoMenu(menu, { menuFlags, extraArgs: { messageList, noUpdateLastReadId: true } });
    return menu !== undefined;
  }
}

export class MessageSearch extends Finder {
  override menuMethods = {
    search: async ({ submitId, value }: FormData): Promise<void> => {
      const text = (name: string): string => String(value[name] ?? '');
      // A form without the second button has only one kind of search.
      const usesAll = submitId === VIEW.advanced || !this.getView(FORM, VIEW.advanced);
      const areaTag = usesAll ? text('areaTag') : '';
      // A reload may have taken the area away since the form was drawn.
      if (areaTag && !this.messages.area(areaTag)) return this.tell('That area is closed to you.');
      const conferenceTag = usesAll ? text('confTag') : '';
      if (conferenceTag && !this.messages.areas().some((area) => area.conferenceTag === conferenceTag))
        return this.tell('No message matches.');
      const results = await this.messages.search({
        text: text('searchTerms'),
        ...(usesAll && {
          conferenceTag,
          areaTag,
          to: text('toUserName'),
          from: text('fromUserName'),
        }),
      });
      if (!(await this.showResults(results))) this.tell('No message matches.');
    },
  };

  override async mciReady(mciData: MciData): Promise<void> {
    const form = await this.prepViewController(FORM, 0, mciData.menu);
    const { conferences } = messagePlaceOf(this.caller);
    this.#offer(VIEW.conference, conferences);
    this.#offer(VIEW.area, []);
    form.getView(VIEW.conference)?.on('index update', (index: number) => {
      const conference = conferences[index - 1];
      this.#offer(VIEW.area, conference ? messagePlaceOf(this.caller, conference.tag).areas : []);
    });
  }

  #offer(id: number, places: readonly Place[]): void {
    const view = this.getView(FORM, id);
    if (!(view instanceof ListView)) return;
    view.setItems([
      { text: '-ALL-', data: '' },
      ...places.map(({ name, tag }) => ({ text: name, data: tag })),
    ]);
    view.setFocusItemIndex(0);
  }
}

/** The caller's mail, and the public messages that are addressed to them. It has no screen of its own. */
export class MyMessages extends Finder {
  override async initSequence(): Promise<void> {
    if (!(await this.showResults(await this.messages.listPersonal(), [POP_PARENT])))
      await this.turnAway('No message is addressed to you.');
  }
}
