import moment from 'moment';
import { visitOf } from '../../menus/client.ts';
import type { FormData } from '../../menus/form-data.ts';
import { MenuModule } from '../../menus/menu-module.ts';
import { typedLine } from '../../session/typed-line.ts';
import type { Stats } from '../../stats/stats.ts';
import { SystemLogName } from '../../stats/system-stat.ts';
import { verbatim } from '../../text/styled.ts';
import type { ListView } from '../../views/list-view.ts';
import { previewTyping, requireList, showOnlyForm } from '../list-screen.ts';

const FORM = { entries: 0, add: 1 } as const;
const VIEW = { list: 1, addOrExit: 2 } as const;
const ADD = { text: 1, preview: 2 } as const;
const MOST_SHOWN = 500;
const KEEP_ALL = -1;

/** Unsigned lines, newest first. They live in the system log, where `%RR` picks one at random. */
export class Rumorz extends MenuModule {
  override menuMethods = {
    viewAddScreen: async (): Promise<void> => {
      await showOnlyForm(this, 'add', FORM.add);
      await this.validateMCIByViewIds('add', ADD.text);
      previewTyping(this, 'add', ADD.text, ADD.preview);
    },
    addEntry: async ({ value }: FormData): Promise<void> => {
      const rumor = typedLine(value.rumor);
      const kept = Math.trunc(Number(this.menuConfig.config.retainCount)) || KEEP_ALL;
      if (rumor) await this.#stats.appendLog(SystemLogName.UserAddedRumorz, rumor, kept);
      await this.#showRumors();
    },
    cancelAdd: (): Promise<void> => this.#showRumors(),
  };

  override async initSequence(): Promise<void> {
    await this.displayQueuedInterruptions();
    await this.#showRumors(this.cls);
  }

  get #stats(): Stats {
    return visitOf(this.client).session.services.stats;
  }

  async #showRumors(clearScreen = true): Promise<void> {
    const rumors = await this.#stats.readLog(SystemLogName.UserAddedRumorz, MOST_SHOWN);
    const form = await showOnlyForm(this, 'entries', FORM.entries, clearScreen);
    const list = requireList(this, 'entries', VIEW.list);
    const pattern = this.getDateTimeFormat();
    list.setItems(
      rumors.map(({ value, at }) => {
        const rumor = verbatim(value);
        // A function, so that only the rows in sight pay for it.
        return { text: rumor, rumor, ts: (): string => moment(at).format(pattern) };
      }),
    );
    list.redraw();
    form.getView<ListView>(VIEW.addOrExit)?.setFocusItemIndex?.(1);
  }
}
