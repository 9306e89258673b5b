import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../runtime/disk-faults.ts';
import { SysopError } from '../runtime/errors.ts';
import { type Log, silentLog } from '../runtime/log.ts';
import { syncToDisk } from '../runtime/sync-to-disk.ts';
import {
  type Backup,
  type BackupPaths,
  damageIn,
  listBackups,
  MANIFEST_FILE,
  type Manifest,
  UNFINISHED,
} from './backup-catalog.ts';
import { moveIntoPlace, writeJson } from './backup-disk.ts';
import { inOwnProcess, type RunTask } from './backup-process.ts';
import { pruneBackups } from './backup-pruning.ts';
import { databasePath, listDatabases } from './backup-sources.ts';
import type { Copied } from './backup-tasks.ts';
import { type BoardLock, tryLockBoard } from './board-lock.ts';
import { createPrivately, type Queries } from './database.ts';
import { NO_ACCOUNTS, Register } from './register.ts';
import { BOARD_DATABASE_FILE } from './storage.ts';

export interface BackupOptions {
  readonly now: number;
  readonly signal?: AbortSignal | undefined;
  /** For what a restore replaces. Such a backup removes none, and is never removed. */
  readonly isReplaced?: boolean;
  /** Open databases whose files are gone, by name. They are read through their connections. */
  readonly rescued?: ReadonlyMap<string, Queries>;
  readonly log?: Log;
}

function freeName(backups: string, madeAt: string, isReplaced: boolean): string {
  const stem = `${madeAt.replace(/:|\.\d+/g, '')}${isReplaced ? '-replaced' : ''}`;
  let name = stem;
  for (let copy = 2; existsSync(join(backups, name)); copy++) name = `${stem}-${copy}`;
  return name;
}

async function copyOf(
  name: string,
  draft: string,
  paths: BackupPaths,
  { rescued }: BackupOptions,
  run: RunTask,
): Promise<Copied> {
  const to = join(draft, name);
  const open = rescued?.get(name);
  if (!open) return run('copy', name, databasePath(paths, name), to);
  createPrivately(to);
  await open.run('VACUUM INTO ?', [to]);
  await syncToDisk(to);
  return run('describe', name, to);
}

/** One that is lost is listed as damaged, so that the backup is not taken for a sound one. */
async function copyAll(
  draft: string,
  paths: BackupPaths,
  options: BackupOptions,
  run: RunTask,
): Promise<Manifest['databases']> {
  const { isReplaced, rescued = new Map() } = options;
  const register = new Register(paths);
  const losses = isReplaced ? new Map<string, string>() : register.losses();
  const databases: Manifest['databases'] = [];
  for (const name of new Set([...listDatabases(paths), ...rescued.keys(), ...losses.keys()])) {
    const loss = rescued.has(name) ? undefined : losses.get(name);
    const copied: Copied = loss
      ? { bytes: 0, sha256: '', damage: `it ${loss}` }
      : await copyOf(name, draft, paths, options, run);
    if (name === BOARD_DATABASE_FILE && !isReplaced && copied.isEmpty && register.read()?.hasAccounts)
      throw register.refusal(name, NO_ACCOUNTS);
    databases.push({ name, ...copied });
  }
  return databases;
}

async function write(paths: BackupPaths, options: BackupOptions): Promise<Backup> {
  const { now, signal, isReplaced = false, log = silentLog } = options;
  const draft = join(paths.backups, UNFINISHED);
  if (existsSync(draft))
    log.warn({ folder: draft }, 'Removed what was left of a backup that had been cut off');
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { recursive: true, mode: 0o700 });
  try {
    return await inOwnProcess(signal, async (run) => {
      const manifest: Manifest = {
        number: (listBackups(paths.backups)[0]?.number ?? 0) + 1,
        madeAt: new Date(now).toISOString(),
        isReplaced,
        databases: await copyAll(draft, paths, options, run),
      };
      await writeJson(join(draft, MANIFEST_FILE), manifest);
      const name = freeName(paths.backups, manifest.madeAt, isReplaced);
      const folder = join(paths.backups, name);
      await moveIntoPlace(draft, folder);
      if (!isReplaced && !options.rescued) await pruneBackups(paths.backups, run, log);
      return { ...manifest, name, folder };
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/**
 * Copies every database, each as it was at one moment. The backup appears only when it is complete. A damaged
 * database does not stop the others from being copied; the manifest tells of it.
 */
export async function makeBackup(paths: BackupPaths, options: BackupOptions): Promise<Backup> {
  const { signal } = options;
  let turn: BoardLock | undefined;
  try {
    const takeTurn = (): Promise<BoardLock | undefined> => tryLockBoard(join(paths.db, 'backup-turn'));
    for (turn = await takeTurn(); !turn; turn = await takeTurn()) await sleep(1000, undefined, { signal });
    return await write(paths, options);
  } catch (cause) {
    const why = signal?.aborted ? 'it was stopped.' : reasonOf(cause, paths.backups);
    throw new SysopError(`Cannot make a backup in ${paths.backups}: ${why}`, { cause });
  } finally {
    await turn?.release();
  }
}

/** Throws if a database was damaged when it was copied. */
export function requireSound(backup: Backup): Backup {
  const damage = damageIn(backup);
  if (damage.length === 0) return backup;
  const isLost = backup.databases.some(({ damage, bytes }) => damage && bytes === 0);
  const rest = isLost
    ? 'holds all the others. "lightbar restore NAME" brings back an older one, and "lightbar afresh" gives up what is lost'
    : 'holds it as it is, with all the others';
  throw new SysopError(`${damage.join(' ')} The backup ${backup.name} ${rest}.`);
}
