import { format } from '../../../base/text/format.ts';
import { verbatim } from '../../../base/text/styled.ts';
import { type MciData, TextView, type ValidationError } from '../../../engine/api.ts';
import type { FileFilter } from '../filters.ts';
import { CriteriaFields } from './criteria.ts';
import { FileScreen } from './file-screen.ts';

const FORM = 'editor';
const FIELD = { terms: 1, tags: 2, areaTag: 3, sort: 4, order: 5 } as const;
const VIEW = { name: 6, shown: 10, active: 11, error: 12 } as const;

/** Edits the caller's saved searches, of which one decides what the plain list of files shows. */
export class FilterEditor extends FileScreen {
  override menuMethods = {
    prevFilter: (): void => this.#step(-1),
    nextFilter: (): void => this.#step(1),
    newFilter: (): void => {
      this.#show(undefined);
      this.viewControllers[FORM]?.switchFocus(FIELD.terms);
    },
    saveFilter: (): Promise<void> => this.#save(false),
    makeFilterActive: (): Promise<void> => this.#save(true),
    deleteFilter: (): Promise<void> =>
      this.attempt(async () => {
        await this.reader.filters.remove(this.#uuid);
        this.#show(this.reader.filters.active());
      }),
    viewValidationListener: (error: ValidationError | null): void =>
      this.setViewText(FORM, VIEW.error, verbatim(error?.friendlyText)),
  };

  #fields: CriteriaFields | undefined;
  /** Empty for one that has not been saved yet. */
  #uuid = '';

  override async mciReady(mciData: MciData): Promise<void> {
    const form = await this.prepViewController(FORM, 0, mciData.menu);
    this.#fields = new CriteriaFields(this, form, FIELD);
    this.#show(this.reader.filters.active());
    form.resetInitialFocus();
  }

  #step(direction: 1 | -1): void {
    const all = this.reader.filters.all();
    this.#show(all.at((all.findIndex(({ uuid }) => uuid === this.#uuid) + direction) % all.length));
  }

  #save(activates: boolean): Promise<void> {
    return this.attempt(async () => {
      const { filters } = this.reader;
      const name = String(this.getView(FORM, VIEW.name)?.getData() ?? '').trim();
      if (name === '') {
        this.viewControllers[FORM]?.switchFocus(VIEW.name);
        return this.setViewText(FORM, VIEW.error, 'Give the filter a name.');
      }
      const filter = await filters.save({ ...this.#fields?.read(), name, uuid: this.#uuid });
      if (activates) await filters.activate(filter.uuid);
      this.#show(filter);
    });
  }

  #show(filter: FileFilter | undefined): void {
    this.#uuid = filter?.uuid ?? '';
    this.#fields?.show(filter ?? {});
    this.setViewText(FORM, VIEW.name, filter?.name ?? '');
    this.setViewText(FORM, VIEW.error, '');
    this.#label(VIEW.shown, 'selectedFormat', filter ?? { name: 'A new filter' });
    this.#label(VIEW.active, 'activeFormat', this.reader.filters.active());
  }

  #label(id: number, setting: string, filter: Partial<FileFilter>): void {
    const view = this.getView(FORM, id);
    const fields = Object.fromEntries(Object.entries(filter).map(([key, value]) => [key, verbatim(value)]));
    if (view instanceof TextView) view.setStyledText(format(this.textSetting(setting) ?? '{name}', fields));
  }
}
