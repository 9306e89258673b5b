// One layout of a form or prompt, against one picture that it may be laid over.

import { errorAt, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { isConfigObject } from '../../base/config/tree.ts';
import type { FormLayout, ViewProperties } from '../../engine/config/menu-schema.ts';
import { viewIdOf } from '../../engine/themes/theme-merge.ts';
import { ListView } from '../../screen/views/list-view.ts';
import { VIEW_PROPERTIES } from '../../screen/views/view-properties.ts';
import type { Finding } from './finding.ts';
import type { LiveForm } from './live-form.ts';
import type { Picture } from './pictures.ts';
import { checkView, type ViewContext } from './view-values.ts';

/** An `mci` block as a menu or theme wrote it. */
export type ViewBlock = NonNullable<FormLayout['mci']>;

export function lacksView(name: string, { name: art, codes }: Picture): string {
  const id = viewIdOf(name);
  if (id === undefined)
    return `"${name}" names no view, as it has no id. Add the number that the art gives it.`;
  const code = name.replace(/\d+$/, '');
  const others = [...codes.values()]
    .filter((entry) => entry.code === code)
    .map((entry) => `%${code}${entry.id}`);
  const fix =
    others.length === 1
      ? `It has ${others[0]}: correct the id, or add the view.`
      : `Add %${name} to the art, or remove this.`;
  return `${name} has no effect, as ${art} has no view ${id}. ${fix}`;
}

/** Without a picture, a view is taken to be what its entry's name says. */
export function checkViews(block: ViewBlock, picture: Picture | undefined, context: ViewContext): Finding[] {
  return Object.entries(block).flatMap(([name, properties]) => {
    const named = /^[A-Z]{2}(?=\d+$)/.exec(name)?.[0] ?? '';
    const code =
      picture?.codes.get(viewIdOf(name) ?? -1)?.code ?? (named in VIEW_PROPERTIES ? named : undefined);
    return checkView(name, properties, code, context);
  });
}

const takesInput = (properties: ViewProperties): boolean =>
  'argName' in properties || properties.submit === true;

export function checkViewsExist(
  { mci = {}, actionKeys = [] }: FormLayout,
  picture: Picture,
  hasModule: boolean,
): Finding[] {
  const lacking = Object.entries(mci).filter(([name]) => !picture.codes.has(viewIdOf(name) ?? -1));
  const keys = actionKeys.filter(({ viewId }) => viewId !== undefined && !picture.codes.has(viewId));
  return [
    // A module says for itself which views it cannot do without.
    ...lacking.map(([name, properties]) =>
      (takesInput(properties) && !hasModule ? errorAt : warningAt)(
        locate(mci, name),
        lacksView(name, picture),
      ),
    ),
    ...keys.map((key) =>
      warningAt(
        locate(key, 'viewId'),
        `This key submits view ${key.viewId}, which ${picture.name} lacks. Correct the id.`,
      ),
    ),
  ];
}

export function checkHotKeys({ fields }: LiveForm): Finding[] {
  return [...fields.values()].flatMap(({ view, properties: { hotKeys } }) => {
    if (!(view instanceof ListView) || view.items.length === 0 || !isConfigObject(hotKeys)) return [];
    const last = view.items.length - 1;
    return Object.entries(hotKeys).flatMap(([key, index]) => {
      const at = locate(hotKeys, key);
      if ([...key].length > 1)
        return warningAt(at, `The hot key "${key}" never acts. Write one character, or use actionKeys.`);
      const message = `The hot key "${key}" goes to item ${index}, but the items are numbered from 0 to ${last}. Lower it.`;
      return Number(index) > last ? warningAt(at, message) : [];
    });
  });
}
