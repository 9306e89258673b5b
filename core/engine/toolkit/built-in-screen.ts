import { member } from '../../base/config/tree.ts';
import { fitWidth } from '../../base/text/width.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import { visitOf } from '../menus/client.ts';
import { POP_PARENT } from '../menus/menu-flags.ts';
import { MenuModule, type MenuModuleOptions } from '../menus/menu-module.ts';
import { showNotice } from '../menus/notice.ts';
import { showArt, unlessMissing } from '../menus/show-art.ts';
import type { Visit } from '../menus/visit.ts';
import type { Session } from '../session/session.ts';
import type { Values } from './forms.ts';

// Art is drawn for 24 rows, so in a taller window this is still where the caller looks.
const LAST_ROW = 24;
const REVERSE = Pen.DEFAULT.withSgr([7]);

/** What the message and file modules share: their settings, and ways to tell the caller things. */
export class BuiltInScreen extends MenuModule {
  readonly visit: Visit;
  readonly session: Session;
  protected readonly args: Values;
  #isCovered = false;

  constructor(options: MenuModuleOptions) {
    super(options);
    this.visit = visitOf(options.client);
    this.session = this.visit.session;
    this.args = Object(options.extraArgs);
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
    this.#cover(async ({ screen }) => {
      const width = screen.width - 1;
      screen.eraseRows(this.lastRow, this.lastRow);
      screen.paint(this.lastRow, 1, fitWidth(` ${text} (Any key)`.padEnd(width), width), REVERSE);
    });
  }

  /** Shows `config.art.help` until a key is pressed. */
  protected showHelp(): void {
    const art = member(this.menuConfig.config.art, 'help');
    this.#cover(async (popUp) => {
      if (await unlessMissing(showArt(popUp, art, { clearScreen: true, trailingLF: false }))) return;
      popUp.screen.clear();
      popUp.screen.paint(2, 3, 'There is no help for this screen. Press any key.', Pen.DEFAULT);
    });
  }

  /** Lets `draw` have the screen until a key is pressed, and then brings the menu back as it is by then. */
  #cover(draw: (popUp: Visit) => Promise<void>): void {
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

  /** Gives way to the board's menu for an empty screen, or else says why it is empty. */
  protected showNothing(setting: string, customary: string, reason: string): Promise<void> {
    const menu = this.optionalMenu(setting, customary);
    return menu ? this.gotoMenu(menu, { menuFlags: [POP_PARENT] }) : this.turnAway(reason);
  }
}
