import type { Callback } from '../../base/runtime/callbacks.ts';
import { visitOf } from '../../engine/menus/client.ts';
import { advance } from '../../engine/menus/lifecycle.ts';
import { MenuModule, type MenuModuleOptions } from '../../engine/menus/menu-module.ts';
import type { GotoOptions } from '../../engine/menus/menu-stack.ts';
import type { Position } from '../../engine/menus/pause.ts';

/** `MenuModule` with the undocumented helpers that mods copied from ENiGMA½'s own modules. */
export class EnigmaMenuModule extends MenuModule {
  static readonly InterruptTypes = { Never: 'never', Queued: 'queued', Realtime: 'realtime' } as const;

  constructor(options: MenuModuleOptions) {
    super(options);
    // Older mods read their settings from `options`, and expect a list of flags to add to.
    const { config } = this.menuConfig;
    Object.assign(config, { menuFlags: config.menuFlags ?? [] });
    Object.assign(this.menuConfig, { options: this.menuConfig.options ?? config });
  }

  setConfigWithExtraArgs({ menuConfig, extraArgs }: MenuModuleOptions): void {
    Object.assign(this, { config: { ...menuConfig.config, extraArgs } });
  }

  setMergedFlag(flag: string): void {
    const { config } = this.menuConfig;
    Object.assign(config, { menuFlags: [...(config.menuFlags ?? []), flag] });
  }

  gotoMenuOrPrev(name: string, options?: GotoOptions, cb?: Callback): void {
    void this.gotoMenu(name, options, (error) => (error ? void this.prevMenu(cb) : cb?.(null)));
  }

  prevMenuOnTimeout(delayMs: number, cb?: Callback): void {
    this.setTimer(delayMs, () => this.prevMenu(cb));
  }

  autoNextMenu(cb?: Callback): void {
    const visit = visitOf(this.client);
    void visit.answer(advance(visit, this), cb);
  }

  shouldPause(): boolean {
    return Boolean(this.menuConfig.config.pause);
  }

  optionalMoveToPosition(position?: Position): void {
    if (position) visitOf(this.client).screen.moveTo(position.row ?? 1, position.col ?? 1);
  }
}
