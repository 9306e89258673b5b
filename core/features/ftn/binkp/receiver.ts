// The receiving half of the file transfer stage (FTS-1026, section 6.2).
import type { FileHandle } from 'node:fs/promises';
import { formatFile, identify, localName, parseFile, type WireFile } from './file-names.ts';
import type { Inbox } from './inbox.ts';
import { violation } from './session-error.ts';
import type { Wire } from './wire.ts';

export interface ReceiverOptions {
  readonly inbox: Inbox;
  /** Why a file of this size is not taken, if it is not. Asked once for each file. */
  refusal(size: number): string | undefined;
  /** The most M_FILE commands to put up with. */
  readonly maxOffers: number;
  onReceived(path: string, size: number): void;
  onRefused(name: string, reason: string): void;
}

interface Arriving {
  readonly file: WireFile;
  readonly handle: FileHandle;
  bytes: number;
}

export class Receiver {
  readonly #wire: Wire;
  readonly #options: ReceiverOptions;
  /** Files for which we have sent M_GET, until they are offered again. */
  readonly #asked = new Map<string, WireFile>();
  #arriving: Arriving | undefined;
  #offers = 0;

  constructor(wire: Wire, options: ReceiverOptions) {
    this.#wire = wire;
    this.#options = options;
  }

  get isIdle(): boolean {
    return !this.#arriving && this.#asked.size === 0;
  }

  async onFile(text: string): Promise<void> {
    const { inbox, maxOffers, refusal, onRefused } = this.#options;
    const { offset, ...file } = parseFile(text);
    const key = identify(file);
    if (++this.#offers > maxOffers) throw violation('too many files');
    if (this.#arriving && identify(this.#arriving.file) === key) await this.suspend();
    else await this.putOffArriving();

    const wasAsked = this.#asked.has(key);
    const reason = wasAsked ? undefined : refusal(file.size);
    if (reason) {
      onRefused(localName(file.name), reason);
      return this.#wire.send('SKIP', formatFile(file));
    }
    const bytes = await inbox.bytesOf(file);
    // A sender may answer M_GET with an earlier offset than the one asked for.
    if (offset === bytes || (wasAsked && offset >= 0 && offset < bytes)) {
      this.#arriving = { file, handle: await inbox.open(file, offset), bytes: offset };
      this.#asked.delete(key);
      return this.onData(Buffer.alloc(0));
    }
    if (wasAsked) throw violation('a file from an offset that was not asked for');
    this.#asked.set(key, file);
    this.#wire.send('GET', `${formatFile(file)} ${bytes}`);
  }

  async onData(data: Buffer): Promise<void> {
    const arriving = this.#arriving;
    // Data of a file that we skipped, or asked for from elsewhere, was already on its way.
    if (!arriving) return;
    const { file, handle } = arriving;
    const { inbox, onReceived } = this.#options;
    if (arriving.bytes + data.length > file.size) {
      await this.suspend();
      await inbox.discard(file);
      throw violation('more of a file than its size');
    }
    await handle.appendFile(data);
    arriving.bytes += data.length;
    if (arriving.bytes < file.size) return;
    await handle.sync();
    await handle.close();
    onReceived(await inbox.deliver(file), file.size);
    this.#wire.send('GOT', formatFile(file));
    this.#arriving = undefined;
  }

  /** The sender has left a file unfinished. M_SKIP stops it from waiting for an M_GOT. */
  async putOffArriving(): Promise<void> {
    if (this.#arriving) this.#wire.send('SKIP', formatFile(this.#arriving.file));
    await this.suspend();
  }

  /** Keeps what has arrived of an unfinished file. */
  async suspend(): Promise<void> {
    if (!this.#arriving) return;
    const { file, handle } = this.#arriving;
    this.#arriving = undefined;
    await handle.close();
    await this.#options.inbox.setAside(file);
  }

  /** The sender ignored M_GET, so its files can only ever arrive from their start. */
  async giveUpResuming(): Promise<void> {
    for (const file of this.#asked.values())
      await this.#options.inbox.startOver(file, 'its sender does not resume');
  }
}
