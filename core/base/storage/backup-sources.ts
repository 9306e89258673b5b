// Which files are a board's databases. Each has a name that holds wherever the folders are: a mod's begins `mods/`.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { StoragePaths } from './storage.ts';

const MODS = 'mods/';
const BOARD_FILE = /^lightbar[\w-]*\.sqlite3$/;
const MOD_FILE = /^[^/\\]+\.(sqlite3?|db)$/;
const ENIGMA_BOARD_FILE = /^(system|user|message|file|activitypub)\.sqlite3$/;
const ENIGMA_MODULE_FILE =
  /^mods\/(codes\.l33t\.enigma\.(onelinerz|mrc|nntp|zmachine\w*)|com\.magickabbs\.enigma\.bbslist)\./;

/** What SQLite keeps beside a database. */
export const SIDE_FILE_ENDINGS: readonly string[] = ['-wal', '-shm', '-journal'];

export const isModDatabase = (name: string): boolean => name.startsWith(MODS);

export const isDatabaseName = (name: string): boolean =>
  isModDatabase(name) ? MOD_FILE.test(name.slice(MODS.length)) : BOARD_FILE.test(name);

/** The file of one of ENiGMA½'s own modules. It is only read, and that because a mod may be a copy of the module. */
export const belongsToEnigma = (name: string): boolean => ENIGMA_MODULE_FILE.test(name);

/** Follows a link, as SQLite does. */
export function databasePath({ db, modsDb }: StoragePaths, name: string): string {
  const path = join(isModDatabase(name) ? modsDb : db, basename(name));
  return existsSync(path) ? realpathSync(path) : path;
}

/** All that are on the disk, open or not. */
export function listDatabases(paths: StoragePaths): string[] {
  const filesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder).sort() : []);
  const isModFile = (file: string): boolean =>
    paths.db !== paths.modsDb || !(BOARD_FILE.test(file) || ENIGMA_BOARD_FILE.test(file));
  const ofMods = filesIn(paths.modsDb).filter(isModFile);
  return [...filesIn(paths.db), ...ofMods.map((file) => MODS + file)].filter(
    (name) =>
      isDatabaseName(name) && statSync(databasePath(paths, name), { throwIfNoEntry: false })?.isFile(),
  );
}
