// A backup is a folder of databases with a manifest.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { isDatabaseName } from './backup-sources.ts';
import type { StoragePaths } from './storage.ts';

export interface BackupPaths extends StoragePaths {
  readonly backups: string;
}

export const MANIFEST_FILE = 'backup.json';
/** Holds a backup that is being made or removed. */
export const UNFINISHED = '.unfinished';

const manifestSchema = z.object({
  /** One more than any before it, so that the order holds when the clock is set back. */
  number: z.int(),
  madeAt: z.iso.datetime(),
  /** It holds what a restore replaced. */
  isReplaced: z.boolean(),
  databases: z.array(
    z.object({
      name: z.string().refine(isDatabaseName),
      bytes: z.int(),
      sha256: z.string(),
      damage: z.string().optional(),
      /** It has no accounts or, if it is a mod's, no rows. */
      isEmpty: z.boolean().optional(),
    }),
  ),
});

export type Manifest = z.output<typeof manifestSchema>;

export interface Backup extends Manifest {
  readonly name: string;
  readonly folder: string;
}

/** Undefined unless the folder has a sound manifest. */
function readBackup(backups: string, name: string): Backup | undefined {
  const folder = join(backups, name);
  try {
    const manifest = manifestSchema.parse(JSON.parse(readFileSync(join(folder, MANIFEST_FILE), 'utf8')));
    return { ...manifest, name, folder };
  } catch {
    return undefined;
  }
}

/** Newest first. */
export function listBackups(backups: string): Backup[] {
  return (existsSync(backups) ? readdirSync(backups) : [])
    .flatMap((name) => (name.startsWith('.') ? [] : (readBackup(backups, name) ?? [])))
    .sort((a, b) => b.number - a.number);
}

/** The newest with a sound copy of this database that is not known to be empty, or else the newest with any. */
export function lastBackupOf(backups: string, name: string): Backup | undefined {
  const copies = listBackups(backups).flatMap((backup) => {
    const entry = backup.databases.find((each) => each.name === name && !each.damage);
    return entry && !backup.isReplaced ? { backup, entry } : [];
  });
  return (copies.find(({ entry }) => !entry.isEmpty) ?? copies[0])?.backup;
}

/** A sentence for each database that was already damaged when it was copied. */
export function damageIn({ databases }: Manifest): string[] {
  return databases.flatMap(({ name, damage }) => (damage ? `${name} is damaged (${damage}).` : []));
}
