import { member } from '../../base/config/tree.ts';
import { visitOf } from '../menus/client.ts';
import { POP_PARENT } from '../menus/menu-flags.ts';
import { MenuModule, type MenuModuleOptions } from '../menus/menu-module.ts';
import type { Ui } from '../menus/ui.ts';
import type { BoardAccess } from '../session/board-access.ts';
import type { Caller } from '../session/caller.ts';
import type { Values } from './forms.ts';

/** A module with the toolkit, its caller and its settings at hand, and the usual ways to say that it is empty. */
export class ScreenModule extends MenuModule {
  readonly ui: Ui;
  readonly caller: Caller;
  /** The menu's `extraArgs`. */
  protected readonly args: Values;

  constructor(options: MenuModuleOptions) {
    super(options);
    // Not through the client, where a mod may have put something of its own under these names.
    const { ui, session } = visitOf(options.client);
    [this.ui, this.caller] = [ui, session];
    this.args = Object(options.extraArgs);
  }

  get board(): BoardAccess {
    return this.caller.board;
  }

  /** From `extraArgs`, or else the menu's `config`. */
  setting(name: string): unknown {
    return this.args[name] ?? this.menuConfig.config[name];
  }

  /** As `setting`, if it is text that is not empty. */
  textSetting(name: string): string | undefined {
    const value = this.setting(name);
    return typeof value === 'string' && value !== '' ? value : undefined;
  }

  /** As `ui.tell`, but the module carries on meanwhile. */
  tell(text: string): void {
    this.ui.guard(() => this.ui.tell(text));
  }

  /** Shows `config.art.help` until a key is pressed. */
  protected showHelp(): void {
    const art = member(this.menuConfig.config.art, 'help');
    this.ui.guard(() =>
      this.ui.popUp(async (ui) => {
        if (!(await ui.showArt(art))) {
          ui.screen.clear();
          ui.screen.paint(2, 3, 'There is no help for this screen. Press any key.');
        }
        ui.screen.showCursor(false);
        await ui.readKey();
      }),
    );
  }

  /** Says why there is nothing to show, and moves on to `next`, or back. */
  protected async turnAway(reason: string): Promise<void> {
    this.detachViewControllers();
    await this.ui.notice(reason);
    await this.nextMenu();
  }

  /** The menu that a setting names, or the customary one, if the board has it. */
  protected optionalMenu(setting: string, customary: string): string | undefined {
    const named = this.textSetting(setting);
    if (named !== undefined) return this.ui.canOpen(named) ? named : undefined;
    return this.ui.hasMenu(customary) ? customary : undefined;
  }

  /** Gives way to the board's menu for an empty screen, or else says why it is empty. */
  protected showNothing(setting: string, customary: string, reason: string): Promise<void> {
    const menu = this.optionalMenu(setting, customary);
    return menu ? this.gotoMenu(menu, { menuFlags: [POP_PARENT] }) : this.turnAway(reason);
  }
}
