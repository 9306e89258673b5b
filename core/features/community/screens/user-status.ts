import { visitOf } from '../../../engine/menus/client.ts';
import { MenuModule } from '../../../engine/menus/menu-module.ts';
import { FIRST_INFO_VIEW, showOnlyForm, textSetting } from '../../../engine/toolkit/forms.ts';

/** Whether the caller can be written to, and whether others see them. Both last for this call. */
export class UserStatus extends MenuModule {
  override menuMethods = {
    toggleAvailable: (): void => this.#toggle('isAvailable'),
    toggleVisible: (): void => this.#toggle('isVisible'),
  };

  override async initSequence(): Promise<void> {
    await this.displayQueuedInterruptions();
    await showOnlyForm(this, 'menu', 0);
    this.#show();
  }

  #toggle(state: 'isAvailable' | 'isVisible'): void {
    const { session } = visitOf(this.client);
    session[state] = !session[state];
    this.#show();
  }

  #show(): void {
    const { isAvailable, isVisible } = visitOf(this.client).session;
    const mark = (isOn: boolean): string =>
      isOn ? (textSetting(this, 'enabledIndicator') ?? '√') : (textSetting(this, 'disabledIndicator') ?? 'X');
    this.updateCustomViewTextsWithFilter('menu', FIRST_INFO_VIEW, {
      isAvailable,
      isVisible,
      availableIndicator: mark(isAvailable),
      visibleIndicator: mark(isVisible),
    });
    this.refreshPredefinedMciViewsByCode('menu', ['IA', 'IV']);
  }
}
