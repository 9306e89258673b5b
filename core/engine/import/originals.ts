// Where ENiGMA½'s databases lie. Each has a name that holds wherever the folders are: a module's begins `mods/`.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SysopError } from '../../base/runtime/errors.ts';
import { belongsToEnigma, listDatabases } from '../../base/storage/backup-sources.ts';
import { BOARD_DATABASE_FILE } from '../../base/storage/storage.ts';
import type { BoardConfig } from '../config/board-config.ts';

type Paths = BoardConfig['paths'];

export const USER_FILE = 'user.sqlite3';
export const SYSTEM_FILE = 'system.sqlite3';
export const MESSAGE_FILE = 'message.sqlite3';
export const FILE_BASE_FILE = 'file.sqlite3';
export const ACTIVITYPUB_FILE = 'activitypub.sqlite3';

export const CORE_FILES: readonly string[] = [USER_FILE, SYSTEM_FILE, MESSAGE_FILE];

const holdsOriginals = (folder: string): boolean => CORE_FILES.some((name) => existsSync(join(folder, name)));

export function listOriginals(paths: Paths): string[] {
  const names = [...CORE_FILES, FILE_BASE_FILE, ACTIVITYPUB_FILE];
  return [
    ...names.filter((name) => existsSync(join(paths.db, name))),
    ...listDatabases(paths).filter(belongsToEnigma),
  ];
}

function misplaced(key: string, named: string, found: string): SysopError {
  return new SysopError(
    `paths.${key} is ${named}, but ENiGMA½'s databases are in ${found}. If that path belongs to another machine, remove paths.${key} from the config.`,
  );
}

/** Throws if the config leads past them, as the board would then start empty. */
export function hasOriginals(paths: Paths): boolean {
  if (holdsOriginals(paths.db)) return true;
  const usual = join(paths.board, 'db');
  if (holdsOriginals(usual) && !existsSync(join(paths.db, BOARD_DATABASE_FILE))) {
    throw misplaced('db', paths.db, usual);
  }
  return false;
}

/** Throws if the config leads past the databases of ENiGMA½'s modules. */
export function requireModuleFolder(paths: Paths): void {
  const holdsAny = (modsDb: string): boolean => listDatabases({ ...paths, modsDb }).some(belongsToEnigma);
  const usual = join(paths.db, 'mods');
  if (!holdsAny(paths.modsDb) && holdsAny(usual)) throw misplaced('modsDb', paths.modsDb, usual);
}
