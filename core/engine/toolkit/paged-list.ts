import type { VerticalMenuView } from '../../screen/views/vertical-menu-view.ts';
import type { Ui } from '../menus/ui.ts';
import { PagedSource } from './paged-source.ts';

export interface PagedRows {
  readonly length: number;
  /** The items from `offset`, which counts from 0. */
  read(offset: number, limit: number): Promise<readonly object[]>;
}

const SMALLEST_PAGE = 50;

/** Fills a list of any length from the top. Only the rows near those in sight are read, as the caller scrolls. */
export async function showPagedList(ui: Ui, list: VerticalMenuView, rows: PagedRows): Promise<void> {
  const source = new PagedSource({
    length: rows.length,
    pageSize: Math.max(SMALLEST_PAGE, list.capacity),
    read: (offset, limit) => rows.read(offset, limit),
    onMiss: (loading) => ui.guard(() => loading.then(() => list.redraw())),
  });
  await source.load(0);
  list.setItemSource(source);
  list.redraw();
}
