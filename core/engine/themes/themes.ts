import { dirname, join } from 'node:path';
import { member } from '../../base/config/tree.ts';
import { memoize } from '../../base/runtime/memo.ts';
import { pickRandom } from '../../base/runtime/random.ts';
import type { Steps } from '../../base/runtime/steps.ts';
import type { BoardConfig } from '../config/board-config.ts';
import type { DefaultMenus, EntryKind, EntryOf } from '../config/default-menus.ts';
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
  /** The board's own and its mods', without the defaults. So what a board has left out is not here. */
  readonly menus: ReadonlyMap<string, MenuEntry>;
  readonly prompts: ReadonlyMap<string, PromptEntry>;
  defaultMenu(name: string): MenuEntry | undefined;
  defaultPrompt(name: string): PromptEntry | undefined;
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

interface ThemeParts {
  readonly config: BoardConfig;
  readonly menus: MenuSet;
  readonly defaults: DefaultMenus;
}

function buildTheme({ config, menus, defaults }: ThemeParts, file?: ThemeFile, fallback?: ThemeFile): Theme {
  const folders = [file?.folder, fallback?.folder, config.paths.art].filter((folder) => folder !== undefined);
  const looksOf = (kind: EntryKind, { look }: MenuEntry | PromptEntry, ownName?: string): unknown[] => [
    look && defaults.look(kind, look),
    ...[look, ownName].map((name) => name && member(file?.customization[kind], name)),
  ];
  const dressMenu = (menu: MenuEntry, ownName?: string): MenuEntry =>
    looksOf('menus', menu, ownName).reduce<MenuEntry>(themeMenu, menu);
  const dressPrompt = (prompt: PromptEntry, ownName?: string): PromptEntry =>
    looksOf('prompts', prompt, ownName).reduce<PromptEntry>(themePrompt, prompt);
  /** A default takes no look by its bare name, which in this theme may be meant for something else. */
  const defaultOf = <Kind extends EntryKind>(kind: Kind, dress: (entry: EntryOf<Kind>) => EntryOf<Kind>) =>
    memoize(1000, (name: string): EntryOf<Kind> | undefined => {
      const entry = defaults.entry(kind, name);
      return entry && dress(entry);
    });
  return {
    id: file?.id ?? '',
    info: file?.info ?? { name: '', author: '' },
    helpers: helpersFor(config, file),
    artFolders: [...new Set(folders)],
    menus: new Map(Object.entries(menus.menus).map(([name, menu]) => [name, dressMenu(menu, name)])),
    prompts: new Map(Object.entries(menus.prompts).map(([name, each]) => [name, dressPrompt(each, name)])),
    defaultMenu: defaultOf('menus', dressMenu),
    defaultPrompt: defaultOf('prompts', dressPrompt),
    file,
    customization: file?.customization,
  };
}

/** For a name that something asks for: the board's own menu, a mod's, or else a feature's default. */
export function findMenu(theme: Theme, name: string): MenuEntry | undefined {
  return theme.menus.get(name) ?? theme.defaultMenu(name);
}

export function findPrompt(theme: Theme, name: string): PromptEntry | undefined {
  return theme.prompts.get(name) ?? theme.defaultPrompt(name);
}

/** Where a menu's art is looked for. A mod in a folder of its own has `art` there, just before the general art. */
export function artFoldersFor({ artFolders }: Theme, modFile: string | undefined): readonly string[] {
  return modFile === undefined ? artFolders : artFolders.toSpliced(-1, 0, join(dirname(modFile), 'art'));
}

export class Themes {
  /** Those that callers can use. A board without any has one nameless theme. */
  readonly all: readonly Theme[];
  readonly defaults: DefaultMenus;
  readonly #default: Theme;

  private constructor(themes: readonly Theme[], usual: Theme, defaults: DefaultMenus) {
    this.defaults = defaults;
    this.#default = usual;
    this.all = themes.length > 0 ? themes : [usual];
  }

  static *build(
    config: BoardConfig,
    menus: MenuSet,
    files: readonly ThemeFile[],
    defaults: DefaultMenus,
  ): Steps<Themes> {
    const parts = { config, menus, defaults };
    const enabled = files.filter((file) => file.info.enabled !== false);
    const fallback = enabled.find((file) => file.id === config.theme.default) ?? enabled[0];
    const themes: Theme[] = [];
    for (const file of enabled) {
      themes.push(buildTheme(parts, file, fallback));
      yield;
    }
    return new Themes(themes, themes.find((theme) => theme.file === fallback) ?? buildTheme(parts), defaults);
  }

  /** `*` picks one at random. An unknown id gets the default theme, or failing that the first. */
  get(id: string | undefined): Theme {
    const found = id === RANDOM_THEME ? pickRandom(this.all) : this.all.find((theme) => theme.id === id);
    return found ?? this.#default;
  }
}
