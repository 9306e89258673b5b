// The page and what it loads. A request picks a row of the table, and no part of it reaches a file name.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { packagePath } from '../../../base/runtime/package-files.ts';
import { escapeHtml } from './html.ts';
import { COMMON_HEADERS, NO_SUCH_PAGE, pathOf, refuse } from './routes.ts';

const shipped = (name: string): string => packagePath('misc/web', name);
const built = (name: string): string => packagePath('dist/engine/servers/web/page', name);
const xterm = (path: string): string => createRequire(import.meta.url).resolve(`@xterm/xterm/${path}`);

const TEXT = 'text/plain; charset=utf-8';
const STYLE = 'text/css; charset=utf-8';
const SCRIPT = 'text/javascript; charset=utf-8';

type PageFile = readonly [location: string, type: string];

const FILES: ReadonlyMap<string, PageFile> = new Map([
  ['/', [shipped('index.html'), 'text/html; charset=utf-8']],
  ['/page.css', [shipped('page.css'), STYLE]],
  ['/icon.svg', [shipped('icon.svg'), 'image/svg+xml']],
  ['/font.ttf', [shipped('Px_IBM_VGA8.ttf'), 'font/ttf']],
  ['/font-licence.txt', [shipped('font-licence.txt'), TEXT]],
  ['/page.js', [built('page.js'), SCRIPT]],
  ['/call.js', [built('call.js'), SCRIPT]],
  ['/display.js', [built('display.js'), SCRIPT]],
  ['/touch-keys.js', [built('touch-keys.js'), SCRIPT]],
  ['/xterm.js', [xterm('lib/xterm.mjs'), SCRIPT]],
  ['/xterm.css', [xterm('css/xterm.css'), STYLE]],
]);

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // xterm.js writes style elements and attributes, and has no way to give them a nonce.
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'self'",
].join('; ');

const ALWAYS: OutgoingHttpHeaders = { ...COMMON_HEADERS, 'content-security-policy': POLICY };

interface Body {
  readonly plain: Buffer;
  readonly zipped: Buffer;
  readonly etag: string;
}

async function prepare([location]: PageFile, boardName: string | undefined): Promise<Body> {
  let plain = await readFile(location);
  if (boardName !== undefined)
    plain = Buffer.from(plain.toString().replaceAll('{boardName}', () => escapeHtml(boardName)));
  const etag = `W/"${createHash('sha256').update(plain).digest('base64url')}"`;
  return { plain, zipped: await promisify(gzip)(plain), etag };
}

export const isPagePath = (path: string): boolean => FILES.has(path);

/** Reads and compresses each file once, when it is first asked for. */
export class PageFiles {
  readonly #bodies = new Map<string, Promise<Body>>();
  #boardName = '';

  async serve(request: IncomingMessage, response: ServerResponse, boardName: string): Promise<void> {
    const { method, headers } = request;
    const path = pathOf(request);
    const file = FILES.get(path);
    if (!file) return refuse(response, 404, NO_SUCH_PAGE);
    if (method !== 'GET' && method !== 'HEAD') return refuse(response, 405, 'This page can only be read.');
    const { plain, zipped, etag } = await this.#body(path, file, boardName);
    const common = { ...ALWAYS, etag, vary: 'accept-encoding' };
    if (headers['if-none-match'] === etag) return void response.writeHead(304, common).end();
    const takesGzip = /\bgzip\b(?!;\s*q=0(?![.\d]*[1-9]))/.test(String(headers['accept-encoding']));
    const body = takesGzip ? zipped : plain;
    if (takesGzip) response.setHeader('content-encoding', 'gzip');
    response.writeHead(200, { ...common, 'content-type': file[1], 'content-length': body.length }).end(body);
  }

  #body(path: string, file: PageFile, boardName: string): Promise<Body> {
    if (boardName !== this.#boardName) this.#bodies.delete('/');
    this.#boardName = boardName;
    let body = this.#bodies.get(path);
    if (!body) {
      body = prepare(file, path === '/' ? boardName : undefined);
      this.#bodies.set(path, body);
      body.catch(() => this.#bodies.delete(path));
    }
    return body;
  }
}
