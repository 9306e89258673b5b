import { join } from 'node:path';
import { failureOn } from '../runtime/disk-faults.ts';
import { errorCode, hasErrorCode, SysopError } from '../runtime/errors.ts';
import { closeHandle, openHandle } from './database.ts';
import type { Handle } from './driver.ts';

export interface BoardLock {
  release(): Promise<void>;
}

/**
 * Claims a board for this process; undefined means that another has it. The claim is SQLite's file lock,
 * which the system drops when the process dies, so it is never stale. Work that must not run twice at once, such
 * as a backup, claims a folder of its own in the same way.
 */
export async function tryLockBoard(dbFolder: string): Promise<BoardLock | undefined> {
  const path = join(dbFolder, 'lightbar.lock');
  let handle: Handle | undefined;
  try {
    const opened = await openHandle(path);
    handle = opened;
    // Long enough to outlast a command that only looks whether the board is running.
    opened.configure('busyTimeout', 200);
    await new Promise<void>((resolve, reject) => {
      opened.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE', (error) =>
        error ? reject(error) : resolve(),
      );
    });
    return { release: (): Promise<void> => closeHandle(opened) };
  } catch (cause) {
    if (handle) await closeHandle(handle);
    if (errorCode(cause) === 'SQLITE_BUSY') return undefined;
    if (hasErrorCode(cause, 'SQLITE_NOTADB', 'SQLITE_CORRUPT'))
      throw new SysopError(`${path} has been written over. It holds no data, so remove it.`, { cause });
    throw failureOn(path, `Cannot lock the board with ${path}`, cause);
  }
}
