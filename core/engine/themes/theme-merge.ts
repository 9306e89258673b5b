// Lays a theme's customization over the menus. It runs once for each theme, not for each caller.

import { type ConfigObject, isConfigObject } from '../../base/config/tree.ts';
import type { FormLayout, MenuEntry, PromptEntry, ViewProperties } from '../config/menu-schema.ts';

type Views = Readonly<Record<string, ViewProperties>>;

/** What a form does is the menu's business; a theme may only supply these where the menu does not. */
const PROTECTED_PROPERTIES = ['maxLength', 'argName', 'submit', 'validate'];
const MCI_KEY = /^([A-Z]{2})+$/;

const branch = (tree: unknown, key: string): ConfigObject | undefined => {
  const value = isConfigObject(tree) ? tree[key] : undefined;
  return isConfigObject(value) ? value : undefined;
};

/** The number in a name such as `ET2`, which alone binds it to a view. */
export function viewIdOf(name: string): number | undefined {
  const digits = /\d+$/.exec(name)?.[0];
  return digits === undefined ? undefined : Number(digits);
}

function mergeTrees(base: ConfigObject, over: ConfigObject = {}): ConfigObject {
  const merged: Record<string, unknown> = { ...base };
  for (const [key, value] of Object.entries(over)) {
    const under = base[key];
    merged[key] = isConfigObject(under) && isConfigObject(value) ? mergeTrees(under, value) : value;
  }
  return Object.freeze(merged);
}

function mergeViews(own: Views = {}, themed: ConfigObject): Views {
  const merged: Record<string, ViewProperties> = { ...own };
  for (const [themedName, properties] of Object.entries(themed)) {
    if (!isConfigObject(properties)) continue;
    const name = Object.keys(own).find((other) => viewIdOf(other) === viewIdOf(themedName)) ?? themedName;
    const kept = Object.entries(own[name] ?? {}).filter(([key]) => PROTECTED_PROPERTIES.includes(key));
    merged[name] = Object.freeze({ ...merged[name], ...properties, ...Object.fromEntries(kept) });
  }
  return Object.freeze(merged);
}

function themeLayout<Layout extends FormLayout>(layout: Layout, themed: ConfigObject | undefined): Layout {
  return themed ? Object.freeze({ ...layout, mci: mergeViews(layout.mci, themed) }) : layout;
}

function themeForm(form: ConfigObject, formId: string, look: ConfigObject): ConfigObject {
  const formLook = branch(look, formId);
  const general = branch(look, 'mci') ?? branch(formLook, 'mci');
  const keys = Object.keys(form).filter((key) => MCI_KEY.test(key));
  const isLayout = keys.length === 0 || 'mci' in form || 'submit' in form;
  const themed: Record<string, unknown> = { ...(isLayout ? themeLayout(form as FormLayout, general) : form) };
  for (const key of keys) {
    const particular = branch(branch(formLook, key), 'mci') ?? branch(branch(look, key), 'mci');
    themed[key] = themeLayout(form[key] as FormLayout, particular ?? general);
  }
  return Object.freeze(themed);
}

export function themeMenu(menu: MenuEntry, look: unknown): MenuEntry {
  if (!isConfigObject(look)) return menu;
  const forms: Record<string, ConfigObject> = { ...(menu.form as Record<string, ConfigObject> | undefined) };
  for (const formId of Object.keys(look).filter((key) => /^\d+$/.test(key))) forms[formId] ??= {};
  if (look.mci) forms['0'] ??= {};
  const themedForms = Object.entries(forms).map(([id, form]) => [id, themeForm(form, id, look)]);
  return Object.freeze({
    ...menu,
    config: mergeTrees(menu.config, branch(look, 'config')),
    ...(themedForms.length > 0 && { form: Object.freeze(Object.fromEntries(themedForms)) }),
  }) as MenuEntry;
}

export function themePrompt(prompt: PromptEntry, look: unknown): PromptEntry {
  if (!isConfigObject(look)) return prompt;
  const config = mergeTrees(prompt.config ?? {}, branch(look, 'config'));
  return Object.freeze({ ...themeLayout(prompt, branch(look, 'mci')), config }) as PromptEntry;
}

/** The layout of a form for art with this MCI key: its own, else the form's. */
export function selectLayout(
  menu: MenuEntry,
  formId: number | string,
  mciKey: string,
): FormLayout | undefined {
  const form = menu.form?.[formId] as ConfigObject | undefined;
  return (form?.[mciKey] ?? form) as FormLayout | undefined;
}
