import { isDeepStrictEqual } from 'node:util';
import { type Diagnostic, warningAt } from '../../base/config/diagnostic.ts';
import { locate } from '../../base/config/source-location.ts';
import { type ConfigObject, withMembers } from '../../base/config/tree.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { FEATURES } from '../../features/index.ts';

/** What a board reads only as it starts. */
export const RESTART_SETTINGS: readonly string[] = [
  ...['enabled', 'port', 'address'].map((key) => `loginServers.telnet.${key}`),
  ...['enabled', 'port', 'address'].map((key) => `loginServers.ssh.${key}`),
  ...['privateKeyPem', 'privateKeyPass', 'algorithms'].map((key) => `loginServers.ssh.${key}`),
  ...['enabled', 'port', 'address'].map((key) => `loginServers.webSocket.ws.${key}`),
  ...['enabled', 'port', 'address', 'certPem', 'keyPem'].map((key) => `loginServers.webSocket.wss.${key}`),
  ...['db', 'modsDb', 'logs', 'security'].map((key) => `paths.${key}`),
  ...['level', 'fileName'].map((key) => `logging.rotatingFile.${key}`),
  ...FEATURES.flatMap(({ restartSettings = [] }) => restartSettings),
];

/** The sections that hold them. */
export function restartSectionsOf(config: BoardConfig): ConfigObject {
  const names = RESTART_SETTINGS.map((path) => path.replace(/\..*/, ''));
  return Object.fromEntries(names.map((name) => [name, config[name]]));
}

/** `saved`, with the running values of the settings that need a restart, and a warning for each that differs. */
export function keepRestartSettings(
  saved: BoardConfig,
  running: ConfigObject,
): { config: BoardConfig; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const keep = (name: string, depth: number, block: ConfigObject, old: ConfigObject): ConfigObject => {
    const [key = '', ...below] = name.split('.').slice(depth);
    if (isDeepStrictEqual(block[key], old[key])) return block;
    if (below.length > 0)
      return withMembers(block, {
        [key]: keep(name, depth + 1, block[key] as ConfigObject, old[key] as ConfigObject),
      });
    // No value is quoted: one of them is a passphrase.
    const message = `The change to ${name} needs a restart. Until then, the old value stands.`;
    diagnostics.push(warningAt(locate(block, key), message));
    return withMembers(block, { [key]: old[key] });
  };
  const config = RESTART_SETTINGS.reduce<ConfigObject>((block, name) => keep(name, 0, block, running), saved);
  return { config: config as BoardConfig, diagnostics };
}
