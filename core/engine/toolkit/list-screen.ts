import type { MciData } from '../menus/menu-module.ts';
import { requireList } from './forms.ts';
import { ScreenModule } from './screen-module.ts';

const LIST_VIEW = 1;

/** A screen that is one list, `%VM1` of form 0. */
export abstract class ListScreen extends ScreenModule {
  protected readonly formName: string = 'list';

  /** `lines` is how many the list shows without scrolling. */
  protected abstract listItems(lines: number): object[] | Promise<object[]>;

  override async mciReady(mciData: MciData): Promise<void> {
    await this.prepViewController(this.formName, 0, mciData.menu);
    const list = requireList(this, this.formName, LIST_VIEW);
    list.setItems(await this.listItems(list.capacity));
    list.redraw();
  }
}
