import type { MessageList } from '../lists.ts';
import type { ListedMessage } from '../reader-scope.ts';

// A page turn shows rows up to two pages from the focus, and they should be there before it is asked for.
const PAGES_NEEDED = 2;
const PAGES_LOADED = 3;
// Keeps the window within one slice, however tall the terminal.
const TALLEST_PAGE = 160;

/** The few pages of a list that lie around the focus. It is all that a list screen holds of an area. */
export class ListWindow {
  readonly list: MessageList;
  readonly #pageSize: number;
  #start = 0;
  #rows: readonly ListedMessage[] = [];

  constructor(list: MessageList, pageSize: number) {
    this.list = list;
    this.#pageSize = Math.min(pageSize, TALLEST_PAGE);
  }

  /** Nothing is left, or nothing that the caller may still read. */
  get isEmpty(): boolean {
    return this.#rows.length === 0;
  }

  at(index: number): ListedMessage | undefined {
    return this.#rows[index - this.#start];
  }

  covers(focus: number): boolean {
    const reach = PAGES_NEEDED * this.#pageSize;
    const end = this.#start + this.#rows.length;
    return this.#start <= Math.max(0, focus - reach) && end >= Math.min(this.list.length, focus + reach);
  }

  async load(focus: number): Promise<void> {
    const { list } = this;
    const reach = PAGES_LOADED * this.#pageSize;
    const start = Math.max(0, focus - reach);
    this.#rows = await list.slice(start, 2 * reach);
    this.#start = start;
    // The list has shrunk from under the focus.
    if (focus >= list.length && list.length > 0) await this.load(list.length - 1);
  }
}
