// Steps that are on the disk by the time they return, so that a power cut cannot reorder them.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { chmod, copyFile, mkdir, open, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Takes a file or a folder. */
export async function flush(path: string): Promise<void> {
  const file = await open(path, 'r');
  await file.sync().finally(() => file.close());
}

export async function copyPrivately(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true, mode: 0o700 });
  await copyFile(from, to);
  await chmod(to, 0o600);
  await flush(to);
  await flush(dirname(to));
}

export async function moveIntoPlace(from: string, to: string): Promise<void> {
  await rename(from, to);
  await flush(dirname(to));
}

/** The file appears whole or not at all. */
export async function writeJson(path: string, value: object): Promise<void> {
  const draft = `${path}.draft`;
  await writeFile(draft, `${JSON.stringify(value, undefined, 2)}\n`, { mode: 0o600 });
  await flush(draft);
  await moveIntoPlace(draft, path);
}

export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
