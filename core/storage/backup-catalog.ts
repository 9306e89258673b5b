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

/** A sentence for each database that was already damaged when it was copied. */
export function damageIn({ databases }: Manifest): string[] {
  return databases.flatMap(({ name, damage }) => (damage ? `${name} is damaged (${damage}).` : []));
}
