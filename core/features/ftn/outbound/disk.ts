// File steps that stay true after a crash, in folders that other programs change too.
import { constants, copyFile, link, mkdir, readdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errorCode } from '../../../base/runtime/errors.ts';
import { syncToDisk } from '../../../base/runtime/sync-to-disk.ts';

export { syncToDisk };

/** What `work` gives, or undefined if its file is not there. */
export async function ifPresent<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export async function namesIn(folder: string): Promise<string[]> {
  return ((await ifPresent(readdir(folder))) ?? []).sort();
}

export async function makeFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true });
  for (let made = folder; first && made.length >= first.length; made = dirname(made)) {
    await syncToDisk(dirname(made));
  }
}

const NO_HARD_LINKS = ['EPERM', 'ENOTSUP', 'ENOSYS'];

/** Makes `target` appear with all that `source` holds. False if that name is taken. */
export async function publishAs(source: string, target: string): Promise<boolean> {
  try {
    await link(source, target).catch((error: unknown) => {
      if (!NO_HARD_LINKS.includes(errorCode(error) ?? '')) throw error;
      return copyFile(source, target, constants.COPYFILE_EXCL).then(() => syncToDisk(target));
    });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}
