// Gives a form's views the properties that its `mci` block lists.

import { member } from '../../base/config/tree.ts';
import { verbatim } from '../../base/text/styled.ts';
import type { View } from '../../screen/views/view.ts';
import type { FormLayout, ViewProperties } from '../config/menu-schema.ts';
import { viewIdOf } from '../themes/theme-merge.ts';
import { parseAssetSpec } from './asset-spec.ts';
import type { Visit } from './visit.ts';

export interface FormSetup {
  readonly firstFocusId: number | undefined;
  /** Each `validate`, by view id. */
  readonly validators: ReadonlyMap<number, string>;
}

// What other properties are measured against, so it comes first whatever the order in the file.
const SET_FIRST = ['width', 'maxLength', 'items'];

interface Binding {
  readonly id: number;
  readonly properties: ViewProperties;
  readonly order: readonly string[];
}

const bindingsByBlock = new WeakMap<object, readonly Binding[]>();

function bindingsOf(mci: NonNullable<FormLayout['mci']>): readonly Binding[] {
  let bindings = bindingsByBlock.get(mci);
  if (!bindings) {
    bindings = Object.entries(mci).map(([name, properties]) => {
      const names = Object.keys(properties);
      const order = [
        ...SET_FIRST.filter((key) => key in properties),
        ...names.filter((key) => !SET_FIRST.includes(key)),
      ];
      return { id: viewIdOf(name) ?? Number.NaN, properties, order };
    });
    // A mod's own copy may change between two uses.
    if (Object.isFrozen(mci)) bindingsByBlock.set(mci, bindings);
  }
  return bindings;
}

/** What `@config:a.b` stands for. */
export function configValueAt(config: object, path: string): unknown {
  return path.split('.').reduce<unknown>(member, config);
}

function resolveProperty(visit: Visit, value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith('@')) return value;
  const { setup, stats } = visit.session.services;
  const { type, name } = parseAssetSpec(value);
  if (type === 'config') return configValueAt(setup.config, name);
  if (type === 'sysStat') return verbatim(stats.get(name));
  const methods = visit.module?.menuMethods;
  const method = type === 'method' ? methods?.[name] : undefined;
  return method ? Reflect.apply(method, methods, [{}, {}]) : value;
}

export function setUpViews(
  visit: Visit,
  views: ReadonlyMap<number, View>,
  { mci = {} }: FormLayout,
): FormSetup {
  const validators = new Map<number, string>();
  let firstFocusId: number | undefined;
  let highestId = 1;
  let hasSubmitter = false;
  for (const { id, properties, order } of bindingsOf(mci)) {
    const view = views.get(id);
    if (!view) continue;
    for (const name of order) {
      const value = name === 'validate' ? undefined : resolveProperty(visit, properties[name]);
      if (value !== undefined) view.setPropertyValue(name, value);
    }
    if (typeof properties.validate === 'string') validators.set(id, properties.validate);
    if (properties.focus === true) firstFocusId = id;
    if (view.acceptsInput) highestId = Math.max(highestId, id);
    hasSubmitter ||= view.submit;
  }
  const last = views.get(highestId);
  if (last && !hasSubmitter) last.submit = true;
  return { firstFocusId, validators };
}
