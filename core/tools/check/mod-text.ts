import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { findSource } from '../../host/mods/code-loader.ts';
import { findMod, listModFiles } from '../../host/mods/mod-files.ts';

/** A mod's source, which is searched for names and never run. */
export interface ModText {
  readonly file: string;
  /** Of the files that are loaded, and those that they import by a relative path. */
  readonly source: string;
  mentions(name: string): boolean;
}

const MAX_FILES = 200;
const MAX_FILE_BYTES = 4 << 20;
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]*)['"]/g;
const WORD = /[\w$]+/g;

/** What cannot be looked at is taken not to be there. Its first caller's log entry says why. */
function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function readSources(roots: readonly string[], modsFolder: string): string {
  const files = new Set(roots);
  const sources: string[] = [];
  for (const file of files) {
    const isSmall = (): boolean => statSync(file).size <= MAX_FILE_BYTES;
    const source = unlessUnreadable(() => (isSmall() ? readFileSync(file, 'utf8') : '')) ?? '';
    sources.push(source);
    for (const [, request = ''] of source.matchAll(RELATIVE_IMPORT)) {
      const imported = unlessUnreadable(() => findSource(resolve(dirname(file), request)));
      if (imported?.startsWith(modsFolder + sep) && files.size < MAX_FILES) files.add(imported);
    }
  }
  return sources.join('\n');
}

/** The mods of a board, each read once. */
export class ModTexts {
  readonly #folder: string;
  readonly #files: ReadonlyMap<string, readonly string[]>;
  readonly #read = new Map<string, ModText | undefined>();

  constructor(folder: string) {
    this.#folder = folder;
    this.#files = listModFiles(folder);
  }

  get names(): string[] {
    return [...this.#files.keys()];
  }

  find(name: string): ModText | undefined {
    if (!this.#read.has(name)) this.#read.set(name, this.#load(name));
    return this.#read.get(name);
  }

  /** Whether any mod, in use or not, has this name in its source. */
  anyMentions(word: string): boolean {
    return this.names.some((name) => this.find(name)?.mentions(word));
  }

  #load(name: string): ModText | undefined {
    const file = unlessUnreadable(() => findMod(this.#folder, name));
    if (!file) return undefined;
    const source = readSources([file, ...(this.#files.get(name) ?? [])], this.#folder);
    const words = new Set(source.match(WORD));
    return {
      file,
      source,
      mentions: (word) => (/^[\w$]+$/.test(word) ? words.has(word) : source.includes(word)),
    };
  }
}
