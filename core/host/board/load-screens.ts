import type { Loaded } from '../../base/config/diagnostic.ts';
import type { LoadOptions } from '../../base/config/document.ts';
import type { ConfigObject } from '../../base/config/tree.ts';
import { atOnce, type Steps } from '../../base/runtime/steps.ts';
import { loadMenus } from '../../engine/config/load-menus.ts';
import { loadThemes } from '../../engine/config/load-themes.ts';
import type { ThemeFile } from '../../engine/config/theme-schema.ts';
import type { Setup } from '../../engine/session/services.ts';
import { Themes } from '../../engine/themes/themes.ts';
import { addManifests } from '../mods/manifests.ts';
import { artLibraryOf, DEFAULT_MENUS } from './defaults.ts';
import { loadBoardConfig } from './load-board-config.ts';

/** A `Setup` as plain values, which can cross between threads. */
export interface ScreenData extends Pick<Setup, 'config' | 'menus' | 'modSettings'> {
  readonly themeFiles: readonly ThemeFile[];
}

export function screenDataOf({ config, menus, themes, modSettings }: Setup): ScreenData {
  return { config, menus, modSettings, themeFiles: themes.all.flatMap(({ file }) => file ?? []) };
}

export function* screensOf({ config, menus, themeFiles, modSettings }: ScreenData): Steps<Setup> {
  const themes = yield* Themes.build(config, menus, themeFiles, DEFAULT_MENUS);
  return { config, menus, themes, modSettings, art: artLibraryOf(config) };
}

/**
 * Reads the config, themes and menus, with what the mods add. Each goes into `parts` as it loads, so that what was
 * found in it is known even if a later one throws its `ConfigError`.
 */
export function loadScreens(
  folder: string,
  options: LoadOptions,
  parts: Omit<Loaded<unknown>, 'value'>[],
  hasScreens: boolean = true,
): { screens: Setup; modEvents: ConfigObject } {
  const keep = <T>(part: Loaded<T>): T => {
    parts.push(part);
    return part.value;
  };
  const config = keep(loadBoardConfig(folder, options));
  const themeFiles = hasScreens ? keep(loadThemes(config, options)) : [];
  const ownMenus = hasScreens ? keep(loadMenus(config, options)) : { menus: {}, prompts: {} };
  // A manifest with a mistake is left out whole, even by a check that salvages the rest.
  const { menus, events, modSettings } = keep(addManifests(ownMenus, config, { env: options.env }));
  return { screens: atOnce(screensOf({ config, menus, themeFiles, modSettings })), modEvents: events };
}
