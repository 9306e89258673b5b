// Puts the faults of a disk or a database into a sysop's words.
import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, SysopError, toError } from './errors.ts';

const LEAST_ROOM_BYTES = 1 << 20;

type Wording = (path: string) => string;

const isFull: Wording = (path) => `The disk that holds ${path} is full. Make room, and try again.`;
const isForbidden: Wording = (path) =>
  `Permission is denied for ${path}. Run the command as the board's user, or correct the owner and mode of the file and its folder.`;
const hasFailed: Wording = (path) =>
  `The disk that holds ${path} could not be read or written. It may be full or failing.`;
const isDamaged = (path: string, how: string): string =>
  `${path} is damaged: ${how}. "lightbar restore" puts the latest backup in its place.`;

const WORDINGS: Readonly<Record<string, Wording>> = {
  ENOSPC: isFull,
  SQLITE_FULL: isFull,
  EDQUOT: (path) => `The disk quota for ${path} is full. Make room, and try again.`,
  EFBIG: (path) => `${path} has reached the largest size that this system allows a file.`,
  EROFS: (path) => `The disk that holds ${path} is read-only. Mount it for writing, and try again.`,
  EACCES: isForbidden,
  EPERM: isForbidden,
  SQLITE_PERM: isForbidden,
  EIO: hasFailed,
  SQLITE_IOERR: hasFailed,
  SQLITE_READONLY: (path) => `${path} is read-only. Make it and its folder writable, and try again.`,
  SQLITE_CANTOPEN: (path) => `${path} cannot be opened. Check that it is a file, and that its folder exists.`,
  SQLITE_BUSY: (path) =>
    `${path} is busy: another program has kept it locked. Try again when that one has finished.`,
  SQLITE_CORRUPT: (path) => isDamaged(path, 'its contents are malformed'),
  SQLITE_NOTADB: (path) => isDamaged(path, 'it is not a database'),
};

/** SQLite gives these for a disk that is full, read-only or forbidden, without saying which. */
const VAGUE = ['SQLITE_IOERR', 'SQLITE_CANTOPEN', 'SQLITE_READONLY'];

/** What keeps a database, or the files beside it, from being written, if the system can tell. */
function explainObstacle(path: string): string | undefined {
  try {
    for (const each of [path, dirname(path), `${path}-wal`, `${path}-shm`])
      if (existsSync(each)) accessSync(each, constants.R_OK | constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return undefined;
    const { bavail, bsize } = statfsSync(dirname(path));
    return bavail * bsize < LEAST_ROOM_BYTES ? isFull(path) : undefined;
  } catch (error) {
    return explainDiskFault(error);
  }
}

/** A sentence with the cause, if `thrown` is such a fault. `place` is named when the fault names no file itself. */
export function explainDiskFault(thrown: unknown, place?: string): string | undefined {
  const code = errorCode(thrown) ?? '';
  if (!Object.hasOwn(WORDINGS, code)) return undefined;
  const { path: named, dest, syscall = '' } = thrown as NodeJS.ErrnoException & { dest?: string };
  // Ports and processes are refused with the same codes.
  if (/^(listen|connect|kill|spawn)/.test(syscall)) return undefined;
  const path = dest && /^E(ACCES|PERM)$/.test(code) ? `${named} or ${dest}` : (dest ?? named ?? place);
  const obstacle = path !== undefined && VAGUE.includes(code) ? explainObstacle(path) : undefined;
  return obstacle ?? WORDINGS[code]?.(path ?? "the board's data");
}

/** The same, or else the error's own message. */
export const reasonOf = (thrown: unknown, place?: string): string =>
  explainDiskFault(thrown, place) ?? toError(thrown).message;

/** For a step on the file at `path`. `what` begins the message of a fault that has no sentence of its own. */
export function failureOn(path: string, what: string, cause: unknown): SysopError {
  if (cause instanceof SysopError) return cause;
  return new SysopError(explainDiskFault(cause, path) ?? `${what}: ${toError(cause).message}`, { cause });
}
