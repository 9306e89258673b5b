// What the built-in modules do with their forms and settings.

import { verbatim } from '../../base/text/styled.ts';
import type { ItemSource, ListView } from '../../screen/views/list-view.ts';
import { MultiLineView } from '../../screen/views/multi-line/multi-line-view.ts';
import { VerticalMenuView } from '../../screen/views/vertical-menu-view.ts';
import type { MenuModule } from '../menus/menu-module.ts';
import type { ViewController } from '../menus/view-controller.ts';
import { ITEMS_READ } from './paged-source.ts';

/** What a format string is filled from. */
export type Values = Readonly<Record<string, unknown>>;

/** Labels from this id up are filled from the menu's `…InfoFormat` keys. */
export const FIRST_INFO_VIEW = 10;

/** The vertical menu that a module has to fill. Throws if the art has something else there. */
export function requireList(module: MenuModule, formName: string, id: number): VerticalMenuView {
  const view = module.getView(formName, id);
  if (view instanceof VerticalMenuView) return view;
  throw new Error(`The art of "${module.menuName}" needs a list, %VM${id}`);
}

/** As `requireList`, for a multi-line view. */
export function requireMultiLine(module: MenuModule, formName: string, id: number): MultiLineView {
  const view = module.getView(formName, id);
  if (view instanceof MultiLineView) return view;
  throw new Error(`The ${formName} art of "${module.menuName}" needs a multi-line view, %MT${id}`);
}

/** A list's source that follows an array which its owner replaces. */
export function liveSource<Row>(rows: () => readonly Row[], itemOf: (row: Row) => object): ItemSource {
  return {
    get length(): number {
      return rows().length;
    },
    at(index: number): object | undefined {
      const row = rows()[index];
      return row === undefined ? undefined : itemOf(row);
    },
  };
}

/** Has the labels from `firstId` up show the fields of the item in focus, now and after each move. */
export function labelFocusedItem(
  module: MenuModule,
  formName: string,
  list: ListView,
  firstId: number = FIRST_INFO_VIEW,
): void {
  const fill = (): void => {
    const item = list.getItem(list.focusedItemIndex);
    if (item) module.updateCustomViewTextsWithFilter(formName, firstId, item);
  };
  list.on('index update', fill).on(ITEMS_READ, fill);
  fill();
}

export function removeForms(module: MenuModule): void {
  for (const name of Object.keys(module.viewControllers)) module.removeViewController(name);
}

/** Puts the module's forms away, and shows the one whose art is `config.art.<name>`. */
export function showOnlyForm(
  module: MenuModule,
  name: string,
  formId: number,
  clearScreen: boolean = true,
): Promise<ViewController> {
  removeForms(module);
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
