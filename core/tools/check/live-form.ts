// A form built of the engine's own views, out of sight, so that they themselves say what they can submit.

import type { ConfigObject } from '../../base/config/tree.ts';
import type { Timer } from '../../base/runtime/clock.ts';
import type { FormLayout, ViewProperties } from '../../engine/config/menu-schema.ts';
import { viewIdOf } from '../../engine/themes/theme-merge.ts';
import { createProfile } from '../../screen/terminal/profile.ts';
import { Screen } from '../../screen/terminal/screen.ts';
import type { View, ViewHost } from '../../screen/views/view.ts';
import { createView } from '../../screen/views/view-kinds.ts';
import type { Picture } from './pictures.ts';
import { settledProperties } from './view-values.ts';

export interface Field {
  readonly view: View;
  readonly properties: ViewProperties;
}

export interface LiveForm {
  readonly fields: ReadonlyMap<number, Field>;
  /** The fields that give a value, by its name. */
  readonly values: ReadonlyMap<string, Field>;
  /** The names of values that only the art's lack of a view keeps from being there. */
  readonly lostValues: ReadonlySet<string>;
  /** The ids that the form can be submitted from. */
  readonly submitters: ReadonlySet<number>;
}

// What decides a view's value. The rest is its look.
const BEARING_ON_VALUES = [
  ...['maxLength', 'maskPattern', 'items', 'sort', 'textStyle'],
  ...['argName', 'omit', 'submit', 'acceptsInput', 'acceptsFocus', 'mode'],
];

export function hiddenHost(): ViewHost {
  return {
    screen: new Screen(createProfile('cp437'), 80, 25),
    lookUpCode: (): string => '',
    passwordChar: '*',
    after: (): Timer => ({ cancel: (): void => {} }),
  };
}

export function buildForm(
  host: ViewHost,
  picture: Picture,
  layout: FormLayout,
  config: ConfigObject,
): LiveForm {
  const configured = new Map<number | undefined, ViewProperties>();
  for (const [name, properties] of Object.entries(layout.mci ?? {}))
    configured.set(viewIdOf(name), {
      ...configured.get(viewIdOf(name)),
      ...settledProperties(properties, config),
    });

  const fields = new Map<number, Field>();
  for (const [id, entry] of picture.codes) {
    const view = createView(host, { ...entry, position: [1, 1] });
    const properties = configured.get(id) ?? {};
    for (const key of BEARING_ON_VALUES) if (key in properties) view?.setPropertyValue(key, properties[key]);
    if (view) fields.set(id, { view, properties });
  }

  const inputs = [...fields.values()].filter(({ view }) => view.acceptsInput);
  const marked = [...fields.values()].filter(({ view }) => view.submit).map(({ view }) => view.id);
  const highestId = Math.max(1, ...inputs.map(({ view }) => view.id).filter((id) => configured.has(id)));
  const byEnter = (marked.length > 0 ? marked : [highestId]).filter(
    (id) => fields.get(id)?.view.acceptsInput,
  );
  const lost = [...configured].filter(([id]) => id === undefined || !fields.has(id));
  return {
    fields,
    values: new Map(
      inputs
        .filter(({ view }) => !view.omitFromSubmission)
        .map((field) => [String(field.view.submitArgName ?? field.view.id), field]),
    ),
    lostValues: new Set(lost.map(([id, { argName }]) => String(argName ?? id))),
    submitters: new Set([...byEnter, ...(layout.actionKeys ?? []).flatMap(({ viewId }) => viewId ?? [])]),
  };
}
