import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chmodSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import type { Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SOCKET_NAME = 'socket';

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
async function withShortPath<T>(folder: string, name: string, use: (path: string) => Promise<T>): Promise<T> {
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

/** Windows has named pipes in place of sockets. They lie in no folder, so a file there gives the pipe's name. */
const hasPipes = (): boolean => process.platform === 'win32';

export async function listenAt(folder: string, server: Server): Promise<void> {
  // Node unlinks the path that it bound when it closes, and by then a detour may be someone else's.
  const draft = randomBytes(6).toString('hex');
  if (hasPipes()) {
    const pipe = `\\\\.\\pipe\\lightbar-${draft}`;
    await once(server.listen(pipe), 'listening');
    writeFileSync(join(folder, draft), pipe);
  } else await withShortPath(folder, draft, (path) => once(server.listen(path), 'listening'));
  chmodSync(join(folder, draft), 0o600);
  renameSync(join(folder, draft), join(folder, SOCKET_NAME));
}

/** Gives `use` the path to connect to, for a server that `listenAt` started in `folder`. */
export async function withSocketPath<T>(folder: string, use: (path: string) => Promise<T>): Promise<T> {
  if (hasPipes()) return use(readFileSync(join(folder, SOCKET_NAME), 'utf8'));
  return withShortPath(folder, SOCKET_NAME, use);
}
