// mod_mixins.js

import { visitOf } from '../../engine/menus/client.ts';
import type { MenuModule } from '../../engine/menus/menu-module.ts';
import { mayRead } from '../../features/messages/conferences.ts';
import { messages as messagesFeature } from '../../features/messages/index.ts';
import { borrowArea } from '../../features/messages/message-place.ts';
import type { Adapter } from './adapter.ts';

export const modMixinsAdapter: Adapter = ({ services: { features } }) => ({
  /** Moves the caller to another area for a while, in memory only. */
  MessageAreaConfTempSwitcher: (Base: typeof MenuModule): typeof MenuModule =>
    class extends Base {
      #putBack: (() => void) | undefined;

      tempMessageConfAndAreaSwitch(areaTag: string): void {
        const { session } = visitOf(this.client);
        const area = features.get(messagesFeature).base.catalog.areas.get(areaTag);
        if (!area || !mayRead(area, session.acsSubject)) return;
        const putBack = borrowArea(session, area);
        this.#putBack ??= putBack;
      }

      tempMessageConfAndAreaRestore(): void {
        this.#putBack?.();
        this.#putBack = undefined;
      }
    },
});
