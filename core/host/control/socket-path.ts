import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const SOCKET_NAME = 'socket';

// unix(7): `sun_path` has 108 bytes on Linux and 104 on the BSDs, and Node cuts a longer path short in silence.
const MAX_PATH_BYTES = 103;

const fits = (path: string): boolean => Buffer.byteLength(path) <= MAX_PATH_BYTES;

/** It does not depend on the config, so that a board can be reached while its saved config is broken. */
export const usualSocketFolder = (board: string): string => join(board, 'db', 'control');

/** For a board whose own folder cannot be written. */
export const spareSocketFolder = (dbFolder: string): string => join(dbFolder, 'control');

/**
 * Gives `use` a path to `name` in `folder` that a socket call can take. A long one is reached through a link
 * in a new private folder, so nothing that another user can guess or replace lies on the way.
 */
export async function withShortPath<T>(
  folder: string,
  name: string,
  use: (path: string) => Promise<T>,
): Promise<T> {
  if (fits(join(folder, name))) return use(join(folder, name));
  const temporary = fits(join(tmpdir(), 'lightbar-XXXXXX', 'to', name)) ? tmpdir() : '/tmp';
  const detour = mkdtempSync(join(temporary, 'lightbar-'));
  try {
    symlinkSync(folder, join(detour, 'to'));
    return await use(join(detour, 'to', name));
  } finally {
    rmSync(detour, { recursive: true, force: true });
  }
}
