import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Log } from '../runtime/log.ts';
import { type Backup, listBackups, UNFINISHED } from './backup-catalog.ts';
import { digestOf } from './backup-disk.ts';
import type { RunTask } from './backup-process.ts';

const BACKUPS_KEPT = 7;

/** As a backup is first named. One that the sysop has renamed is theirs to remove. */
export const OWN_NAME = /^\d{4}-\d\d-\d\dT\d{6}Z(-\d+)?$/;

type Entry = Backup['databases'][number];

/** A manifest of release 0.1.0 does not say, so the file is asked. */
export async function isEmptyIn(
  { folder }: Backup,
  { name, isEmpty }: Entry,
  run: RunTask,
): Promise<boolean> {
  return isEmpty ?? (await run('isEmpty', name, join(folder, name)).catch(() => false));
}

async function isUnchanged({ folder }: Backup, { name, sha256 }: Entry): Promise<boolean> {
  return (await digestOf(join(folder, name)).catch(() => undefined)) === sha256;
}

/** For each database, the newest backup with a sound copy, and the newest whose sound copy has data. */
async function findLastSound(backups: readonly Backup[], run: RunTask): Promise<Set<Backup>> {
  const kept = new Set<Backup>();
  const [withCopy, withData] = [new Set<string>(), new Set<string>()];
  for (const [index, backup] of backups.entries()) {
    for (const entry of backup.databases) {
      if (entry.damage || withData.has(entry.name)) continue;
      const isEmpty = await isEmptyIn(backup, entry, run);
      if (isEmpty && withCopy.has(entry.name)) continue;
      // The newest was checked a moment ago.
      if (index > 0 && !(await isUnchanged(backup, entry))) continue;
      withCopy.add(entry.name);
      if (!isEmpty) withData.add(entry.name);
      kept.add(backup);
    }
  }
  return kept;
}

/** A loss or damage that goes unnoticed for a week must not push out the last good copy. */
export async function pruneBackups(folder: string, run: RunTask, log: Log): Promise<void> {
  const own = listBackups(folder).filter(({ name }) => OWN_NAME.test(name));
  if (own.length <= BACKUPS_KEPT) return;
  const lastSound = await findLastSound(own, run);
  for (const backup of own.slice(BACKUPS_KEPT)) {
    if (lastSound.has(backup)) {
      log.info({ backup: backup.name }, 'Kept an old backup, as it has the last sound copy of a database');
      continue;
    }
    await rename(backup.folder, join(folder, UNFINISHED));
    await rm(join(folder, UNFINISHED), { recursive: true });
    log.info({ backup: backup.name }, 'Removed an old backup');
  }
}
