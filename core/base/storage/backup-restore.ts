// A restore lays each database beside the one that it replaces, and then writes a journal. Up to that moment
// nothing has changed. From then on, whoever next holds the board's lock finishes the work.
import { existsSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { reasonOf } from '../runtime/disk-faults.ts';
import { SysopError } from '../runtime/errors.ts';
import type { Log } from '../runtime/log.ts';
import { syncToDisk } from '../runtime/sync-to-disk.ts';
import { makeBackup } from './backup.ts';
import { type Backup, type BackupPaths, listBackups } from './backup-catalog.ts';
import { copyPrivately, digestOf, moveIntoPlace, writeJson } from './backup-disk.ts';
import { inOwnProcess } from './backup-process.ts';
import { isEmptyIn } from './backup-pruning.ts';
import { belongsToEnigma, databasePath, listDatabases, SIDE_FILE_ENDINGS } from './backup-sources.ts';
import { Register } from './register.ts';
import { BOARD_DATABASE_FILE, type StoragePaths } from './storage.ts';

interface Journal {
  readonly put: readonly string[];
  readonly remove: readonly string[];
}

export interface Restored {
  readonly backup: Backup;
  /** What was there before; undefined if there was nothing. */
  readonly replaced: Backup | undefined;
}

const journalPath = ({ db }: StoragePaths): string => join(db, 'restore.json');
const stagedPath = (paths: StoragePaths, name: string): string => `${databasePath(paths, name)}.restoring`;

export const isRestoring = (paths: StoragePaths): boolean => existsSync(journalPath(paths));

/** Needs the board's lock. Each step can be done twice, so it may itself be cut off. */
export async function finishRestore(paths: BackupPaths): Promise<void> {
  if (!isRestoring(paths)) return;
  const { put, remove } = JSON.parse(readFileSync(journalPath(paths), 'utf8')) as Journal;
  const waiting = put.filter((name) => existsSync(stagedPath(paths, name)));
  for (const name of [...remove, ...waiting]) {
    const path = databasePath(paths, name);
    // First, because SQLite would apply the old file's log to the new one.
    for (const ending of SIDE_FILE_ENDINGS) await rm(path + ending, { force: true });
    if (remove.includes(name)) await rm(path, { force: true });
    else await moveIntoPlace(stagedPath(paths, name), path);
  }
  new Register(paths).forget([...put, ...remove]);
  await rm(journalPath(paths));
  await syncToDisk(paths.db);
}

const isRestorable = ({ databases }: Backup): boolean =>
  databases.some(({ name, damage }) => name === BOARD_DATABASE_FILE && !damage);

/** The newest with accounts, so that copies of a board that had lost them are passed over. */
export function findLatestWithAccounts(backups: string): Promise<Backup | undefined> {
  const all = listBackups(backups).filter((backup) => !backup.isReplaced && isRestorable(backup));
  if (all.length === 0) return Promise.resolve(undefined);
  return inOwnProcess(undefined, async (run) => {
    for (const backup of all) {
      const entry = backup.databases.find(({ name }) => name === BOARD_DATABASE_FILE);
      if (entry && !(await isEmptyIn(backup, entry, run))) return backup;
    }
    return undefined;
  });
}

function choose(backups: string, name: string | undefined): Backup {
  const all = listBackups(backups);
  const chosen = all.find((backup) =>
    name === undefined ? !backup.isReplaced && isRestorable(backup) : backup.name === name,
  );
  if (chosen && isRestorable(chosen)) return chosen;
  if (chosen)
    throw new SysopError(`The backup ${name} has no sound ${BOARD_DATABASE_FILE}. Name an older one.`);
  const wanted = name === undefined ? 'to restore' : `named ${JSON.stringify(name)}`;
  const known = all.length > 0 ? ` It has ${all.map((backup) => backup.name).join(', ')}.` : '';
  throw new SysopError(`There is no backup ${wanted} in ${backups}.${known}`);
}

/** The copies are what is checked, since they are what the board will get. */
function stage(
  paths: StoragePaths,
  { name: backup, folder }: Backup,
  wanted: Backup['databases'],
): Promise<void> {
  return inOwnProcess(undefined, async (run) => {
    for (const { name, sha256 } of wanted) {
      const refuse = (fault: string): never => {
        throw new SysopError(`The backup ${backup} is damaged: ${name} ${fault}.`);
      };
      const staged = stagedPath(paths, name);
      if (!existsSync(join(folder, name))) refuse('is missing');
      await copyPrivately(join(folder, name), staged);
      if ((await digestOf(staged)) !== sha256) refuse('has changed since it was written');
      const damage = await run('findDamage', staged);
      if (damage) refuse(`fails SQLite's check (${damage})`);
    }
  });
}

/**
 * Makes the board's databases those of a backup, by default the latest. Needs the board's lock. A mod's database
 * that was damaged when the backup was made stays as it is now.
 */
export async function restoreBackup(
  paths: BackupPaths,
  name: string | undefined,
  now: number,
  log: Log,
): Promise<Restored> {
  if (isRestoring(paths)) log.warn('Finishing a restore that had been cut off');
  await finishRestore(paths);
  const backup = choose(paths.backups, name ?? (await findLatestWithAccounts(paths.backups))?.name);
  const sound = backup.databases.filter(({ damage }) => !damage);
  const present = listDatabases(paths);
  let replaced: Backup | undefined;
  try {
    await stage(paths, backup, sound);
    if (present.length > 0) replaced = await makeBackup(paths, { now, log, isReplaced: true });
    const isLeftAlone = (each: Backup['databases'][number]): boolean =>
      belongsToEnigma(each.name) &&
      Boolean(replaced?.databases.some(({ name, sha256 }) => name === each.name && sha256 === each.sha256));
    const journal: Journal = {
      put: sound.filter((each) => !isLeftAlone(each)).map((each) => each.name),
      // These would tell of users and messages that the board no longer has.
      remove: [...present, ...new Register(paths).losses().keys()].filter(
        (each) => !belongsToEnigma(each) && !backup.databases.some(({ name }) => name === each),
      ),
    };
    await writeJson(journalPath(paths), journal);
    await finishRestore(paths);
    log.warn({ backup: backup.name, replaced: replaced?.name }, 'Restored a backup');
    return { backup, replaced };
  } catch (cause) {
    const state = isRestoring(paths)
      ? 'The next start or command finishes the restore.'
      : 'Nothing was restored.';
    throw new SysopError(`${reasonOf(cause, paths.db)}\n${state}`, { cause });
  } finally {
    if (!isRestoring(paths))
      for (const each of sound) await rm(stagedPath(paths, each.name), { force: true });
  }
}
