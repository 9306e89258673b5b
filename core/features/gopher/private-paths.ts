// What Gopher never serves, wherever its root is.
import { sep } from 'node:path';
import { valueAt } from '../../base/config/salvage.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { boardPath } from '../../engine/config/board-paths.ts';

const FOLDERS = ['config', 'security', 'db', 'modsDb', 'backups', 'logs', 'mods', 'dropFiles'] as const;
/** They stay private when `paths` names others, as config.hjson and the control socket do not move. */
const USUAL_FOLDERS = ['config', 'db', 'mail'];

const asFolder = (path: string): string => (path.endsWith(sep) ? path : path + sep);

export const isWithin = (folder: string, path: string): boolean =>
  asFolder(path).startsWith(asFolder(folder));

export function privatePathsOf(config: BoardConfig): string[] {
  const { paths, general, loginServers } = config;
  const mail = Object.values(valueAt(config, ['scannerTossers', 'ftn_bso', 'paths']) ?? {});
  const keys = [
    loginServers.ssh.privateKeyPem,
    loginServers.webSocket.wss.keyPem,
    valueAt(config, ['contentServers', 'web', 'https', 'keyPem']),
  ];
  return [
    ...FOLDERS.map((name) => paths[name]),
    ...USUAL_FOLDERS,
    ...mail,
    ...keys,
    general.menuFile,
  ].flatMap((path) => (typeof path === 'string' && path !== '' ? boardPath(paths, path) : []));
}
