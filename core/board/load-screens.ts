import { ArtLibrary } from '../art/art-library.ts';
import { Themes } from '../art/themes.ts';
import type { Loaded } from '../config/diagnostic.ts';
import type { LoadOptions } from '../config/document.ts';
import { loadBoardConfig } from '../config/load-board-config.ts';
import { loadMenus } from '../config/load-menus.ts';
import { loadThemes } from '../config/load-themes.ts';
import type { ConfigObject } from '../config/tree.ts';
import { addManifests } from '../mods/manifests.ts';
import type { Setup } from '../session/services.ts';

/**
 * Reads the config, themes and menus, with what the mods add. Each goes into `parts` as it loads, so that what was
 * found in it is known even if a later one throws its `ConfigError`.
 */
export function loadScreens(
  folder: string,
  options: LoadOptions,
  parts: Omit<Loaded<unknown>, 'value'>[],
): { screens: Setup; modEvents: ConfigObject } {
  const keep = <T>(part: Loaded<T>): T => {
    parts.push(part);
    return part.value;
  };
  const config = keep(loadBoardConfig(folder, options));
  const themeFiles = keep(loadThemes(config, options));
  const ownMenus = keep(loadMenus(config, options));
  // A manifest with a mistake is left out whole, even by a check that salvages the rest.
  const { menus, events } = keep(addManifests(ownMenus, config.paths.mods, { env: options.env }));
  const themes = new Themes(config, menus, themeFiles);
  return { screens: { config, menus, themes, art: new ArtLibrary(config.paths.board) }, modEvents: events };
}
