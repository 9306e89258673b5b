import { dirname, join } from 'node:path';
import { pickRandom } from '../../base/runtime/random.ts';
import type { Steps } from '../../base/runtime/steps.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { MenuEntry, MenuSet, PromptEntry } from '../config/menu-schema.ts';
import type { ThemeFile } from '../config/theme-schema.ts';
import { themeMenu, themePrompt } from './theme-merge.ts';

export type FormatLength = 'short' | 'long';

/** The theme's choices, falling back to the board's. Dates and times are `moment` patterns. */
export interface ThemeHelpers {
  getPasswordChar(): string;
  getDateFormat(length?: FormatLength): string;
  getTimeFormat(length?: FormatLength): string;
  getDateTimeFormat(length?: FormatLength): string;
  /** For yes, then for no. */
  getStatusAvailIndicators(): readonly string[];
  getStatusVisibleIndicators(): readonly string[];
}

/** The board as it looks in one theme. Shared by all callers who use it. */
export interface Theme {
  readonly id: string;
  readonly info: { readonly name: string; readonly author: string };
  readonly helpers: ThemeHelpers;
  /** Where its art is looked for, in order. */
  readonly artFolders: readonly string[];
  readonly menus: ReadonlyMap<string, MenuEntry>;
  readonly prompts: ReadonlyMap<string, PromptEntry>;
  readonly file: ThemeFile | undefined;
  readonly customization: ThemeFile['customization'] | undefined;
}

const RANDOM_THEME = '*';

function helpersFor(config: BoardConfig, file: ThemeFile | undefined): ThemeHelpers {
  const own = file?.customization.defaults;
  const formatOf =
    (key: 'dateFormat' | 'timeFormat' | 'dateTimeFormat') =>
    (length: FormatLength = 'short'): string =>
      own?.[key]?.[length] ?? config.theme[key][length];
  return {
    getPasswordChar: () => [...(own?.passwordChar ?? config.theme.passwordChar)][0] ?? '*',
    getDateFormat: formatOf('dateFormat'),
    getTimeFormat: formatOf('timeFormat'),
    getDateTimeFormat: formatOf('dateTimeFormat'),
    getStatusAvailIndicators: () =>
      own?.statusAvailableIndicators ?? config.theme.statusAvailableIndicators ?? ['Y', 'N'],
    getStatusVisibleIndicators: () =>
      own?.statusVisibleIndicators ?? config.theme.statusVisibleIndicators ?? ['Y', 'N'],
  };
}

function buildTheme(config: BoardConfig, menus: MenuSet, file?: ThemeFile, fallback?: ThemeFile): Theme {
  const look = file?.customization;
  const folders = [file?.folder, fallback?.folder, config.paths.art].filter((folder) => folder !== undefined);
  return {
    id: file?.id ?? '',
    info: file?.info ?? { name: '', author: '' },
    helpers: helpersFor(config, file),
    artFolders: [...new Set(folders)],
    menus: new Map(
      Object.entries(menus.menus).map(([name, menu]) => [name, themeMenu(menu, look?.menus[name])]),
    ),
    prompts: new Map(
      Object.entries(menus.prompts).map(([name, prompt]) => [name, themePrompt(prompt, look?.prompts[name])]),
    ),
    file,
    customization: file?.customization,
  };
}

/** Where a menu's art is looked for. A mod in a folder of its own has `art` there, just before the general art. */
export function artFoldersFor({ artFolders }: Theme, modFile: string | undefined): readonly string[] {
  return modFile === undefined ? artFolders : artFolders.toSpliced(-1, 0, join(dirname(modFile), 'art'));
}

export class Themes {
  /** Those that callers can use. A board without any has one nameless theme. */
  readonly all: readonly Theme[];
  readonly #default: Theme;

  private constructor(themes: readonly Theme[], usual: Theme) {
    this.#default = usual;
    this.all = themes.length > 0 ? themes : [usual];
  }

  static *build(config: BoardConfig, menus: MenuSet, files: readonly ThemeFile[]): Steps<Themes> {
    const enabled = files.filter((file) => file.info.enabled !== false);
    const fallback = enabled.find((file) => file.id === config.theme.default) ?? enabled[0];
    const themes: Theme[] = [];
    for (const file of enabled) {
      themes.push(buildTheme(config, menus, file, fallback));
      yield;
    }
    return new Themes(themes, themes.find((theme) => theme.file === fallback) ?? buildTheme(config, menus));
  }

  /** `*` picks one at random. An unknown id gets the default theme, or failing that the first. */
  get(id: string | undefined): Theme {
    const found = id === RANDOM_THEME ? pickRandom(this.all) : this.all.find((theme) => theme.id === id);
    return found ?? this.#default;
  }
}
