// Telnet's framing: commands among the data (RFC 854), and subnegotiation (RFC 855).

export const SE = 240;
export const SB = 250;
export const WILL = 251;
export const WONT = 252;
export const DO = 253;
export const DONT = 254;
export const IAC = 255;

/** A longer subnegotiation is abandoned, so that it cannot swallow the rest of the call. */
export const MAX_SUBNEGOTIATION = 512;

export interface TelnetSink {
  onData(bytes: Buffer): void;
  /** `verb` is WILL, WONT, DO or DONT. */
  onNegotiation(verb: number, option: number): void;
  onSubnegotiation(option: number, parameters: Buffer): void;
}

/** Doubles every 0xFF. Without one, returns `bytes` itself. */
export function escapeData(bytes: Buffer): Buffer {
  let count = 0;
  for (let at = bytes.indexOf(IAC); at >= 0; at = bytes.indexOf(IAC, at + 1)) count++;
  if (count === 0) return bytes;
  const escaped = Buffer.allocUnsafe(bytes.length + count);
  for (let from = 0, to = 0; from < bytes.length; from++) {
    const byte = bytes[from] as number;
    escaped[to++] = byte;
    if (byte === IAC) escaped[to++] = IAC;
  }
  return escaped;
}

/** Outside binary mode, a CR that no LF follows travels as CR NUL (RFC 854, "The NVT printer and keyboard"). */
export function padReturns(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString('latin1').replace(/\r(?!\n)/g, '\r\0'), 'latin1');
}

/** Undoes `padReturns`, wherever the chunks are cut. */
export function createReturnUnpadder(): (bytes: Buffer) => Buffer {
  let isAfterReturn = false;
  return (bytes: Buffer): Buffer => {
    const text = bytes.toString('latin1', isAfterReturn && bytes[0] === 0 ? 1 : 0);
    isAfterReturn = text.endsWith('\r');
    return Buffer.from(text.replaceAll('\r\0', '\r'), 'latin1');
  };
}

type State = 'data' | 'command' | 'option' | 'subnegotiation' | 'subnegotiationCommand';

export class TelnetParser {
  readonly #sink: TelnetSink;
  #state: State = 'data';
  #verb = 0;
  #subnegotiation: number[] = [];

  constructor(sink: TelnetSink) {
    this.#sink = sink;
  }

  /** Takes `chunk` over and packs its data in place. The sink hears of its commands first, then its data. */
  write(chunk: Buffer): void {
    let length = chunk.length;
    if (this.#state !== 'data' || chunk.includes(IAC)) {
      length = 0;
      for (let at = 0; at < chunk.length; at++) {
        const byte = chunk[at] as number;
        if (this.#isData(byte)) chunk[length++] = byte;
      }
    }
    if (length > 0) this.#sink.onData(length === chunk.length ? chunk : chunk.subarray(0, length));
  }

  #isData(byte: number): boolean {
    switch (this.#state) {
      case 'data':
        if (byte === IAC) this.#state = 'command';
        return byte !== IAC;
      case 'command':
        this.#command(byte);
        return byte === IAC;
      case 'option':
        this.#state = 'data';
        this.#sink.onNegotiation(this.#verb, byte);
        return false;
      case 'subnegotiation':
        if (byte === IAC) this.#state = 'subnegotiationCommand';
        else this.#collect(byte);
        return false;
      case 'subnegotiationCommand':
        if (byte === IAC) this.#collect(byte);
        else this.#endSubnegotiation(byte);
        return false;
    }
  }

  /** Commands without an option (NOP, GA, BRK and the like) mean nothing to a board. */
  #command(byte: number): void {
    this.#verb = byte;
    if (byte === SB) this.#state = 'subnegotiation';
    else this.#state = byte >= WILL && byte <= DONT ? 'option' : 'data';
  }

  #collect(byte: number): void {
    const isTooLong = this.#subnegotiation.push(byte) > MAX_SUBNEGOTIATION;
    if (isTooLong) this.#subnegotiation = [];
    this.#state = isTooLong ? 'data' : 'subnegotiation';
  }

  /** Any command but SE means that the subnegotiation was cut short. */
  #endSubnegotiation(command: number): void {
    const [option, ...parameters] = this.#subnegotiation;
    this.#subnegotiation = [];
    this.#command(command);
    if (command === SE && option !== undefined) this.#sink.onSubnegotiation(option, Buffer.from(parameters));
  }
}
