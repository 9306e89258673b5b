import { type EditTextView, ListView, type ViewController } from '../../../engine/api.ts';
import type { FileFilter } from '../filters.ts';
import { FILE_ORDERS, FILE_SORTS } from '../query.ts';
import type { FileScreen } from './file-screen.ts';

export type Criteria = Pick<FileFilter, 'terms' | 'tags' | 'areaTag' | 'sort' | 'order'>;

/** The five fields that a search and a filter share. The art may lack any of them. */
export class CriteriaFields {
  readonly #form: ViewController;
  readonly #ids: Readonly<Record<keyof Criteria, number>>;
  /** What each list's positions stand for. */
  readonly #choices: Readonly<Record<'areaTag' | 'sort' | 'order', readonly string[]>>;

  constructor(screen: FileScreen, form: ViewController, ids: Readonly<Record<keyof Criteria, number>>) {
    const areas = screen.files.areas();
    this.#form = form;
    this.#ids = ids;
    this.#choices = { areaTag: ['', ...areas.map(({ tag }) => tag)], sort: FILE_SORTS, order: FILE_ORDERS };
    const view = form.getView(ids.areaTag);
    if (view instanceof ListView)
      view.setItems(['-ALL-', ...areas.map(({ name }) => name)].map((text) => ({ text })));
  }

  read(): Criteria {
    const data = (key: keyof Criteria): unknown => this.#form.getView(this.#ids[key])?.getData();
    const chosen = (key: 'areaTag' | 'sort' | 'order'): string =>
      this.#choices[key][Number(data(key) ?? 0)] ?? '';
    return {
      terms: String(data('terms') ?? ''),
      tags: String(data('tags') ?? ''),
      areaTag: chosen('areaTag'),
      sort: chosen('sort'),
      order: chosen('order'),
    };
  }

  show(criteria: Partial<Criteria>): void {
    for (const key of ['terms', 'tags'] as const)
      this.#form.getView<EditTextView>(this.#ids[key])?.setText(criteria[key] ?? '');
    for (const key of ['areaTag', 'sort', 'order'] as const) {
      const view = this.#form.getView(this.#ids[key]);
      if (view instanceof ListView) view.setFocusItemIndex(this.#choices[key].indexOf(criteria[key] ?? ''));
    }
  }
}
