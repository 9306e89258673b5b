import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { FeatureScreen } from '../../../engine/for-features.ts';
import type { MessageAccess } from '../access.ts';
import { borrowArea, messagePlaceOf } from '../message-place.ts';
import type { Messages } from '../open.ts';
import type { ReaderView } from '../reader-view.ts';

/** What the message modules share: the caller's view of the message base, and the area on the screen. */
export class MessageScreen extends FeatureScreen<Messages> {
  constructor(options: BuiltInOptions<Messages>) {
    super(options);
    this.messages = this.board.messages;
    this.reader = options.feature.base.for(this.caller);
  }

  readonly messages: MessageAccess;
  /** For what only these screens keep: drafts, read pointers and the choices of a new scan. */
  readonly reader: ReaderView;
  #returnArea: (() => void) | undefined;

  override leave(): void {
    this.#returnArea?.();
    this.detachViewControllers();
  }

  /** The area that the menu is for, or else the caller's own. Empty if there is none. */
  protected get areaTag(): string {
    return this.textSetting('messageAreaTag') ?? messagePlaceOf(this.caller).area?.tag ?? '';
  }

  /** Has `%MA` and its kin name this area until the caller leaves the menu. */
  protected showArea(areaTag: string): void {
    const area = this.feature.base.catalog.areas.get(areaTag);
    if (!area || this.ui.hasEnded) return;
    const putBack = borrowArea(this.caller, area);
    this.#returnArea ??= putBack;
    for (const formName of Object.keys(this.viewControllers))
      this.refreshPredefinedMciViewsByCode(formName, ['MA', 'ML', 'MC', 'CM']);
  }
}
