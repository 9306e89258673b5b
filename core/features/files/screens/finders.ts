// The screens that pick files, and hand them to a list.

import { type FormData, labelFocusedItem, type MciData, requireList } from '../../../engine/api.ts';
import { POP_PARENT } from '../../../engine/for-features.ts';
import { type Criteria, CriteriaFields } from './criteria.ts';
import { FileScreen } from './file-screen.ts';

const AREA_FORM = 'areaList';
const AREA_LIST = 1;
const SEARCH_VIEW = { terms: 1, tags: 3, areaTag: 4, sort: 5, order: 6 } as const;
const SEARCH_BUTTON = { plain: 2, advanced: 7 } as const;

export class FileAreaList extends FileScreen {
  override menuMethods = {
    selectArea: (): Promise<void> => {
      this.#chosen = String(this.getView(AREA_FORM, AREA_LIST)?.getData());
      const menuFlags = this.setting('returnToAreas') === true ? [] : [POP_PARENT];
      return this.showList({ areaTag: this.#chosen }, { menuFlags });
    },
  };

  #chosen: string | undefined;

  override async mciReady(mciData: MciData): Promise<void> {
    const totals = await this.files.totals();
    const items = this.files.areas().map(({ tag, name, desc }) => {
      const { files: totalFiles = 0, bytes: totalBytes = 0 } = totals.get(tag) ?? {};
      return { text: name, data: tag, areaTag: tag, name, desc, totalFiles, totalBytes };
    });
    if (items.length === 0) return this.turnAway('There is no file area that you may see.');
    await this.prepViewController(AREA_FORM, 0, mciData.menu);
    const list = requireList(this, AREA_FORM, AREA_LIST);
    list.setItemSource(items);
    list.setFocusItemIndex(items.findIndex(({ areaTag }) => areaTag === this.#chosen));
    labelFocusedItem(this, AREA_FORM, list);
  }

  override getSaveState(): string | undefined {
    return this.#chosen;
  }

  override restoreSavedState(areaTag: string): void {
    this.#chosen = areaTag;
  }
}

export class FileSearch extends FileScreen {
  override menuMethods = {
    search: ({ submitId }: FormData): Promise<void> => {
      const criteria = this.#fields?.read() ?? {};
      // A form with only one of the two buttons has only one kind of search.
      const isPlain = submitId !== SEARCH_BUTTON.advanced && Object.values(SEARCH_BUTTON).every(this.#has);
      this.#criteria = criteria;
      return this.showList(isPlain ? { terms: this.#criteria.terms } : criteria);
    },
  };

  readonly #has = (id: number): boolean => this.getView('search', id) !== undefined;
  #fields: CriteriaFields | undefined;
  #criteria: Partial<Criteria> = {};

  override async mciReady(mciData: MciData): Promise<void> {
    const form = await this.prepViewController('search', 0, mciData.menu);
    this.#fields = new CriteriaFields(this, form, SEARCH_VIEW);
    this.#fields.show(this.#criteria);
    form.resetInitialFocus();
  }

  override getSaveState(): Partial<Criteria> {
    return this.#criteria;
  }

  override restoreSavedState(criteria: Partial<Criteria>): void {
    this.#criteria = criteria;
  }
}
