// Serves download links. A request names only a token, so no part of it reaches a file name.

import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { hasErrorCode } from '../../../base/runtime/errors.ts';
import type { FeatureContext } from '../../../engine/feature/context.ts';
import { refuse, type WebExchange } from '../../../engine/servers/web/routes.ts';
import type { FileBase } from '../file-base.ts';
import { numberedName, safeFileName } from '../file-text.ts';
import type { Download } from '../reader-view.ts';

const MAX_DOWNLOADS = 256;
export const MAX_DOWNLOADS_OF_A_LINK = 4;
/** A download that moves no byte for between one and two of these is cut off. */
export const STALL_MS = 60_000;
const BATCH_NAME = 'files.zip';

/** Whatever a caller uploaded, a browser saves it and never shows or runs it. */
function headersFor(name: string): OutgoingHttpHeaders {
  // RFC 6266, appendix D; RFC 8187, section 3.2.
  const plain = name.replace(/[^\w .()-]/g, '_');
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return {
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`,
    'content-security-policy': "default-src 'none'; sandbox",
    'x-content-type-options': 'nosniff',
    'x-robots-tag': 'noindex',
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-store',
    'accept-ranges': 'none',
    connection: 'close',
  };
}

/** Stored, not packed: most files are archives already. One file is open at a time. */
async function archiveOf(downloads: readonly Download[]): Promise<Readable> {
  const zip = new (await import('yazl')).ZipFile();
  const output = zip.outputStream as PassThrough;
  const fail = (error: Error): void => void output.destroy(error);
  const taken = new Set<string>();
  let open: Readable | undefined;
  zip.on('error', fail);
  output.on('close', () => open?.destroy());
  for (const { entry, path } of downloads) {
    const wanted = safeFileName(entry.name);
    let name = wanted;
    for (let number = 1; taken.has(name.toLowerCase()); number++) name = numberedName(wanted, number);
    taken.add(name.toLowerCase());
    zip.addReadStreamLazy(name, { compress: false, mtime: new Date(entry.uploadedAt) }, (give) => {
      if (output.destroyed) return;
      open = createReadStream(path).on('error', fail);
      give(null, open);
    });
  }
  zip.end();
  return output;
}

interface Files {
  readonly context: FeatureContext;
  readonly base: FileBase;
}

export class Downloads {
  readonly #files: Files;
  /** The token of each download that is under way. */
  readonly #underWay = new Map<ServerResponse, string>();

  constructor(files: Files) {
    this.#files = files;
  }

  /** It never fails, and keeps its own time limit. */
  async serve({ request, response, path, isSecure, keepOpen }: WebExchange): Promise<void> {
    const { method } = request;
    const token = path.split('/').slice(2).join('/');
    // The link stands for a login, and a large file outlasts the time allowed for one.
    keepOpen();
    this.#cutOffIfStalled(request);
    if (method !== 'GET' && method !== 'HEAD') return refuse(response, 405, 'A link can only be read.');
    const sharing = [...this.#underWay.values()].filter((other) => other === token);
    if (sharing.length >= MAX_DOWNLOADS_OF_A_LINK || this.#underWay.size >= MAX_DOWNLOADS)
      return refuse(response, 429, 'Too many downloads are running. Try again soon.');
    this.#underWay.set(response, token);
    try {
      await this.#send(token, response, isSecure, method === 'HEAD');
    } catch (err) {
      const hasHungUp = hasErrorCode(err, 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_UNABLE_TO_PIPE');
      if (!hasHungUp) this.#files.context.log.error({ err }, 'A download over the web failed');
      if (!response.headersSent) refuse(response, 500, 'The board could not read this file.');
    } finally {
      this.#underWay.delete(response);
    }
  }

  async #send(token: string, response: ServerResponse, isSecure: boolean, isHead: boolean): Promise<void> {
    const { base: files, context } = this.#files;
    const grant = await files.resolveToken(token, {
      isSecure,
      // As for a call from a browser: a proxy, or any site that the sysop visits, can reach loopback.
      isLocal: false,
      onlineUser: (userId) => context.board.callers.ofUser(userId)?.user,
    });
    if (!grant) return refuse(response, 404, 'This link has expired, or its files are gone.');
    const { downloads, view } = grant;
    const only = downloads.length === 1 ? downloads[0] : undefined;
    const length = only && { 'content-length': (await stat(only.path)).size };
    response.writeHead(200, { ...headersFor(only ? safeFileName(only.entry.name) : BATCH_NAME), ...length });
    if (isHead) return void response.end();
    const file = only && createReadStream(only.path);
    await pipeline(file ?? (await archiveOf(downloads)), response).catch((error: unknown) => {
      // A client that has the stated length may hang up before the end of the file has been seen here.
      if (!file || file.readableLength > 0 || file.bytesRead !== length?.['content-length']) throw error;
    });
    await view.recordDownloads(downloads.map(({ entry }) => entry.id));
  }

  #cutOffIfStalled({ socket }: IncomingMessage): void {
    const { clock } = this.#files.context;
    let sent = socket.bytesWritten;
    const look = (): void => {
      if (socket.bytesWritten === sent) return void socket.destroy();
      sent = socket.bytesWritten;
      timer = clock.after(STALL_MS, look);
    };
    let timer = clock.after(STALL_MS, look);
    socket.on('close', () => timer.cancel());
  }
}
