import { type MciData, MenuModule } from '../menus/menu-module.ts';
import type { ViewController } from '../menus/view-controller.ts';
import { verbatim } from '../text/styled.ts';
import { VerticalMenuView } from '../views/vertical-menu-view.ts';

const LIST_VIEW = 1;

/** The vertical menu that a module has to fill. Throws if the art has something else there. */
export function requireList(module: MenuModule, formName: string, id: number): VerticalMenuView {
  const view = module.getView(formName, id);
  if (view instanceof VerticalMenuView) return view;
  throw new Error(`The art of "${module.menuName}" needs a list, %VM${id}`);
}

/** Puts the module's forms away, and shows the one whose art is `config.art.<name>`. */
export function showOnlyForm(
  module: MenuModule,
  name: string,
  formId: number,
  clearScreen: boolean = true,
): Promise<ViewController> {
  for (const shown of Object.keys(module.viewControllers)) module.removeViewController(shown);
  return module.prepViewControllerWithArt(name, formId, { clearScreen, trailingLF: false });
}

/** Has a label, if the art has it, repeat what is typed in a field. */
export function previewTyping(module: MenuModule, formName: string, fieldId: number, labelId: number): void {
  const field = module.getView(formName, fieldId);
  field?.on('key press', () => module.setViewText(formName, labelId, verbatim(field.getData())));
}

/** The menu's `config.<key>`, if it is text. */
export function textSetting(module: MenuModule, key: string): string | undefined {
  const value = module.menuConfig.config[key];
  return typeof value === 'string' ? value : undefined;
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
