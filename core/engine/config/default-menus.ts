// The menus, prompts and looks that features bring, for whichever board names them and has none of its own.
import { join } from 'node:path';
import type { z } from 'zod';
import { loadedOrThrow } from '../../base/config/diagnostic.ts';
import { loadValidated } from '../../base/config/load-validated.ts';
import { type DeepReadonly, member, withMembers } from '../../base/config/tree.ts';
import { BUILT_IN } from '../../screen/art/art-library.ts';
import { type MenuEntry, type MenuSet, menuFileSchema, type PromptEntry } from './menu-schema.ts';
import { type ThemeEntry, themeFileSchema } from './theme-schema.ts';

/** What a feature's `defaults` folder holds. The names are here so that no file is read until one is asked for. */
export interface DefaultNames {
  readonly menus: readonly string[];
  readonly prompts?: readonly string[];
  /** By the customary name that a module opens, the menu that serves where the board has none of that name. */
  readonly aliases?: Readonly<Record<string, string>>;
}

export interface DefaultSource extends DefaultNames {
  readonly feature: string;
  /** It has `menus.hjson`, `look.hjson` and `art`. */
  readonly folder: string;
}

export type EntryKind = keyof MenuSet;
export type EntryOf<Kind extends EntryKind> = MenuSet[Kind][string];

type Looks = Readonly<Record<EntryKind, Readonly<Record<string, ThemeEntry>>>>;

const lookFileSchema = themeFileSchema.omit({ info: true });

function read<Schema extends z.ZodType>(schema: Schema, file: string): DeepReadonly<z.output<Schema>> {
  const { value, files, diagnostics } = loadValidated(schema, file, {});
  return loadedOrThrow(value, files, diagnostics).value;
}

function dressed<Entry extends MenuEntry | PromptEntry>(entry: Entry, kind: EntryKind, name: string): Entry {
  // Its art is drawn from the top, whatever the board's menus.cls says.
  const config =
    kind === 'menus' ? withMembers(entry.config, { cls: entry.config.cls ?? true }) : entry.config;
  return withMembers(entry, { look: BUILT_IN + name, config } as Partial<Entry>);
}

export class DefaultMenus {
  readonly sources: readonly DefaultSource[];
  readonly #files = new Map<DefaultSource, { readonly entries: MenuSet; readonly looks: Looks }>();

  constructor(sources: readonly DefaultSource[]) {
    this.sources = sources;
  }

  /** Without the aliases. */
  names(kind: EntryKind): string[] {
    return this.sources.flatMap((source) => source[kind] ?? []);
  }

  has(kind: EntryKind, name: string): boolean {
    return this.#locate(kind, name) !== undefined;
  }

  /** As it is written, with the name of its look. */
  entry<Kind extends EntryKind>(kind: Kind, name: string): EntryOf<Kind> | undefined {
    const found = this.#locate(kind, name);
    const entry = found && this.#load(found.source).entries[kind][found.name];
    return entry && (dressed(entry, kind, found.name) as EntryOf<Kind>);
  }

  /** Whether `look` is a default's, such as `built-in/inbox`. */
  hasLook(kind: EntryKind, look: string): boolean {
    return look.startsWith(BUILT_IN) && this.names(kind).includes(look.slice(BUILT_IN.length));
  }

  look(kind: EntryKind, look: string): ThemeEntry | undefined {
    const found = this.hasLook(kind, look) ? this.#locate(kind, look.slice(BUILT_IN.length)) : undefined;
    return found && this.#load(found.source).looks[kind][look];
  }

  /** The features whose files have been read. */
  get loaded(): string[] {
    return [...this.#files.keys()].map(({ feature }) => feature);
  }

  #locate(kind: EntryKind, asked: string): { source: DefaultSource; name: string } | undefined {
    for (const source of this.sources) {
      const name = String((kind === 'menus' && member(source.aliases, asked)) || asked);
      if (source[kind]?.includes(name)) return { source, name };
    }
    return undefined;
  }

  #load(source: DefaultSource): { readonly entries: MenuSet; readonly looks: Looks } {
    const files = this.#files.get(source) ?? {
      entries: read(menuFileSchema, join(source.folder, 'menus.hjson')),
      looks: read(lookFileSchema, join(source.folder, 'look.hjson')).customization,
    };
    this.#files.set(source, files);
    return files;
  }
}
