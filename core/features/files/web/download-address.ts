// Where a download link points. It loads no web server, so any module may ask.

import { member } from '../../../base/config/tree.ts';
import type { Caller } from '../../../engine/api.ts';
import type { BoardConfig } from '../../../engine/config/board-config.ts';
import { PageConnection } from '../../../engine/servers/web/web-connection.ts';

export const DOWNLOAD_PATH = '/_f/';

// ENiGMA½ writes this into every new config. A link is a secret, and must not go to whoever owns that name.
const SAMPLE_DOMAIN = 'another-fine-enigma-bbs.org';

/** A link without its token. Undefined when no web server is on. */
export function downloadAddress(config: BoardConfig, connection: Caller['connection']): string | undefined {
  const { ws, wss } = config.loginServers.webSocket;
  const isPage = connection instanceof PageConnection;
  if (!isPage && !ws.enabled && !wss.enabled) return undefined;
  const setting = (key: string): string | undefined => {
    const value = member(member(config.contentServers, 'web'), key);
    return typeof value === 'string' && value !== '' && value !== SAMPLE_DOMAIN ? value : undefined;
  };
  const host = setting('domain') ?? 'localhost';
  const own = wss.enabled ? `https://${host}:${wss.port}` : `http://${host}:${ws.port}`;
  const start = setting('overrideUrlPrefix') ?? (isPage ? connection.origin : undefined) ?? own;
  return start.replace(/\/+$/, '') + DOWNLOAD_PATH;
}
