import type { VerticalMenuView } from '../../screen/views/vertical-menu-view.ts';
import type { Ui } from '../menus/ui.ts';
import { ITEMS_READ, PagedSource } from './paged-source.ts';

export interface PagedRows {
  readonly length: number;
  /** The items from `offset`, which counts from 0. */
  read(offset: number, limit: number): Promise<readonly object[]>;
  /** The index to start on, or the last if there are fewer. The top unless given. */
  readonly focus?: number;
  /** Called for the item in focus, at first and after each move, once it has been read. */
  onFocus?(index: number): void;
}

const SMALLEST_PAGE = 50;
const focusListeners = new WeakMap<VerticalMenuView, () => void>();

/** Fills a list of any length. Only the rows near those in sight are read, as the caller scrolls. */
export async function showPagedList(ui: Ui, list: VerticalMenuView, rows: PagedRows): Promise<void> {
  if (!Number.isSafeInteger(rows.length) || rows.length < 0)
    throw new TypeError('showPagedList: length must be a whole number, 0 or more');
  const pageSize = Math.max(SMALLEST_PAGE, list.capacity);
  const focus = Math.max(0, Math.min(rows.focus ?? 0, rows.length - 1));
  let told: number | undefined;
  const tellFocus = (): void => {
    const index = list.focusedItemIndex;
    if (index === told || !list.getItem(index)) return;
    told = index;
    rows.onFocus?.(index);
  };
  const announce = (): void => {
    list.emit(ITEMS_READ);
    tellFocus();
  };
  const source = new PagedSource({
    length: rows.length,
    pageSize,
    read: (offset, limit) => rows.read(offset, limit),
    onMiss: (loading) => ui.guard(() => loading.then(() => list.redraw()).then(announce)),
  });
  await source.load(Math.floor(focus / pageSize));
  list.setItemSource(source);
  list.setFocusItemIndex(focus);
  // A list that is filled again must not go on telling of its old rows.
  list.off('index update', focusListeners.get(list) ?? tellFocus).on('index update', tellFocus);
  focusListeners.set(list, tellFocus);
  announce();
}
