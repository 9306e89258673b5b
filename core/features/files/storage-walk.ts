// Finds the files in a storage tag's folder.
import type { Dirent } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Ignore } from 'ignore';
import { errorCode, toError } from '../../base/runtime/errors.ts';
import type { StorageLocation } from './areas.ts';
import { catalogsAmong, isOwnList } from './catalog.ts';
import type { FileConfig } from './file-config.ts';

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
    const catalogs = catalogsAmong(files).map((name) => join(path, name));
    yield { path, subfolder, names: files.filter((name) => !isOwnList(name)), catalogs };
    for (const name of location.isRecursive ? namesOf(true) : [])
      if (!taken.has(join(path, name))) yield* walk(`${base}${name}/`, rules);
  }

  yield* walk('', []);
}
