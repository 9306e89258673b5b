import { FIRST_INFO_VIEW, MenuModule, showOnlyForm } from '../../../engine/api.ts';
import { textSetting } from '../../../engine/for-features.ts';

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
    const { caller } = this.client;
    caller[state] = !caller[state];
    this.#show();
  }

  #show(): void {
    const { isAvailable, isVisible } = this.client.caller;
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
