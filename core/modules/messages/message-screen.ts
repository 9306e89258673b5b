import { visitOf } from '../../menus/client.ts';
import { MenuModule, type MenuModuleOptions } from '../../menus/menu-module.ts';
import { showNotice } from '../../menus/notice.ts';
import type { Visit } from '../../menus/visit.ts';
import type { ReaderView } from '../../messages/reader-view.ts';
import { borrowArea, messagePlaceOf } from '../../session/message-place.ts';
import type { Session } from '../../session/session.ts';
import { Pen } from '../../terminal/pen.ts';
import { fitWidth } from '../../text/width.ts';

export type Values = Readonly<Record<string, unknown>>;

/** Labels from this id up are filled from the menu's `…InfoFormat` keys. */
export const FIRST_CUSTOM_VIEW = 10;

// Art is drawn for 24 rows, so in a taller window this is still where the caller looks.
const LAST_ROW = 24;
const REVERSE = Pen.DEFAULT.withSgr([7]);

/** What the message modules share: the caller's view of the message base, and ways to tell them things. */
export class MessageScreen extends MenuModule {
  readonly visit: Visit;
  readonly session: Session;
  /** Every message comes through this, so the caller's access is checked on every way in. */
  readonly reader: ReaderView;
  protected readonly args: Values;
  #returnArea: (() => void) | undefined;
  #isCovered = false;

  constructor(options: MenuModuleOptions) {
    super(options);
    this.visit = visitOf(options.client);
    this.session = this.visit.session;
    this.reader = this.session.services.messages.for(this.session);
    this.args = Object(options.extraArgs);
  }

  override leave(): void {
    this.#returnArea?.();
    this.detachViewControllers();
  }

  /** From `extraArgs`, or else the menu's `config`. */
  setting(name: string): unknown {
    return this.args[name] ?? this.menuConfig.config[name];
  }

  textSetting(name: string): string | undefined {
    const value = this.setting(name);
    return typeof value === 'string' && value !== '' ? value : undefined;
  }

  /** The row for a question or a remark that has no place in the art. */
  get lastRow(): number {
    return Math.min(this.visit.screen.height, LAST_ROW);
  }

  /** Shows one line over the screen until a key is pressed. */
  tell(text: string): void {
    this.cover(async ({ screen }) => {
      const width = screen.width - 1;
      screen.eraseRows(this.lastRow, this.lastRow);
      screen.paint(this.lastRow, 1, fitWidth(` ${text} (Any key)`.padEnd(width), width), REVERSE);
    });
  }

  /** Lets `draw` have the screen until a key is pressed, and then brings the menu back as it is by then. */
  protected cover(draw: (popUp: Visit) => Promise<void>): void {
    if (this.#isCovered || this.visit.hasEnded) return;
    this.#isCovered = true;
    this.visit.guard(() =>
      this.visit.popUp(async (popUp) => {
        await draw(popUp);
        popUp.screen.showCursor(false);
        await popUp.readKey();
        this.#isCovered = false;
      }),
    );
  }

  /** Says why there is nothing to show, and moves on to `next`, or back. */
  protected async turnAway(reason: string): Promise<void> {
    this.detachViewControllers();
    await showNotice(this.visit, reason);
    await this.nextMenu();
  }

  /** The menu that a setting names, or the customary one, if the board has it. */
  protected optionalMenu(setting: string, customary: string): string | undefined {
    const name = this.textSetting(setting) ?? customary;
    return this.visit.theme.menus.has(name) ? name : undefined;
  }

  /** The area that the menu is for, or else the caller's own. Empty if there is none. */
  protected get areaTag(): string {
    return this.textSetting('messageAreaTag') ?? messagePlaceOf(this.session).area?.tag ?? '';
  }

  /** Has `%MA` and its kin name this area until the caller leaves the menu. */
  protected showArea(areaTag: string): void {
    const area = this.session.services.messages.catalog.areas.get(areaTag);
    if (!area || this.visit.hasEnded) return;
    const putBack = borrowArea(this.session, area);
    this.#returnArea ??= putBack;
    for (const formName of Object.keys(this.viewControllers))
      this.refreshPredefinedMciViewsByCode(formName, ['MA', 'ML', 'MC', 'CM']);
  }
}
