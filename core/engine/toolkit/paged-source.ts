import type { ItemSource } from '../../screen/views/list-view.ts';

export interface PagedSourceOptions {
  readonly length: number;
  /** At least as many rows as are in sight at once. */
  readonly pageSize: number;
  read(offset: number, limit: number): Promise<readonly object[]>;
  /** Gets each read that drawing has started. Redraw when it resolves. */
  onMiss(loading: Promise<void>): void;
}

/** A paged list's event for rows that have arrived, which may be after the move that brought them into sight. */
export const ITEMS_READ = 'items read';

// Two can be in sight. The others spare a read when the caller turns back.
const PAGES_KEPT = 4;

/** A list of any length, of which only the last few pages looked at are in memory. */
export class PagedSource implements ItemSource {
  readonly length: number;
  readonly #options: PagedSourceOptions;
  /** The one used longest ago comes first. */
  readonly #pages = new Map<number, readonly object[]>();
  #isLoading = false;

  constructor(options: PagedSourceOptions) {
    this.length = options.length;
    this.#options = options;
  }

  at(index: number): object | undefined {
    const { pageSize, onMiss } = this.#options;
    const number = Math.floor(index / pageSize);
    const page = this.#pages.get(number);
    if (page) this.#keep(number, page);
    // One read at a time, so a held key queues none: the redraw asks for whatever is in sight by then.
    else if (!this.#isLoading) onMiss(this.load(number));
    return page?.[index % pageSize];
  }

  async load(number: number): Promise<void> {
    const { pageSize, read } = this.#options;
    this.#isLoading = true;
    const page = await read(number * pageSize, pageSize);
    // Anything else would count as a miss at each redraw, and be read again without end.
    if (!Array.isArray(page)) throw new TypeError('showPagedList: read must return an array');
    this.#keep(number, page);
    this.#isLoading = false;
  }

  #keep(number: number, page: readonly object[]): void {
    this.#pages.delete(number);
    this.#pages.set(number, page);
    const [oldest = number] = this.#pages.keys();
    if (this.#pages.size > PAGES_KEPT) this.#pages.delete(oldest);
  }
}
