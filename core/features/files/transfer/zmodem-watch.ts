// A program's exit status says nothing of single files, but what the receiver answers does. After Chuck
// Forsberg, "The ZMODEM Inter Application File Transfer Protocol": a receiver answers in hex headers.

const HEX_HEADER = /\*\x18B0([\da-f])[\da-f]{12}/g;
const HEADER_LENGTH = 17;
const [ZRINIT, ZSKIP, ZRPOS] = ['1', '5', '9'];

/** Makes either side give up. The backspaces wipe it from a terminal that has already left the transfer. */
export const CANCEL = Buffer.from('\x18'.repeat(10) + '\b'.repeat(10));

/** ZSKIP in each kind of header. No data looks like this, because ZDLE is escaped there. */
const SKIPS = ['*\x18A\x05', '*\x18C\x05', '*\x18B05'].map((start) => Buffer.from(start));
const SKIP_TAIL = 4;

/** Follows a ZMODEM session. */
export class ZmodemWatch {
  /** For each file that is done with, in order: whether it arrived whole. */
  readonly outcomes: boolean[] = [];
  /** False while nothing shows that the protocol is ZMODEM. */
  hasSeenHeader = false;
  #file: 'none' | 'open' | 'abandoned' = 'none';
  #receiverTail = '';
  #senderTail: Buffer = Buffer.alloc(0);

  /** If these bytes end a file, says whether it is whole. */
  hearReceiver(bytes: Buffer): boolean | undefined {
    const text = this.#receiverTail + bytes.toString('latin1');
    const known = this.outcomes.length;
    this.#receiverTail = text.slice(1 - HEADER_LENGTH);
    for (const [, type] of text.matchAll(HEX_HEADER)) {
      this.hasSeenHeader = true;
      // ZRPOS takes a file on. ZRINIT, once the file is closed, asks for the next.
      if (type === ZRPOS && this.#file === 'none') this.#file = 'open';
      else if (type === ZSKIP || (type === ZRINIT && this.#file !== 'none')) {
        this.outcomes.push(type === ZRINIT && this.#file === 'open');
        this.#file = 'none';
      }
    }
    return this.outcomes[known];
  }

  /** A sender may skip the rest of a file, and the receiver then answers as if it had ended. */
  hearSender(bytes: Buffer): void {
    const seam = Buffer.concat([this.#senderTail, bytes.subarray(0, SKIP_TAIL)]);
    this.#senderTail = (bytes.length > SKIP_TAIL ? bytes : seam).subarray(-SKIP_TAIL);
    if (this.#file === 'open' && SKIPS.some((skip) => seam.includes(skip) || bytes.includes(skip)))
      this.#file = 'abandoned';
  }
}
