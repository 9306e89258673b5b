import { type MciData, MenuModule } from '../menus/menu-module.ts';
import { VerticalMenuView } from '../views/vertical-menu-view.ts';

const LIST_VIEW = 1;

/** The vertical menu that a module has to fill. Throws if the art has something else there. */
export function requireList(module: MenuModule, formName: string, id: number): VerticalMenuView {
  const view = module.getView(formName, id);
  if (view instanceof VerticalMenuView) return view;
  throw new Error(`The art of "${module.menuName}" needs a list, %VM${id}`);
}

/** A screen that is one list, `%VM1` of form 0. */
export abstract class ListScreen extends MenuModule {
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
