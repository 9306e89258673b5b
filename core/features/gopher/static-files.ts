import { readFile, realpath, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { hasErrorCode } from '../../base/runtime/errors.ts';
import { isWithin } from './private-paths.ts';

export const MAX_GOPHERMAP_BYTES = 64 * 1024;

export interface Root {
  readonly folder: string;
  /** The folders and files that are not served even if they lie in it. */
  readonly privatePaths: readonly string[];
}

interface Found {
  readonly path: string;
  readonly isFolder: boolean;
  readonly size: number;
}

/** It covers `..` as well as the likes of `.git`. */
const isHidden = (part: string): boolean => part.startsWith('.') || part.includes('\0');

/** Links are followed anew for each request, as they may change while the board runs. */
async function isPrivate({ privatePaths }: Root, ...paths: readonly string[]): Promise<boolean> {
  const real = await Promise.all(privatePaths.map((each) => realpath(each).catch(() => each)));
  return [...privatePaths, ...real].some((each) => paths.some((path) => isWithin(each, path)));
}

/** A regular file or a folder that lies in `root` once every link has been followed. */
export async function findInside(root: Root, parts: readonly string[]): Promise<Found | undefined> {
  if (parts.some(isHidden)) return undefined;
  try {
    const [top, path] = await Promise.all([realpath(root.folder), realpath(join(root.folder, ...parts))]);
    if (!isWithin(top, path) || relative(top, path).split(sep).some(isHidden)) return undefined;
    if (await isPrivate(root, path, join(top, ...parts))) return undefined;
    const stats = await stat(path);
    const isFolder = stats.isDirectory();
    return isFolder || stats.isFile() ? { path, isFolder, size: stats.size } : undefined;
  } catch (error) {
    if (hasErrorCode(error, 'ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EACCES')) return undefined;
    throw error;
  }
}

export async function readGophermap(root: Root, folder: readonly string[]): Promise<string | undefined> {
  const found = await findInside(root, [...folder, 'gophermap']);
  if (!found || found.isFolder) return undefined;
  if (found.size > MAX_GOPHERMAP_BYTES)
    throw new Error(`${found.path} is larger than ${MAX_GOPHERMAP_BYTES} bytes`);
  return readFile(found.path, 'utf8');
}
