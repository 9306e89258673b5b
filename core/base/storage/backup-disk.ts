// Steps that are on the disk by the time they return, so that a power cut cannot reorder them.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { chmod, copyFile, mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { syncToDisk } from '../runtime/sync-to-disk.ts';
import { SIDE_FILE_ENDINGS } from './backup-sources.ts';

export async function copyPrivately(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true, mode: 0o700 });
  await copyFile(from, to);
  await chmod(to, 0o600);
  await syncToDisk(to);
  await syncToDisk(dirname(to));
}

export async function moveIntoPlace(from: string, to: string): Promise<void> {
  await rename(from, to);
  await syncToDisk(dirname(to));
}

/** Side files go too, or SQLite would play an old log into the new database. Gives whether there was a file. */
export async function setAside(path: string, aside: string): Promise<boolean> {
  for (const ending of ['', ...SIDE_FILE_ENDINGS]) {
    if (existsSync(path + ending)) await rename(path + ending, aside + ending);
  }
  return existsSync(aside);
}

/** The file appears whole or not at all. */
export async function writeJson(path: string, value: object): Promise<void> {
  const draft = `${path}.draft`;
  await writeFile(draft, `${JSON.stringify(value, undefined, 2)}\n`, { mode: 0o600 });
  await syncToDisk(draft);
  await moveIntoPlace(draft, path);
}

export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
