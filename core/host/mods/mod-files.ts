import { readdirSync, statSync } from 'node:fs';
import { basename, join, relative, resolve, sep } from 'node:path';
import { findSource } from './code-loader.ts';

/** `mods/NAME.js`, else `mods/NAME/NAME.js`, with any source extension. */
export function findMod(modsFolder: string, name: string): string | undefined {
  const path = resolve(modsFolder, name);
  const single = findSource(path);
  // A folder's index.js comes second to the file that bears its name.
  return single?.startsWith(path + sep) === false
    ? single
    : (findSource(join(path, basename(name))) ?? single);
}

/** The mod that a file belongs to; undefined for a file outside the mods folder. */
export function modNameOf(modsFolder: string, file: string): string | undefined {
  const [first = '', ...rest] = relative(modsFolder, file).split(sep);
  if (first === '' || first === '..') return undefined;
  return rest.length > 0 ? first : first.replace(/\.[cm]?[jt]s$/, '');
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.') && name !== 'node_modules')
      .sort();
  } catch {
    return [];
  }
}

/** Every folder in the mods folder. */
export function listModFolders(modsFolder: string): string[] {
  return entriesOf(modsFolder).filter((name) =>
    statSync(join(modsFolder, name), { throwIfNoEntry: false })?.isDirectory(),
  );
}

/**
 * The files to load at the start, by mod: its main file and, as ENiGMA½ does, every other `.js` file at the
 * top of its folder, tests apart.
 */
export function listModFiles(modsFolder: string): Map<string, string[]> {
  const singles = entriesOf(modsFolder).filter((name) => /(?<!\.d|\.test)\.[cm]?[jt]s$/.test(name));
  const names = [
    ...listModFolders(modsFolder),
    ...singles.map((name) => modNameOf(modsFolder, join(modsFolder, name)) ?? name),
  ];
  const mods = names.sort().map((name): [string, string[]] => {
    const others = entriesOf(join(modsFolder, name)).filter((file) =>
      /(?<!\.test|\.spec|\.config)\.js$/.test(file),
    );
    const files = [
      findMod(modsFolder, name) ?? [],
      others.map((file) => join(modsFolder, name, file)),
    ].flat();
    return [name, [...new Set(files)]];
  });
  return new Map(mods.filter(([, files]) => files.length > 0));
}
