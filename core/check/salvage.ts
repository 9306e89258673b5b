import { ArtLibrary } from '../art/art-library.ts';
import { Themes } from '../art/themes.ts';
import { ConfigError, type Diagnostic, hasErrors, type Loaded } from '../config/diagnostic.ts';
import { loadBoardConfig } from '../config/load-board-config.ts';
import { loadMenus } from '../config/load-menus.ts';
import { loadThemes } from '../config/load-themes.ts';
import { addManifests } from '../mods/manifests.ts';
import { checkSetup } from './check-setup.ts';

export interface Salvage {
  readonly findings: readonly Diagnostic[];
  /** Some checks could not run. */
  readonly isPartial: boolean;
}

/** What more can be found on a board that does not load, by leaving out the values at fault. */
export function checkBrokenBoard(folder: string, env: NodeJS.ProcessEnv): Salvage {
  const findings: Diagnostic[] = [];
  const options = { env, salvaged: findings };
  const attempt = <T>(load: () => Loaded<T>): T | undefined => {
    try {
      const { value, diagnostics } = load();
      findings.push(...diagnostics);
      return value;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      findings.push(...error.diagnostics);
      return undefined;
    }
  };

  const config = attempt(() => loadBoardConfig(folder, options));
  const themeFiles = config && attempt(() => loadThemes(config, options));
  const own = config && attempt(() => loadMenus(config, options));
  if (!config || !own) return { findings, isPartial: true };
  const menus = attempt(() => addManifests(own, config.paths.mods, { env }))?.menus ?? own;
  const themes = new Themes(config, menus, themeFiles ?? []);
  const isPartial = hasErrors(findings);
  const setup = { config, menus, themes, art: new ArtLibrary(config.paths.board) };
  return { findings: [...findings, ...checkSetup(setup, { isPartial })], isPartial };
}
