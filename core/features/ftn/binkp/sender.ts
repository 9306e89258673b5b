// The sending half of the file transfer stage (FTS-1026, section 6.2).
import { createHash } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { basename } from 'node:path';
import { errorCode } from '../../../base/runtime/errors.ts';
import type { HeldLink } from '../outbound/held-link.ts';
import type { WaitingItem } from '../outbound/waiting.ts';
import { ASK_OFFSET, escapeName, formatFile, identify, parseFile, type WireFile } from './file-names.ts';
import { MAX_FRAME_BYTES } from './frames.ts';
import { SessionError, violation } from './session-error.ts';
import type { Wire } from './wire.ts';

export interface Mail {
  readonly link: HeldLink;
  readonly item: WaitingItem;
}

export interface SenderOptions {
  readonly mail: readonly Mail[];
  /** NR mode: ask where each file is to start (FTS-1028). */
  readonly asksOffsets: boolean;
  onSent(path: string, size: number): void;
  onKept(path: string, reason: string): void;
}

interface Offer extends Mail {
  readonly file: WireFile;
  offset: number;
  gets: number;
}

const MAX_GETS_FOR_A_FILE = 8;

/** A .?ut travels as a .pkt, under a name that is the same at each attempt, so that it can be resumed. */
function nameOf({ kind, path, size, modifiedAt }: WaitingItem): string {
  if (kind !== 'packet') return escapeName(basename(path));
  return `${createHash('sha256').update(`${path} ${size} ${modifiedAt}`).digest('hex').slice(0, 8)}.pkt`;
}

export class Sender {
  readonly #wire: Wire;
  readonly #options: SenderOptions;
  #queue: Offer[];
  /** Offered, and neither M_GOT nor M_SKIP has come. */
  readonly #unanswered = new Map<string, Offer>();
  /** The file whose data is wanted now. */
  #current: Offer | undefined;
  /** The file whose offset we are waiting to be told. */
  #asking: Offer | undefined;
  #wake: () => void = (): void => {};

  constructor(wire: Wire, options: SenderOptions) {
    this.#wire = wire;
    this.#options = options;
    this.#queue = options.mail.map(({ link, item }) => ({
      link,
      item,
      file: { name: nameOf(item), size: item.size, time: Math.max(0, Math.floor(item.modifiedAt / 1000)) },
      offset: options.asksOffsets ? ASK_OFFSET : 0,
      gets: 0,
    }));
  }

  get isIdle(): boolean {
    return this.#queue.length === 0 && this.#unanswered.size === 0 && !this.#current;
  }

  /** Resolves when the peer has answered for every file, or the wire has stopped and `wake` is called. */
  async run(): Promise<void> {
    while (!this.isIdle && !this.#wire.isStopped) {
      const [offer] = this.#queue;
      // Answers name a file only by name, size and time, so twins take turns.
      const rival = offer && this.#unanswered.get(identify(offer.file));
      if (offer && (rival === offer || (!rival && !this.#asking))) await this.#send(offer);
      else {
        await new Promise<void>((wake) => {
          this.#wake = wake;
        });
      }
    }
  }

  wake(): void {
    this.#wake();
  }

  async onGot(text: string): Promise<void> {
    const offer = this.#offerNamed(text);
    if (!offer) return;
    this.#withdraw(offer);
    await offer.link.markSent(offer.item);
    this.#options.onSent(offer.item.path, offer.item.size);
    this.#settle(offer);
  }

  onSkip(text: string): void {
    const offer = this.#offerNamed(text);
    if (!offer) return;
    this.#options.onKept(offer.item.path, 'the other system put it off');
    this.#settle(offer);
  }

  onGet(text: string): void {
    const offer = this.#offerNamed(text);
    if (!offer) return;
    const { offset } = parseFile(text);
    if (offset < 0 || offset > offer.file.size) throw violation('M_GET for an offset outside the file');
    if (++offer.gets > MAX_GETS_FOR_A_FILE) throw violation('M_GET for one file too often');
    this.#withdraw(offer);
    offer.offset = offset;
    this.#queue.unshift(offer);
    this.#wake();
  }

  #offerNamed(text: string): Offer | undefined {
    return this.#unanswered.get(identify(parseFile(text)));
  }

  #withdraw(offer: Offer): void {
    if (this.#current === offer) this.#current = undefined;
    if (this.#asking === offer) this.#asking = undefined;
    if (offer.gets > 0) this.#queue = this.#queue.filter((other) => other !== offer);
  }

  #settle(offer: Offer): void {
    this.#withdraw(offer);
    this.#unanswered.delete(identify(offer.file));
    this.#wake();
  }

  async #send(offer: Offer): Promise<void> {
    this.#queue.shift();
    this.#current = offer;
    const handle = await open(offer.item.path, 'r').catch((error: unknown) => {
      if (this.#current !== offer) return;
      // The peer is waiting for the rest of a file that it has asked for.
      if (offer.gets > 0) throw error;
      this.#options.onKept(offer.item.path, `it cannot be read (${errorCode(error)})`);
    });
    try {
      if (handle && this.#current === offer) await this.#stream(offer, handle);
    } finally {
      this.#current = undefined;
      await handle?.close();
    }
  }

  async #stream(offer: Offer, handle: FileHandle): Promise<void> {
    const { file, offset } = offer;
    this.#unanswered.set(identify(file), offer);
    this.#wire.send('FILE', `${formatFile(file)} ${offset}`);
    if (offset === ASK_OFFSET) {
      this.#asking = offer;
      return;
    }
    const buffer = Buffer.alloc(Math.min(MAX_FRAME_BYTES, file.size));
    let at = offset;
    // binkd notices that a file is whole only on a data frame, so even an empty one gets a frame.
    do {
      const { bytesRead } = await handle.read(buffer, 0, Math.min(buffer.length, file.size - at), at);
      if (this.#current !== offer || this.#wire.isStopped) return;
      if (bytesRead === 0 && at < file.size) {
        throw new SessionError(`${offer.item.path} shrank while it was being sent`, { reply: 'Local error' });
      }
      await this.#wire.sendData(buffer.subarray(0, bytesRead));
      at += bytesRead;
    } while (at < file.size);
  }
}
