import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { BuiltInScreen } from '../../../engine/toolkit/built-in-screen.ts';
import type { MessageAccess } from '../access.ts';
import { borrowArea, messagePlaceOf } from '../message-place.ts';
import type { Messages } from '../open.ts';
import type { ReaderView } from '../reader-view.ts';

/** What the message modules share: the caller's view of the message base, and the area on the screen. */
export class MessageScreen extends BuiltInScreen {
  readonly feature: Messages;

  constructor(options: BuiltInOptions<Messages>) {
    super(options);
    this.feature = options.feature;
    this.messages = this.board.messages;
    this.reader = options.feature.base.for(this.session);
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
    return this.textSetting('messageAreaTag') ?? messagePlaceOf(this.session).area?.tag ?? '';
  }

  /** Has `%MA` and its kin name this area until the caller leaves the menu. */
  protected showArea(areaTag: string): void {
    const area = this.feature.base.catalog.areas.get(areaTag);
    if (!area || this.visit.hasEnded) return;
    const putBack = borrowArea(this.session, area);
    this.#returnArea ??= putBack;
    for (const formName of Object.keys(this.viewControllers))
      this.refreshPredefinedMciViewsByCode(formName, ['MA', 'ML', 'MC', 'CM']);
  }
}
