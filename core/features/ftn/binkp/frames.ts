// BinkP's frames (FTS-1026, section 4): one bit for command or data, 15 for the length, then the bytes.

/** In the order of their numbers (section 5.5). */
const COMMANDS = ['NUL', 'ADR', 'PWD', 'FILE', 'OK', 'EOB', 'GOT', 'ERR', 'BSY', 'GET', 'SKIP'] as const;
export type Command = (typeof COMMANDS)[number];

export interface CommandFrame {
  readonly type: Command | 'unknown';
  /** One character for each byte, so that a file's name goes back exactly as it came. */
  readonly text: string;
}

export type Frame = CommandFrame | { readonly type: 'data'; readonly data: Buffer };

export const MAX_FRAME_BYTES = 0x7fff;
const COMMAND_BIT = 0x8000;
const HEADER_BYTES = 2;

function frame(flag: number, body: Buffer): Buffer {
  if (body.length > MAX_FRAME_BYTES) throw new RangeError(`A frame cannot hold ${body.length} bytes.`);
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt16BE(flag | body.length);
  return Buffer.concat([header, body]);
}

export function commandFrame(command: Command, text: string = ''): Buffer {
  return frame(COMMAND_BIT, Buffer.from(String.fromCharCode(COMMANDS.indexOf(command)) + text, 'latin1'));
}

export function dataFrame(data: Buffer): Buffer {
  return frame(0, data);
}

/** Text as the bytes of its UTF-8, for a command. */
export function toWireText(text: string): string {
  return Buffer.from(text).toString('latin1');
}

export function fromWireText(text: string): string {
  return Buffer.from(text, 'latin1').toString();
}

/** A peer's words, made fit for a log or a terminal. */
export function peerText(text: string): string {
  return fromWireText(text.slice(0, 200)).replace(/\p{C}/gu, '?');
}

/** Cuts a stream into frames. Any bytes are frames, and it never holds more than one unfinished. */
export class FrameReader {
  #rest: Buffer = Buffer.alloc(0);

  push(chunk: Buffer): Frame[] {
    const bytes = this.#rest.length > 0 ? Buffer.concat([this.#rest, chunk]) : chunk;
    const frames: Frame[] = [];
    let at = 0;
    while (at + HEADER_BYTES <= bytes.length) {
      const header = bytes.readUInt16BE(at);
      const end = at + HEADER_BYTES + (header & MAX_FRAME_BYTES);
      if (end > bytes.length) break;
      const body = bytes.subarray(at + HEADER_BYTES, end);
      at = end;
      if (body.length === 0) continue;
      if (header & COMMAND_BIT) {
        // An argument may end in a NUL.
        const [text = ''] = body.toString('latin1', 1).split('\0', 1);
        frames.push({ type: COMMANDS[body.readUInt8(0)] ?? 'unknown', text });
      } else frames.push({ type: 'data', data: body });
    }
    this.#rest = bytes.subarray(at);
    return frames;
  }
}
