import { existsSync } from 'node:fs';
import { basename, isAbsolute, join, resolve, win32 } from 'node:path';
import { type Diagnostic, warningAt } from '../../base/config/diagnostic.ts';
import { locate, locateWritten } from '../../base/config/source-location.ts';
import { withMembers } from '../../base/config/tree.ts';
import type { BoardConfig, BoardSettings } from './board-config.ts';

const FOLDERS = [
  'config',
  'security',
  'mods',
  'art',
  'themes',
  'logs',
  'db',
  'modsDb',
  'backups',
  'dropFiles',
] as const;

/** The first that exists, or else the first. */
function preferExisting(usual: string, other: string): string {
  return !existsSync(usual) && existsSync(other) ? other : usual;
}

/**
 * Generated configs hold absolute paths, which break when the board is moved. If the menu file is gone
 * from its absolute path but lies at the same place in this board, this gives the folder it came from.
 */
function formerHome(menuFile: string, board: string): string | undefined {
  if (!win32.isAbsolute(menuFile) || existsSync(menuFile)) return undefined;
  const [, home, rest] = /^(.*\/)((?:config|mods)\/.+)$/.exec(menuFile.replaceAll('\\', '/')) ?? [];
  return rest !== undefined && existsSync(join(board, rest)) ? home : undefined;
}

/** A path from the config, made absolute. One under the folder that the board has moved from moves with it. */
export function boardPath(
  { board, formerHome: home }: Pick<BoardConfig['paths'], 'board' | 'formerHome'>,
  path: string,
  from: string = board,
): string {
  const slashed = path.replaceAll('\\', '/');
  if (home !== undefined && slashed.startsWith(home)) return resolve(board, slashed.slice(home.length));
  return resolve(from, path);
}

/** The settings with every path that Lightbar knows of made absolute. */
export function withAbsolutePaths(
  settings: BoardSettings,
  board: string,
): { config: BoardConfig; diagnostics: Diagnostic[] } {
  const { general, loginServers, users } = settings;
  const { ssh, webSocket } = loginServers;
  const home = formerHome(general.menuFile, board);
  const place = home === undefined ? { board } : { board, formerHome: home };
  const absolute = (path: string, from?: string): string => boardPath(place, path, from);

  const folders = { ...place } as Record<(typeof FOLDERS)[number] | 'board', string>;
  for (const name of FOLDERS) folders[name] = absolute(settings.paths[name]);
  // Older boards keep their art, themes and menus in `mods`.
  for (const name of ['art', 'themes'] as const) {
    if (!locateWritten(settings.paths, name))
      folders[name] = preferExisting(folders[name], join(folders.mods, name));
  }
  const configFile = (name: string): string =>
    isAbsolute(name)
      ? absolute(name)
      : preferExisting(absolute(name, folders.config), resolve(folders.mods, name));

  let privateKeyPem = absolute(ssh.privateKeyPem);
  if (!locateWritten(ssh, 'privateKeyPem')) {
    // A key that callers already know is worth more than a tidy folder.
    privateKeyPem = preferExisting(join(folders.security, basename(privateKeyPem)), privateKeyPem);
  }
  const { certPem, keyPem } = webSocket.wss;

  const config = withMembers(settings, {
    paths: withMembers(settings.paths, folders),
    general: withMembers(general, {
      menuFile: configFile(general.menuFile),
      achievementFile: configFile(general.achievementFile),
      ...(general.promptFile ? { promptFile: configFile(general.promptFile) } : {}),
    }),
    users: withMembers(users, users.badPassFile ? { badPassFile: absolute(users.badPassFile) } : {}),
    loginServers: withMembers(loginServers, {
      ssh: withMembers(ssh, { privateKeyPem }),
      webSocket: withMembers(webSocket, {
        wss: withMembers(webSocket.wss, { certPem: absolute(certPem), keyPem: absolute(keyPem) }),
      }),
    }),
  }) as BoardConfig;

  const moved = `general.menuFile shows that the board has moved from ${home}, so paths under it are taken from ${board}. Make them relative.`;
  return { config, diagnostics: home === undefined ? [] : [warningAt(locate(general, 'menuFile'), moved)] };
}
