import { join } from 'node:path';
import { packagePath } from '../../base/runtime/package-files.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { DefaultMenus } from '../../engine/config/default-menus.ts';
import { FEATURES } from '../../features/index.ts';
import { ArtLibrary } from '../../screen/art/art-library.ts';

/** The package's files do not change while it runs, so every board and reload shares what has been read. */
export const DEFAULT_MENUS = new DefaultMenus(
  FEATURES.flatMap(({ name, defaults }) =>
    defaults ? { ...defaults, feature: name, folder: packagePath('core', 'features', name, 'defaults') } : [],
  ),
);

export function artLibraryOf({ paths }: BoardConfig): ArtLibrary {
  const builtIn = DEFAULT_MENUS.sources.map(({ feature, folder }) => [feature, join(folder, 'art')] as const);
  return new ArtLibrary(paths.board, new Map(builtIn));
}
