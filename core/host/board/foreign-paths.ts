// Finds the paths that a config has brought along from another machine.
import { existsSync } from 'node:fs';
import { dirname, relative, win32 } from 'node:path';
import { type Diagnostic, warningAt } from '../../base/config/diagnostic.ts';
import { locateWritten } from '../../base/config/source-location.ts';
import { isConfigObject } from '../../base/config/tree.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';

/** `*` is any key. */
const PATH_KEYS = [
  'paths.*',
  'general.menuFile',
  'general.promptFile',
  'general.achievementFile',
  'users.badPassFile',
  'loginServers.ssh.privateKeyPem',
  'loginServers.webSocket.wss.certPem',
  'loginServers.webSocket.wss.keyPem',
  'scannerTossers.ftn_bso.paths.*',
  'fileBase.areaStoragePrefix',
  'fileBase.storageTags.*',
];

const WINDOWS_PATH = /(?:^|\/)([a-z]:[\\/].*)$/i;

/** The path as it was written, if it is not of this machine. A folder that is missing alone may be yet to be made. */
function foreignPath(path: string, board: string): string | undefined {
  if (existsSync(path)) return undefined;
  // Taken for a relative path, it may have had the board's folder put before it.
  const fromWindows = process.platform === 'win32' ? undefined : WINDOWS_PATH.exec(path)?.[1];
  if (fromWindows) return fromWindows;
  const isOutside = win32.isAbsolute(path) && relative(board, path).startsWith('..');
  return isOutside && !existsSync(dirname(path)) ? path : undefined;
}

function search(
  container: unknown,
  [step, ...rest]: readonly string[],
  above: string,
  board: string,
): Diagnostic[] {
  if (!isConfigObject(container)) return [];
  return Object.entries(container).flatMap(([key, value]) => {
    if (step !== '*' && step !== key) return [];
    if (rest.length > 0) return search(value, rest, `${above}${key}.`, board);
    const place = locateWritten(container, key);
    const path = place && typeof value === 'string' ? foreignPath(value, board) : undefined;
    if (!path) return [];
    const advice = "Write it relative to the board's folder, or remove the key.";
    return warningAt(place, `${above}${key} is ${path}, which seems to belong to another machine. ${advice}`);
  });
}

export function findForeignPaths(config: BoardConfig): Diagnostic[] {
  return PATH_KEYS.flatMap((keys) => search(config, keys.split('.'), '', config.paths.board));
}
