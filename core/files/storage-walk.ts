// Finds the files in a storage tag's folder.
import type { Dirent } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Ignore } from 'ignore';
import { errorCode, toError } from '../runtime/errors.ts';
import type { StorageLocation } from './areas.ts';
import type { FileConfig } from './file-config.ts';
import { textOfFile } from './file-text.ts';

export interface WalkedFolder {
  readonly path: string;
  readonly subfolder: string;
  /** In order. Some may be links, which need not lead to a file. */
  readonly names: readonly string[];
  /** The folder's own lists of descriptions, as paths. */
  readonly catalogs: readonly string[];
  /** Why it could not be read. */
  readonly fault?: string;
}

interface Rules {
  /** The subfolder that its patterns start from, with a `/` after it unless it is the top. */
  readonly base: string;
  readonly patterns: Ignore;
}

const IGNORE_FILE = '.enigmaignore';
const CATALOG = /^(files\.bbs|descript\.ion)$/i;
const CATALOG_BYTES_MAX = 8 * 2 ** 20;

/** As in git, the rules nearest to a file have the last word. */
function isIgnored(rules: readonly Rules[], relative: string): boolean {
  const verdicts = rules.map(({ base, patterns }) => patterns.test(relative.slice(base.length)));
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

/**
 * Hidden names are passed over. So are links to folders, which could loop, and the folders of other storage tags,
 * whose areas may be open to fewer callers.
 */
export async function* walkStorage(
  config: FileConfig,
  location: StorageLocation,
): AsyncGenerator<WalkedFolder> {
  const { default: ignore } = await import('ignore');
  const taken = new Set([...config.storage.values()].map(({ folder }) => folder));

  async function* walk(base: string, inherited: readonly Rules[]): AsyncGenerator<WalkedFolder> {
    const subfolder = base.slice(0, -1);
    const path = join(location.folder, subfolder);
    const rules = [...inherited];
    let found: Dirent[];
    try {
      found = await readdir(path, { withFileTypes: true });
      if (found.some(({ name }) => name === IGNORE_FILE))
        rules.push({ base, patterns: ignore().add(await readFile(join(path, IGNORE_FILE), 'utf8')) });
    } catch (error) {
      if (errorCode(error) !== 'ENOENT')
        yield { path, subfolder, names: [], catalogs: [], fault: toError(error).message };
      return;
    }
    const namesOf = (isFolder: boolean): string[] =>
      found
        .filter((each) => each.isDirectory() === isFolder && !each.name.startsWith('.'))
        .map(({ name }) => name)
        .filter((name) => !isIgnored(rules, `${base}${name}${isFolder ? '/' : ''}`))
        .sort();
    const files = namesOf(false);
    const catalogs = files.filter((name) => CATALOG.test(name)).map((name) => join(path, name));
    yield { path, subfolder, names: files.filter((name) => !CATALOG.test(name)), catalogs };
    for (const name of location.isRecursive ? namesOf(true) : [])
      if (!taken.has(join(path, name))) yield* walk(`${base}${name}/`, rules);
  }

  yield* walk('', []);
}

/** Descriptions by name in lower case. A line is a name and its text, and an indented line adds to the one before. */
export async function readCatalogs(paths: readonly string[]): Promise<Map<string, string>> {
  const descriptions = new Map<string, string>();
  for (const path of paths) {
    const found = await stat(path).catch(() => undefined);
    if (!found?.isFile() || found.size > CATALOG_BYTES_MAX) continue;
    let last = '';
    for (const line of textOfFile(await readFile(path).catch(() => Buffer.alloc(0))).split(/\r?\n/)) {
      const [, quoted, plain, text = ''] = /^(?:"([^"]+)"|(\S+))?\s*(?:[|+>] ?)?([^\x04]*)/.exec(line) ?? [];
      const name = (quoted ?? plain)?.toLowerCase();
      if (name !== undefined) descriptions.set(name, text);
      else if (text !== '') descriptions.set(last, `${descriptions.get(last) ?? ''}\n${text}`);
      last = name ?? last;
    }
  }
  return descriptions;
}
