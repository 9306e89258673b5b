import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { memoize } from '../../base/runtime/memo.ts';
import { pickRandom } from '../../base/runtime/random.ts';
import { splitSauce } from '../../base/text/sauce.ts';
import { type Art, parseArt } from './art.ts';

const UNICODE_EXTENSION = '.utf8ans';
const PC_EXTENSIONS = ['.ans', '.asc', '.pcb', '.bbs', '.amiga', '.txt'];
export const MAX_ART_BYTES = 2 << 20;
/** Starts the name of art or a look that comes with the engine, so that nothing of a board's has that name by chance. */
export const BUILT_IN = 'built-in/';

export interface ArtRequest {
  readonly name: string;
  /** Searched in order; the first with a match wins. */
  readonly folders: readonly string[];
  readonly prefersUnicode: boolean;
  /** Overrides what the file seems to be. */
  readonly encoding?: string | undefined;
}

function listFiles(folder: string): readonly string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => !entry.isDirectory()).map((entry) => entry.name);
  } catch {
    return [];
  }
}

function matchName(name: string, files: readonly string[]): readonly string[] {
  if (files.includes(name) && extname(name)) return [name];
  const wanted = name.toLowerCase();
  return files.filter((file) => {
    const lower = file.toLowerCase();
    const extension = extname(lower);
    if (lower === wanted) return extension !== '';
    if (extension !== UNICODE_EXTENSION && !PC_EXTENSIONS.includes(extension)) return false;
    // MAIN also finds MAIN1, MAIN2 and MAIN2b, to choose among.
    const stem = lower.slice(0, -extension.length);
    return stem.startsWith(wanted) && /^(\d|$)/.test(stem.slice(wanted.length));
  });
}

/** Finds and parses a board's art, each file once. A reload starts a new library. */
export class ArtLibrary {
  readonly #boardFolder: string;
  readonly #builtInFolders: ReadonlyMap<string, string>;
  readonly #filesIn = memoize(1000, listFiles);
  readonly #matches = memoize(10_000, (path: string): readonly string[] => {
    const folder = dirname(path);
    return matchName(basename(path), this.#filesIn(folder)).map((file) => join(folder, file));
  });
  readonly #parsed = memoize(2000, (key: string): Art => {
    const [path = '', encoding] = key.split('\0');
    if (statSync(path).size > MAX_ART_BYTES) {
      throw new Error(`${path} is larger than ${MAX_ART_BYTES >> 20} MiB, the limit for art`);
    }
    const [file, extension] = [readFileSync(path), extname(path).toLowerCase()];
    const isUnicode =
      extension === UNICODE_EXTENSION ||
      (!PC_EXTENSIONS.includes(extension) && isUtf8(splitSauce(file).picture));
    return parseArt(
      file,
      encoding || (isUnicode ? 'utf8' : undefined),
      extension === '.amiga' ? 'latin1' : undefined,
    );
  });

  /** The art `built-in/KEY/NAME` is in the folder that `builtInFolders` has for KEY. */
  constructor(boardFolder: string, builtInFolders: ReadonlyMap<string, string> = new Map()) {
    this.#boardFolder = boardFolder;
    this.#builtInFolders = builtInFolders;
  }

  /** Every file that the name could show. */
  candidates(spec: string, folders: readonly string[]): readonly string[] {
    const name = spec.startsWith('@art:') ? spec.slice('@art:'.length) : spec;
    const asPath = name.includes('/') ? this.#matches(resolve(this.#boardFolder, name)) : [];
    if (asPath.length > 0) return asPath;
    for (const place of this.#placesOf(name, folders)) {
      const paths = this.#matches(place);
      if (paths.length > 0) return paths;
    }
    return [];
  }

  #placesOf(name: string, folders: readonly string[]): string[] {
    const builtIn =
      name.startsWith(BUILT_IN) && this.#builtInFolders.get(dirname(name).slice(BUILT_IN.length));
    if (!builtIn) return folders.map((folder) => `${folder}/${name}`);
    // Only the caller's theme and the general art: another theme's art would not fit this one's look.
    const own = folders.filter((_, index) => index === 0 || index === folders.length - 1);
    return [...own.map((folder) => `${folder}/${name}`), join(builtIn, basename(name))];
  }

  read(path: string, encoding = ''): Art {
    return this.#parsed(encoding ? `${path}\0${encoding}` : path);
  }

  /** One of the matching pictures, at random. Throws if that file cannot be read. */
  find({ name, folders, prefersUnicode, encoding }: ArtRequest): Art | undefined {
    const paths = this.candidates(name, folders);
    const suited = paths.filter((path) => path.toLowerCase().endsWith(UNICODE_EXTENSION) === prefersUnicode);
    const path = pickRandom(suited.length > 0 ? suited : paths);
    return path === undefined ? undefined : this.read(path, encoding);
  }
}
