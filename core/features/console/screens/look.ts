import { member } from '../../../base/config/tree.ts';
import { moment } from '../../../base/runtime/moment.ts';
import type { Caller, MenuModule } from '../../../engine/api.ts';
import { textSetting } from '../../../engine/for-features.ts';
import type { Community } from '../../community/index.ts';
import type { ConsoleContext } from '../context.ts';

/** What the menu's `config` and the theme say of how values are written. */
export class Look {
  readonly #module: MenuModule;

  constructor(module: MenuModule) {
    this.#module = module;
  }

  text(key: string, otherwise: string): string {
    return textSetting(this.#module, key) ?? otherwise;
  }

  /** One entry of a map or list in the `config`. */
  entry(key: string, name: string): string | undefined {
    const all = this.#module.menuConfig.config[key];
    const value = Array.isArray(all) ? all[Number(name)] : member(all, name);
    return value === undefined ? undefined : String(value);
  }

  date(at: number): string {
    return moment(at).format(this.#module.getDateFormat());
  }

  time(at: number): string {
    return moment(at).format(this.#module.getTimeFormat());
  }

  /** `key` names a pattern that takes the place of the usual one. */
  dateTime(at: number | string, key: string = 'dateTimeFormat'): string {
    return moment(at).format(this.text(key, this.#module.getDateTimeFormat()));
  }

  alarm(isOn: boolean): string {
    return isOn ? this.text('failureColor', '|12') : '';
  }

  /** As on ENiGMA½, this menu's indicators are for no and then yes, and the theme's the other way round. */
  status({ isAvailable, isVisible }: Caller): object {
    const { helpers } = this.#module.client.currentTheme;
    const mark = (key: string, ofTheme: readonly string[], isOn: boolean): string =>
      this.entry(key, isOn ? '1' : '0') ?? ofTheme[isOn ? 0 : 1] ?? '';
    return {
      isAvailable,
      isVisible,
      availIndicator: mark('statusAvailableIndicators', helpers.getStatusAvailIndicators(), isAvailable),
      visIndicator: mark('statusVisibleIndicators', helpers.getStatusVisibleIndicators(), isVisible),
    };
  }
}

/** What it takes to describe a caller. */
export interface Viewpoint {
  readonly look: Look;
  readonly community: Community;
  readonly context: ConsoleContext;
}
