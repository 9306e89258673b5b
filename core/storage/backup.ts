import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../runtime/disk-faults.ts';
import { SysopError } from '../runtime/errors.ts';
import {
  type Backup,
  type BackupPaths,
  damageIn,
  listBackups,
  MANIFEST_FILE,
  type Manifest,
} from './backup-catalog.ts';
import { moveIntoPlace, writeJson } from './backup-disk.ts';
import { inOwnProcess } from './backup-process.ts';
import { belongsToEnigma, databasePath, listDatabases } from './backup-sources.ts';
import { type BoardLock, tryLockBoard } from './board-lock.ts';

const BACKUPS_KEPT = 7;

/** Holds a backup that is being made or removed. */
const UNFINISHED = '.unfinished';
/** As `freeName` makes it. A backup that the sysop has renamed is theirs to remove. */
const OWN_NAME = /^\d{4}-\d\d-\d\dT\d{6}Z(-\d+)?$/;

export interface BackupOptions {
  readonly now: number;
  readonly signal?: AbortSignal | undefined;
  /** For what a restore replaces. Such a backup removes none, and is never removed. */
  readonly isReplaced?: boolean;
}

function freeName(backups: string, madeAt: string, isReplaced: boolean): string {
  const stem = `${madeAt.replace(/:|\.\d+/g, '')}${isReplaced ? '-replaced' : ''}`;
  let name = stem;
  for (let copy = 2; existsSync(join(backups, name)); copy++) name = `${stem}-${copy}`;
  return name;
}

async function removeOld(backups: string): Promise<void> {
  const own = listBackups(backups).filter(({ name }) => OWN_NAME.test(name));
  // Damage that goes unnoticed for a week must not push out the last good copy.
  const soundOnes = new Set<string>();
  for (const [index, { folder, databases }] of own.entries()) {
    const isDamagedNow = (name: string): boolean =>
      Boolean(own[0]?.databases.find((database) => database.name === name)?.damage);
    const onlyHere = databases.filter(
      ({ name, damage }) => !damage && isDamagedNow(name) && !soundOnes.has(name),
    );
    for (const { name } of onlyHere) soundOnes.add(name);
    if (index < BACKUPS_KEPT || onlyHere.length > 0) continue;
    await rename(folder, join(backups, UNFINISHED));
    await rm(join(backups, UNFINISHED), { recursive: true });
  }
}

async function write(
  paths: BackupPaths,
  { now, signal, isReplaced = false }: BackupOptions,
): Promise<Backup> {
  const draft = join(paths.backups, UNFINISHED);
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { recursive: true, mode: 0o700 });
  try {
    const manifest: Manifest = {
      number: (listBackups(paths.backups)[0]?.number ?? 0) + 1,
      madeAt: new Date(now).toISOString(),
      isReplaced,
      databases: [],
    };
    await inOwnProcess(signal, async (run) => {
      for (const name of listDatabases(paths)) {
        const copied = await run('copy', databasePath(paths, name), join(draft, name), belongsToEnigma(name));
        manifest.databases.push({ name, ...copied });
      }
    });
    await writeJson(join(draft, MANIFEST_FILE), manifest);
    const name = freeName(paths.backups, manifest.madeAt, isReplaced);
    const folder = join(paths.backups, name);
    await moveIntoPlace(draft, folder);
    if (!isReplaced) await removeOld(paths.backups);
    return { ...manifest, name, folder };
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
  throw new SysopError(
    `${damage.join(' ')} The backup ${backup.name} holds it as it is, with all the others.`,
  );
}
