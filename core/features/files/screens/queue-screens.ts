// The caller's download queue, to send by a transfer protocol or to fetch with a browser.

import {
  FIRST_INFO_VIEW,
  requireList,
  showOnlyForm,
  type Values,
  type VerticalMenuView,
} from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import { liveSource, POP_PARENT } from '../../../engine/for-features.ts';
import type { FileEntry } from '../file-entry.ts';
import type { Files } from '../open.ts';
import { entryFields } from './entry-fields.ts';
import { FileScreen, scrollWith } from './file-screen.ts';
import { Links, NO_LINKS } from './links.ts';

const FORM = 'queueManager';
const VIEW = { list: 1, commands: 2 } as const;

abstract class QueueScreen extends FileScreen {
  protected readonly links = new Links(this);
  protected readonly queueMethods = {
    removeItem: (): Promise<void> => this.#remove(this.focused ? [this.focused.id] : []),
    clearQueue: (): Promise<void> => this.#remove(this.ids),
  };

  readonly #isBack: boolean;
  #entries: readonly FileEntry[] = [];

  constructor(options: BuiltInOptions<Files>) {
    super(options);
    this.#isBack = options.lastMenuResult !== undefined;
  }

  override async initSequence(): Promise<void> {
    await this.displayQueuedInterruptions();
    this.#entries = await this.reader.queue.list();
    if (this.#entries.length === 0) {
      if (this.#isBack) return this.prevMenu();
      return this.showNothing('emptyQueueMenu', 'fileBaseDownloadManagerEmptyQueue', 'Your queue is empty.');
    }
    await this.prepare();
    const form = await showOnlyForm(this, FORM, 0);
    const list = this.#list;
    list.setItemSource(
      liveSource(
        () => this.#entries,
        (entry) => this.#fieldsOf(entry),
      ),
    );
    list.on('index update', () => this.describe());
    form.getView(VIEW.commands)?.on('key press', (_ch, key) => scrollWith(list, key));
    list.redraw();
    this.describe();
  }

  protected get ids(): number[] {
    return this.#entries.map(({ id }) => id);
  }

  protected get focused(): FileEntry | undefined {
    return this.#entries[this.#list.focusedItemIndex];
  }

  /** Runs before anything is drawn. */
  protected async prepare(): Promise<void> {}

  protected describe(): void {
    const { focused } = this;
    const batch = this.links.find(this.ids);
    this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, {
      ...(focused && this.#fieldsOf(focused)),
      queueCount: this.#entries.length,
      queueBytes: this.#entries.reduce((sum, { byteSize }) => sum + byteSize, 0),
      webBatchDlLink: batch?.url ?? this.setting('webBatchDlLinkNeedsGenerated') ?? '',
      webBatchDlExpire: batch?.expiry ?? '',
    });
  }

  get #list(): VerticalMenuView {
    return requireList(this, FORM, VIEW.list);
  }

  #fieldsOf(entry: FileEntry): Values {
    const link = this.links.find([entry.id]);
    return { ...entryFields(this, entry), webDlLink: link?.url ?? '', webDlExpire: link?.expiry ?? '' };
  }

  async #remove(ids: readonly number[]): Promise<void> {
    await this.reader.queue.remove(ids);
    this.#entries = this.#entries.filter(({ id }) => !ids.includes(id));
    if (this.#entries.length === 0) return this.prevMenu();
    this.#list.redraw();
    this.describe();
  }
}

export class DownloadManager extends QueueScreen {
  override menuMethods = {
    ...this.queueMethods,
    downloadAll: (): Promise<void> => {
      const linkMenu = this.isInBrowser && this.optionalMenu('webDownloadMenu', 'fileBaseWebDownloadManager');
      if (linkMenu) return this.gotoMenu(linkMenu, { menuFlags: [POP_PARENT] });
      return this.chooseProtocol({ direction: 'send', sendQueue: this.ids.map((fileId) => ({ fileId })) });
    },
  };
}

export class WebDownloadManager extends QueueScreen {
  override menuMethods = {
    ...this.queueMethods,
    getBatchLink: (): Promise<void> =>
      this.attempt(async () => {
        await this.links.make(this.ids);
        this.describe();
      }),
  };

  override initSequence(): Promise<void> {
    return this.links.areOffered ? super.initSequence() : this.turnAway(NO_LINKS);
  }

  protected override async prepare(): Promise<void> {
    for (const id of this.ids) await this.links.make([id]);
  }

  protected override describe(): void {
    super.describe();
    const hasLabel = Object.entries(this.menuConfig.config).some(
      ([key, template]) => key.startsWith(`${FORM}InfoFormat`) && String(template).includes('{webDlLink'),
    );
    const link = this.links.find([this.focused?.id ?? 0]);
    if (hasLabel || !link) return;
    // A list's column is too narrow for a link that cannot be guessed.
    const { screen } = this.ui;
    screen.eraseRows(screen.height, screen.height);
    screen.paint(screen.height, 2, link.url.text);
  }
}
