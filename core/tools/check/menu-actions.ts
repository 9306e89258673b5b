// Lists what a menu's entry says to do: every `action` and `next`, with what sets it off and where it stands.

import { locate, type SourceLocation } from '../../base/config/source-location.ts';
import { type ConfigObject, isConfigObject, member } from '../../base/config/tree.ts';
import { parseMarkup } from '../../base/text/markup.ts';
import { plainText } from '../../base/text/styled.ts';
import {
  type FormEntry,
  type FormLayout,
  MCI_KEY_PATTERN,
  type MenuEntry,
  type PromptEntry,
  type SubmitHandler,
} from '../../engine/config/menu-schema.ts';
import { viewIdOf } from '../../engine/themes/theme-merge.ts';

/** One alternative of an `action`, `next` or `art`. */
export interface Choice {
  readonly spec: string;
  readonly at: SourceLocation | undefined;
  readonly acs?: string | undefined;
  /** `otherwise` follows alternatives that have an `acs`, and `never` follows one that has none. */
  readonly chosen: 'always' | 'at random' | 'if' | 'otherwise' | 'never';
}

export interface MenuAction extends Choice {
  /** What the caller does, in words. */
  readonly trigger: string;
  /** The handler, action key or menu that holds it. */
  readonly holder: object;
}

const MCI_KEY = new RegExp(`^${MCI_KEY_PATTERN}$`);

/** `inner` is the key that stands beside `acs` in a list of alternatives. */
export function choicesOf(holder: object, key: string, inner: string = key): Choice[] {
  const spec = member(holder, key);
  if (typeof spec === 'string') return [{ spec, at: locate(holder, key), chosen: 'always' }];
  if (!Array.isArray(spec)) return [];
  const plain = spec.length === 1 ? 'always' : spec.every((each) => typeof each === 'string') && 'at random';
  const fallback = spec.findIndex((each) => member(each, 'acs') === undefined);
  return spec.map((each, index): Choice => {
    const acs = member(each, 'acs') as string | undefined;
    const inOrder = fallback >= 0 && index > fallback ? 'never' : acs === undefined ? 'otherwise' : 'if';
    return {
      spec: String(member(each, inner) ?? each),
      at: isConfigObject(each) ? locate(each, inner) : locate(spec, index),
      acs,
      chosen: (acs === undefined && plain) || inOrder,
    };
  });
}

export function mciKeysOf(form: object): string[] {
  return Object.keys(form).filter((key) => MCI_KEY.test(key));
}

/** A form's own layout, and those that it has for MCI keys. */
export function layoutsOf(form: FormEntry): FormLayout[] {
  return [form, ...mciKeysOf(form).map((key) => member(form, key) as FormLayout)];
}

/** The values that a handler asks for, by name. Null is any value. */
export function wantedValues({ value }: SubmitHandler): [name: string, value: unknown][] {
  if (value === undefined || value === null) return [];
  return typeof value === 'object' ? Object.entries(value) : [[String(value), null]];
}

function describeItem(view: ConfigObject, items: readonly unknown[], value: unknown): string {
  const index = typeof value === 'number' ? value : items.findIndex((item) => member(item, 'data') === value);
  // Sorting moves the items under their indexes and hot keys.
  if (items[index] === undefined || view.sort) return `item ${JSON.stringify(value)}`;
  const text = plainText(parseMarkup(String(member(items[index], 'text') ?? items[index]))).trim();
  const hotKeys = Object.entries(isConfigObject(view.hotKeys) ? view.hotKeys : {});
  const keys = hotKeys.filter(([, target]) => Number(target) === index).map(([key]) => key);
  return `item "${text}"${keys.length > 0 ? ` (${keys.join(', ')})` : ''}`;
}

function describeHandler(handler: SubmitHandler, { mci = {} }: FormLayout): string {
  const parts = wantedValues(handler).flatMap(([name, value]) => {
    const [code = '', view] =
      Object.entries(mci).find(([key, { argName }]) => String(argName ?? viewIdOf(key)) === name) ?? [];
    if (value === null) return [];
    if (Array.isArray(view?.items)) return describeItem(view, view.items, value);
    if (code.startsWith('BT')) return `button "${view?.text ?? name}"`;
    if (code.startsWith('KE')) return `key ${value}`;
    return `${/^(ET|ME)/.test(code) ? 'type' : `${name} is`} ${JSON.stringify(value)}`;
  });
  return parts.join(' and ') || 'submit';
}

function held(holder: object, trigger: string): MenuAction[] {
  return choicesOf(holder, 'action').map((choice) => ({ ...choice, trigger, holder }));
}

function keyActions({ actionKeys = [] }: FormLayout): MenuAction[] {
  return actionKeys.flatMap((actionKey) => held(actionKey, `key ${actionKey.keys.join(', ')}`));
}

function handlerActions(handlers: readonly SubmitHandler[], views: FormLayout): MenuAction[] {
  return handlers.flatMap((handler) => held(handler, describeHandler(handler, views)));
}

/** All but the menu's `next`. The keys of its prompt count as its own. */
export function actionsOf(menu: MenuEntry, prompt: PromptEntry | undefined): MenuAction[] {
  const ofForms = Object.values(menu.form ?? {})
    .flatMap(layoutsOf)
    .flatMap((layout) => [
      ...handlerActions(Object.values(layout.submit ?? {}).flat(), layout.mci ? layout : (prompt ?? {})),
      ...keyActions(layout),
    ]);
  return [
    ...held(menu, 'submit'),
    ...handlerActions(menu.submit ?? [], prompt ?? {}),
    ...ofForms,
    ...keyActions(prompt ?? {}),
  ];
}
