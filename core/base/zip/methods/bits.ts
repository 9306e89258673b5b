// What the decoders share. They throw a plain `Error` on data that makes no sense.

/** Yields after each short step. It is not resumed once the output is full. */
export type Decoder = (input: BitReader, output: Output, flags: number) => Generator<void, void>;

/** Gives the lowest bit of each byte first. */
export class BitReader {
  readonly #bytes: Buffer;
  #at = 0;
  #held = 0;
  #heldCount = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  /** At most 16. */
  read(count: number): number {
    for (; this.#heldCount < count; this.#heldCount += 8) {
      const byte = this.#bytes[this.#at++];
      if (byte === undefined) throw new Error('its data ends too early');
      this.#held |= byte << this.#heldCount;
    }
    const value = this.#held & ((1 << count) - 1);
    this.#held >>>= count;
    this.#heldCount -= count;
    return value;
  }

  skipToByte(): void {
    this.read(this.#heldCount);
  }
}

/** It never grows: what does not fit is dropped, and the CRC has the last word. */
export class Output {
  readonly bytes: Buffer;
  length = 0;

  constructor(size: number) {
    this.bytes = Buffer.alloc(size);
  }

  put(byte: number): void {
    if (this.length < this.bytes.length) this.bytes[this.length++] = byte;
  }

  /** PKZIP 1 may reach back before the start, where it finds zeros. */
  repeat(distance: number, count: number): void {
    for (let left = count; left > 0; left--)
      this.put(distance > this.length ? 0 : (this.bytes[this.length - distance] as number));
  }
}

const MAX_CODE_BITS = 16;

/** A canonical prefix code, from the length of each symbol's code. A length of 0 leaves a symbol out. */
export class PrefixCode {
  readonly #counts = new Uint16Array(MAX_CODE_BITS + 1);
  readonly #symbols: number[];
  readonly #flip: number;

  /** Implode stores every bit of a code inverted. */
  constructor(lengths: readonly number[], { isInverted = false }: { isInverted?: boolean } = {}) {
    const byLength = Array.from(this.#counts, (): number[] => []);
    for (const [symbol, length] of lengths.entries()) byLength[length]?.push(symbol);
    this.#counts.set(byLength.map((symbols) => symbols.length));
    this.#symbols = byLength.slice(1).flat();
    this.#flip = Number(isInverted);
  }

  read(input: BitReader): number {
    for (let length = 1, rank = 0, passed = 0; length <= MAX_CODE_BITS; length++) {
      const count = this.#counts[length] as number;
      rank = 2 * rank + (input.read(1) ^ this.#flip);
      if (rank < count) return this.#symbols[passed + rank] as number;
      rank -= count;
      passed += count;
    }
    throw new Error('it uses a code that it does not define');
  }
}
