// An example of a whole mod: a paged list, a form, mail, a nightly post, an MCI code, settings and a web page.
import {
  type FormData,
  type MciCodes,
  requireList,
  ScreenModule,
  showOnlyForm,
  showPagedList,
  verbatim,
} from 'lightbar-bbs';
import { type Ad, countAds, hasAd, placeAd, readAds, removeAd, settingsOf } from './ads.ts';

export { moduleInfo } from './ads.ts';
export { postDigest } from './digest.ts';
export { webRoutes } from './web-page.ts';

/** `%CA` in any art is the number of ads. */
export const mciCodes: MciCodes = { CA: async (client) => countAds(client.board) };

const VIEW = { list: 1, details: 2 };
const FORM = { list: 0, place: 1 };
const DAY = new Intl.DateTimeFormat('en', { month: 'short', day: 'numeric' });

/** What `itemFormat` can show. Whatever a caller wrote is verbatim, so that no code in it is run. */
const rowOf = (ad: Ad): object => ({
  ad,
  title: verbatim(ad.title),
  price: verbatim(ad.price),
  userName: verbatim(ad.userName),
  placed: DAY.format(ad.placedAt),
});

const oneLine = (text: unknown): string => String(text).replace(/\s+/g, ' ').trim();

/** The list has room for five lines of details, so any further ones join the fifth. */
function tidyLines(text: unknown): string {
  const lines = String(text).split('\n').map(oneLine).filter(Boolean);
  return [...lines.slice(0, 4), lines.slice(4).join(' ')].join('\n').trim();
}

export default class Classifieds extends ScreenModule {
  /** The place in the list, which is kept when the list is drawn afresh. */
  index = 0;

  override menuMethods = {
    reply: (): Promise<void> => this.reply(),
    place: (): Promise<void> => this.showForm(),
    remove: (): Promise<void> => this.remove(),
    save: ({ value }: FormData): Promise<void> => this.save(value),
    cancel: (): Promise<void> => this.showList(),
    requireTitle(title: string): void {
      if (!title.trim()) throw new Error('Say what you are selling.');
    },
  };

  override async initSequence(): Promise<void> {
    await this.displayQueuedInterruptions();
    await this.showList();
  }

  get chosen(): Ad | undefined {
    const list = requireList(this, 'list', VIEW.list);
    return list.getItem<{ ad: Ad }>(list.focusedItemIndex)?.ad;
  }

  async showList(): Promise<void> {
    const length = await countAds(this.board);
    await showOnlyForm(this, 'list', FORM.list);
    const list = requireList(this, 'list', VIEW.list);
    const read = async (offset: number, limit: number): Promise<object[]> =>
      (await readAds(this.board, offset, limit)).map(rowOf);
    const onFocus = (index: number): void => {
      this.index = index;
      this.setViewText('list', VIEW.details, verbatim(this.chosen?.details ?? ''));
    };
    await showPagedList(this.ui, list, { length, read, focus: this.index, onFocus });
    if (length === 0)
      this.setViewText('list', VIEW.details, 'There are no ads yet. Press A to place the first.');
  }

  async showForm(): Promise<void> {
    const { adsPerUser } = settingsOf(this.board);
    if ((await countAds(this.board, this.caller.user.userId)) >= adsPerUser)
      return this.ui.tell(`Each caller can have ${adsPerUser} at most. Delete one of your ads first.`);
    await showOnlyForm(this, 'place', FORM.place);
  }

  async save({ title, price, details }: FormData['value']): Promise<void> {
    const { userId, username: userName } = this.caller.user;
    await placeAd(this.board, {
      userId,
      userName,
      title: oneLine(title),
      price: oneLine(price),
      details: tidyLines(details),
    });
    this.index = 0;
    await this.showList();
  }

  async remove(): Promise<void> {
    const ad = this.chosen;
    const { user } = this.caller;
    if (!ad) return;
    if (ad.userId !== user.userId && !user.isSysOp() && !user.isGroupMember('sysops'))
      return this.ui.tell('You can delete only your own ads.');
    if (!(await this.ui.confirm(`Delete "${ad.title}"?`))) return;
    await removeAd(this.board, ad.id);
    await this.showList();
  }

  async reply(): Promise<void> {
    const ad = this.chosen;
    if (!ad) return;
    if (ad.userId === this.caller.user.userId) return this.ui.tell('That is your own ad.');
    if (!(await hasAd(this.board, ad.id))) {
      await this.ui.tell('That ad has been deleted.');
      return this.showList();
    }
    const to = await this.board.users.byId(ad.userId);
    if (!to) return this.ui.tell(`${ad.userName} has left the board.`);
    const sent = await this.board.messages.compose({ to, subject: `Your ad: ${ad.title}` });
    if (sent) await this.ui.tell(`Your reply was sent to ${ad.userName}.`);
  }
}
