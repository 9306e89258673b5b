// The menus that code may open from a menu: those named in its settings, in its source, or by custom.

import { isContainer, member } from '../../base/config/tree.ts';
import type { MenuEntry } from '../../engine/config/menu-schema.ts';
import { parseAssetSpec } from '../../engine/menus/asset-spec.ts';
import type { Setup } from '../../engine/session/services.ts';
import { findMenu } from '../../engine/themes/themes.ts';
import { MENUS_OF_LACKING } from './enigma-names.ts';
import { choicesOf, type MenuAction } from './menu-actions.ts';
import type { ModText, ModTexts } from './mod-text.ts';
import type { Runner } from './runner.ts';

interface Opener {
  readonly name: string;
  readonly entry: MenuEntry;
  readonly runner: Runner;
  readonly actions: readonly MenuAction[];
}

/** Defaults have everyday names, so `scan: "files"` must not count as naming one. */
const NAMES_A_MENU = /menu|List$|Selection$/i;

function textsIn(value: unknown, key = ''): { key: string; text: string }[] {
  if (typeof value === 'string') return [{ key, text: value.replace(/^@menu:/, '') }];
  return isContainer(value) ? Object.entries(value).flatMap(([inner, each]) => textsIn(each, inner)) : [];
}

export function guessMenus({ menus: { menus }, themes }: Setup, mods: ModTexts, opener: Opener): Set<string> {
  const { name, entry, runner, actions } = opener;
  const code: (ModText | undefined)[] = [...actions, ...choicesOf(entry, 'next')]
    .flatMap(({ spec }) => parseAssetSpec(spec).location ?? [])
    .map((location) => mods.find(location));
  if (runner.kind === 'mod') code.push(runner.mod);
  const handed = actions.map(({ holder }) => member(holder, 'extraArgs'));
  // The engine's own keys name art, prompts and fonts, which often share a menu's name.
  const settings = [entry, ...themes.all.map((theme) => findMenu(theme, name))].map((each) => {
    const {
      art: _art,
      pause: _pause,
      pausePrompt: _prompt,
      font: _font,
      ...own
    } = Object(member(each, 'config'));
    return own;
  });
  const texts = textsIn([settings, handed]);
  const { opens = {}, opensNone, mayOpen = [] } = runner.kind === 'builtIn' ? runner.module : {};
  const own = [
    ...texts.map(({ text }) => text),
    ...Object.values(opens),
    ...mayOpen,
    ...(runner.kind === 'lacking' ? (MENUS_OF_LACKING.get(runner.name) ?? []) : []),
    ...[...new Set(code)].flatMap((mod) => (mod ? Object.keys(menus).filter(mod.mentions) : [])),
  ].filter((guess) => Object.hasOwn(menus, guess));
  const defaults = [
    ...texts.flatMap(({ key, text }) => (NAMES_A_MENU.test(key) ? text : [])),
    ...Object.entries(opensNone?.(entry.config) ? {} : opens).flatMap(([setting, menu]) =>
      texts.some(({ key }) => key === setting) ? [] : menu,
    ),
  ].filter((guess) => themes.defaults.has('menus', guess));
  return new Set([...own, ...defaults].filter((guess) => guess !== name));
}
