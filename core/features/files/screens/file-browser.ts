import { member } from '../../../base/config/tree.ts';
import { FIRST_INFO_VIEW, type FormData, showOnlyForm, type Values } from '../../../engine/api.ts';
import type { BuiltInOptions } from '../../../engine/feature/built-in-module.ts';
import type { FileAccess } from '../access.ts';
import type { FileEntry } from '../file-entry.ts';
import type { FileList } from '../lists.ts';
import type { Files } from '../open.ts';
import { FILE_ORDERS, FILE_SORTS, type FileQuery } from '../query.ts';
import { entryFields } from './entry-fields.ts';
import { showDetails } from './file-details.ts';
import { FileScreen, scrollWith, showDescription } from './file-screen.ts';
import { BROWSE_FORMS } from './form-ids.ts';
import { Links, NO_LINKS } from './links.ts';

const FORM = 'browse';
const VIEW = { description: 1, commands: 2 } as const;

interface Place {
  readonly list: FileList;
  /** The query that the list answers, which changes when the caller edits their filter. */
  readonly asked: string;
  index: number;
  entry?: FileEntry | undefined;
}

/** What the menu was handed, or else the caller's active filter. */
export function queryOf(screen: FileScreen): FileQuery {
  const given = screen.setting('filterCriteria');
  return (typeof given === 'string' ? JSON.parse(given) : given) ?? screen.reader.filters.active();
}

/** Criteria from a menu, a mod or an old filter may have other keys and types, or name an area that is gone. */
function tidyQuery(files: FileAccess, given: FileQuery = {}): FileQuery {
  const { areaTag, terms, tags, fileName, newerThanFileId, newerThanTimestamp, sort, order } = given;
  const texts = (value: unknown): string[] => [value ?? []].flat().map(String);
  return {
    areaTag: areaTag ? texts(areaTag).filter((tag) => files.area(tag)) : undefined,
    terms: String(terms ?? ''),
    tags: texts(tags),
    fileName: String(fileName || ''),
    newerThanFileId: Math.trunc(Number(newerThanFileId)) || undefined,
    newerThanTimestamp: (newerThanTimestamp && new Date(newerThanTimestamp).getTime()) || undefined,
    sort: FILE_SORTS.find((each) => each === sort),
    order: FILE_ORDERS.find((each) => each === order),
  };
}

/** Shows a list of files, one at a time. */
export class FileBrowser extends FileScreen {
  override menuMethods = {
    nextFile: (): Promise<void> | undefined => {
      const { index, list } = this.#place;
      if (index + 1 < list.length) return this.#showFile(index + 1);
      return this.setting('lastFileNextExit') === false ? undefined : this.prevMenu();
    },
    prevFile: (): Promise<void> => this.#showFile(Math.max(0, this.#place.index - 1)),
    viewDetails: async (): Promise<void> => showDetails(this, this.#entry, await this.#fields()),
    detailsQuit: (): Promise<void> => this.#showBrowser(),
    toggleQueue: (): Promise<void> => this.#change((id) => this.reader.queue.toggle(id)),
    showWebDownloadLink: (): Promise<void> => this.#change((id) => this.#links.make([id])),
    download: (): Promise<void> =>
      this.attempt(async () => {
        if ((await this.reader.queue.list()).length === 0) await this.reader.queue.add(this.#entry.id);
        await this.gotoMenu(this.textSetting('downloadManagerMenu') ?? 'fileBaseDownloadManager');
      }),
    displayHelp: (): void => this.showHelp(),
    movementKeyPressed: ({ key }: FormData): void => scrollWith(this.getView(FORM, VIEW.description), key),
  };

  readonly #links = new Links(this);
  readonly #rating: unknown;
  #saved: Place | undefined;

  constructor(options: BuiltInOptions<Files>) {
    super(options);
    this.#rating = member(member(options.lastMenuResult, 'value'), 'rating');
  }

  override async initSequence(): Promise<void> {
    const [rated, rating] = [this.#saved?.entry, this.#rating];
    const given = this.args.fileList;
    const asked = given ? '' : JSON.stringify(queryOf(this));
    if (this.#saved?.asked !== asked) this.#saved = { list: await this.#openList(given), asked, index: 0 };
    await this.displayQueuedInterruptions();
    await this.#showBrowser();
    if (rated && typeof rating === 'number' && rating > 0)
      await this.#change(() => this.files.rate(rated.id, rating));
  }

  override getSaveState(): Place | undefined {
    return this.#saved;
  }

  override restoreSavedState(place: Place): void {
    this.#saved = place;
  }

  get #place(): Place {
    return this.#saved as Place;
  }

  get #entry(): FileEntry {
    return this.#place.entry as FileEntry;
  }

  /** A mod hands over ids, and the new scan a list. */
  async #openList(given: unknown): Promise<FileList> {
    if (Array.isArray(given)) return this.files.listOf(given.map(Number).filter(Number.isSafeInteger));
    return given instanceof Object
      ? (given as FileList)
      : this.files.list(tidyQuery(this.files, queryOf(this)));
  }

  /** False, with the caller on their way elsewhere, if the list is empty. */
  async #load(index: number): Promise<boolean> {
    const place = this.#place;
    const [entry] = await place.list.slice(index, 1);
    // The list has shrunk from under the caller.
    if (!entry && index > 0) return this.#load(Math.max(0, Math.min(index, place.list.length) - 1));
    if (entry) Object.assign(place, { index, entry });
    else await this.showNothing('noResultsMenu', 'fileBaseListEntriesNoResults', 'There are no such files.');
    return entry !== undefined;
  }

  async #showBrowser(): Promise<void> {
    if (!(await this.#load(this.#place.index))) return;
    const form = await showOnlyForm(this, FORM, BROWSE_FORMS.browse);
    form
      .getView(VIEW.commands)
      ?.on('key press', (_ch, key) => scrollWith(form.getView(VIEW.description), key));
    await this.#fill();
  }

  async #showFile(index: number): Promise<void> {
    if (await this.#load(index)) await this.#fill();
  }

  async #fill(): Promise<void> {
    const fields = await this.#fields();
    await showDescription(this.getView(FORM, VIEW.description), this.#entry.desc);
    this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, fields);
  }

  #change(work: (id: number) => Promise<unknown>): Promise<void> {
    return this.attempt(async () => {
      if (this.ui.hasEnded) return;
      await work(this.#entry.id);
      if (await this.#load(this.#place.index))
        this.updateCustomViewTextsWithFilter(FORM, FIRST_INFO_VIEW, await this.#fields());
    });
  }

  async #fields(): Promise<Values> {
    const { index, list } = this.#place;
    const { id } = this.#entry;
    const link = this.#links.find([id]);
    const noLink = this.#links.areOffered
      ? (this.setting('webDlLinkNeedsGenerated') ?? 'Not yet generated')
      : (this.setting('webDlLinkNoWebserver') ?? NO_LINKS);
    return {
      ...entryFields(this, this.#entry),
      fileNum: index + 1,
      fileTotal: list.length,
      isQueued: (await this.reader.queue.has(id))
        ? (this.setting('isQueuedIndicator') ?? 'Y')
        : (this.setting('isNotQueuedIndicator') ?? 'N'),
      webDlLink: link?.url ?? noLink,
      webDlExpire: link?.expiry ?? '',
    };
  }
}
