import { type Caller, type FormData, ListView, labelFocusedItem, type MciData } from '../../../engine/api.ts';
import { FeatureScreen, previewTyping, textSetting } from '../../../engine/for-features.ts';
import { typedLine } from '../../../engine/session/typed-line.ts';
import { reachableFrom, sendNodeMessage } from '../node-messages.ts';
import type { Community } from '../open.ts';
import { onlineFields } from './whos-online.ts';

const FORM = 'sendMessage';
const VIEW = { node: 1, message: 2, preview: 3 } as const;

const EVERYONE = {
  ...Object.fromEntries(
    ['action', 'location', 'affiliation', 'affils', 'timeOn', 'serverName'].map((field) => [field, 'N/A']),
  ),
  text: '-ALL-',
  node: -1,
  userId: 0,
  userName: 'Everyone',
  realName: 'All Users',
};

/** A line to one caller, or to all. */
export class NodeMessage extends FeatureScreen<Community> {
  /** As they were listed, so that a newcomer on the same node never gets another's message. */
  #listed = new Map<unknown, Caller>();

  override menuMethods = {
    sendMessage: async ({ value }: FormData): Promise<void> => {
      if (typedLine(value.message)) await this.#send(value.message);
      await this.prevMenu();
    },
  };

  override async mciReady(mciData: MciData): Promise<void> {
    const { board } = this.client;
    await this.prepViewController(FORM, 0, mciData.menu);
    await this.validateMCIByViewIds(FORM, VIEW.message);
    this.#listed = new Map(reachableFrom(this.caller).map((other) => [other.node, other]));
    const callers = board.onlineCallers().filter(({ node }) => this.#listed.has(node));
    const list = this.#list();
    list.setItems([
      EVERYONE,
      ...callers.map((caller) => ({ ...onlineFields(caller, board.now()), text: String(caller.node) })),
    ]);
    list.redraw();
    labelFocusedItem(this, FORM, list);
    previewTyping(this, FORM, VIEW.message, VIEW.preview);
  }

  #list(): ListView {
    const view = this.getView(FORM, VIEW.node);
    if (view instanceof ListView) return view;
    throw new Error(`The art of "${this.menuName}" needs a list of nodes, such as %SM${VIEW.node}`);
  }

  async #send(message: unknown): Promise<void> {
    const list = this.#list();
    const to = this.#listed.get(list.items[list.getFocusItemIndex()]?.node) ?? 'all';
    const art = this.menuConfig.config.art as { header?: string; footer?: string } | undefined;
    const count = await sendNodeMessage(this.feature.context, this.caller, to, message, {
      messageFormat: textSetting(this, 'messageFormat'),
      dateTimeFormat: this.getDateTimeFormat(),
      header: art?.header,
      footer: art?.footer,
    });
    if (count === 0 && to !== 'all')
      await this.ui.notice(`${to.user.username} can no longer be reached, so nothing was sent.`);
  }
}
