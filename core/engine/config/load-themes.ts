import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { errorAt, type Loaded, survived, tidyDiagnostics, warningAt } from '../../base/config/diagnostic.ts';
import type { LoadOptions } from '../../base/config/document.ts';
import { loadValidated } from '../../base/config/load-validated.ts';
import { locate, shareLocations } from '../../base/config/source-location.ts';
import { deepFreeze, withMembers } from '../../base/config/tree.ts';
import { errorCode } from '../../base/runtime/errors.ts';
import type { BoardConfig } from './board-config.ts';
import { themeRules } from './flaw-rules.ts';
import { type ThemeFile, themeFileSchema } from './theme-schema.ts';

function loadTheme(id: string, folder: string, options: LoadOptions): Loaded<ThemeFile | undefined> {
  const file = join(folder, 'theme.hjson');
  if (!existsSync(file)) {
    const message = `The folder ${id} has no theme.hjson, so it is not a theme. Add one with info.name and info.author.`;
    return { value: undefined, files: [file], diagnostics: [warningAt({ file, line: 1 }, message)] };
  }
  const loaded = loadValidated(themeFileSchema, file, options, themeRules(id));
  if (!loaded.value) {
    const diagnostics = loaded.diagnostics.map((each) => survived(each, `the theme ${id} is left out`));
    return { value: undefined, files: loaded.files, diagnostics };
  }

  let { info, customization } = loaded.value;
  const { defaults } = customization;
  const passwordChar = defaults.passwordChar ?? defaults.general?.passwordChar;
  if (passwordChar !== defaults.passwordChar) {
    customization = withMembers(customization, { defaults: withMembers(defaults, { passwordChar }) });
  }
  return { ...loaded, value: deepFreeze(shareLocations({ id, folder, info, customization }, loaded.value)) };
}

/**
 * Loads every theme, hidden ones too, in order of id. A theme that cannot be read is left out, with a
 * warning: it never stops the others.
 */
export function loadThemes(config: BoardConfig, options: LoadOptions = {}): Loaded<ThemeFile[]> {
  const root = config.paths.themes;
  let names: string[];
  try {
    names = readdirSync(root).sort();
  } catch (error) {
    const message = `The themes folder ${root} cannot be read (${errorCode(error)}). Check paths.themes.`;
    const diagnostics =
      errorCode(error) === 'ENOENT' ? [] : [survived(errorAt(locate(config.paths, 'themes'), message))];
    return { value: [], files: [], diagnostics };
  }
  const themes = names
    // With a slash after it, only a folder or a link to one exists.
    .filter((name) => !name.startsWith('.') && existsSync(join(root, name, '/')))
    .map((name) => loadTheme(name, join(root, name), options));
  return {
    value: deepFreeze(themes.flatMap(({ value }) => value ?? [])),
    files: [...new Set(themes.flatMap(({ files }) => files))],
    diagnostics: tidyDiagnostics(themes.flatMap(({ diagnostics }) => diagnostics)),
  };
}
