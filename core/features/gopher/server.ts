import { createReadStream } from 'node:fs';
import type { Socket } from 'node:net';
import { pipeline, Readable } from 'node:stream';
import { piecesOf } from '../../base/text/pieces.ts';
import type { FeatureContext } from '../../engine/feature/context.ts';
import { withoutMapping } from '../../engine/guard/addresses.ts';
import type { PortCall } from '../../engine/servers/port.ts';
import type { Messages } from '../messages/index.ts';
import { isExposed } from './exposure.ts';
import { type Home, type Item, menuOf, NOT_FOUND, note, parseGophermap } from './menu.ts';
import { MESSAGES_ROOT, MessagePages } from './message-pages.ts';
import { privatePathsOf } from './private-paths.ts';
import type { GopherSettings } from './settings.ts';
import { findInside, readGophermap } from './static-files.ts';

export const MAX_REQUEST_BYTES = 1024;
/** To send the selector, and then to take each further piece of the reply. */
export const MAX_SILENCE_MS = 30_000;

type GopherContext = FeatureContext<GopherSettings, { readonly messages: Messages }>;

const errorMenu = (label: string): string =>
  menuOf([{ type: '3', label }], { host: 'error.invalid', port: 0 });

/** The first line. Undefined if it is too long, or the visitor stops before its end. */
function readRequest(socket: Socket): Promise<string | undefined> {
  return new Promise((resolve) => {
    let bytes = Buffer.alloc(0);
    const read = (chunk: Buffer): void => {
      bytes = Buffer.concat([bytes, chunk]);
      const end = bytes.subarray(0, MAX_REQUEST_BYTES).indexOf('\n');
      if (end < 0 && bytes.length < MAX_REQUEST_BYTES) return;
      socket.off('data', read);
      resolve(end < 0 ? undefined : bytes.toString('utf8', 0, end));
    };
    const giveUp = (): void => resolve(undefined);
    socket.on('data', read).on('end', giveUp).on('close', giveUp);
  });
}

/** Answers one selector for each connection. */
export class GopherServer {
  readonly #context: GopherContext;

  constructor(context: GopherContext) {
    this.#context = context;
  }

  start(): Promise<void> {
    const { settings, listen } = this.#context;
    this.#tellOfClosedAreas();
    return listen({
      name: 'Gopher',
      endpoint() {
        const { enabled, address, port, proxyProtocol } = settings();
        return enabled ? { address, port, proxyProtocol } : undefined;
      },
      wordRefusal: errorMenu,
      answer: (call) => this.#answer(call),
    });
  }

  #messagePages(): MessagePages {
    const { needs, settings, clock } = this.#context;
    return new MessagePages(needs.messages.base, settings(), clock.now());
  }

  /** ENiGMA½ showed them, so a sysop who has moved in would wonder where they are. */
  #tellOfClosedAreas(): void {
    const { board, settings, log } = this.#context;
    const shown = new Set(this.#messagePages().areas.map(({ tag }) => tag));
    const areas = board.messages
      .areas()
      .flatMap(({ tag, conferenceTag }) =>
        isExposed(settings(), conferenceTag, tag) && !shown.has(tag) ? tag : [],
      );
    if (areas.length > 0)
      log.warn({ areas }, 'Gopher leaves out the exposed areas whose acs.read a visitor fails');
  }

  async #answer({ socket, remoteAddress }: PortCall): Promise<void> {
    const { clock, log, settings } = this.#context;
    const hangUp = (): void => void socket.destroy();
    let timer = clock.after(MAX_SILENCE_MS, hangUp);
    const waitAnew = (): void => {
      timer.cancel();
      timer = clock.after(MAX_SILENCE_MS, hangUp);
    };
    socket.on('close', () => timer.cancel());
    const { publicHostname, publicPort } = settings();
    const home = {
      host: publicHostname || withoutMapping(socket.localAddress ?? ''),
      port: publicPort ?? socket.localPort ?? 0,
    };

    const request = await readRequest(socket);
    if (socket.destroyed) return;
    if (request === undefined) return void socket.end(errorMenu('That is not a Gopher selector'));
    waitAnew();
    const [selector = '', plus] = request.split(/[\t\r]/);
    log.debug({ address: remoteAddress, selector }, 'Gopher request');
    const page = await this.#pageAt(selector.split('/').filter(Boolean), home).catch((err: unknown) => {
      log.error({ err, selector }, 'Could not answer a Gopher request');
      return errorMenu('The board could not read this');
    });
    const reply = Array.isArray(page) ? menuOf(page, home, plus === '$') : page;
    const source = typeof reply === 'string' ? Readable.from(piecesOf(reply)) : reply;
    // It fails when the visitor hangs up, which is no news.
    pipeline(source, socket, (err) => err && log.debug({ err, selector }, 'A Gopher reply broke off'));
    source.on('data', waitAnew);
  }

  async #pageAt(parts: readonly string[], home: Home): Promise<Item[] | string | Readable> {
    const { settings, config } = this.#context;
    const root = { folder: settings().staticRoot, privatePaths: privatePathsOf(config()) };
    if (parts[0] === MESSAGES_ROOT) return this.#messagePages().pageAt(parts.slice(1));
    const found = await findInside(root, parts);
    if (found && !found.isFolder) return createReadStream(found.path);
    const map = found && (await readGophermap(root, parts));
    if (map !== undefined) return parseGophermap(map, home);
    if (parts.length > 0) return [NOT_FOUND];
    return [
      note(config().general.boardName),
      { type: '1', label: 'Message areas', selector: `/${MESSAGES_ROOT}` },
    ];
  }
}
