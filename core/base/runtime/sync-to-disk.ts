import { open } from 'node:fs/promises';
import { hasErrorCode } from './errors.ts';

/** A folder, or a file that this user may only read. */
const NOT_FOR_WRITING = ['EISDIR', 'EACCES', 'EPERM'];
/** How Windows, and some shares, refuse to sync those. */
const CANNOT_SYNC = ['EINVAL', 'EISDIR', 'EPERM', 'ENOTSUP', 'EBADF'];

async function syncOpenedAs(flags: 'r' | 'r+', path: string): Promise<void> {
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}

/**
 * Puts a file's bytes, or a folder's names, on the disk. A file is opened for writing, as Windows syncs no other.
 * Not for a database that is open: closing any descriptor of it drops this process's locks.
 */
export async function syncToDisk(path: string): Promise<void> {
  try {
    await syncOpenedAs('r+', path);
  } catch (error) {
    if (!hasErrorCode(error, ...NOT_FOR_WRITING, ...CANNOT_SYNC)) throw error;
    await syncOpenedAs('r', path).catch((refusal: unknown) => {
      if (!hasErrorCode(refusal, ...CANNOT_SYNC)) throw refusal;
    });
  }
}
