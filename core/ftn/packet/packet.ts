// The messages of a packet, as FTS-0001 C.1 packs them.
import { HEADER_BYTES } from './header.ts';
import { PacketError } from './packet-error.ts';

/** Undecoded text, one character for each byte. Passing a message on in this form changes nothing in it. */
export type RawText = string;

export interface NetNode {
  readonly net: number;
  readonly node: number;
}

export interface PackedMessage {
  /** For echomail these name the last hop, not the author. */
  readonly origin: NetNode;
  readonly destination: NetNode;
  readonly attributes: number;
  readonly cost: number;
  readonly date: RawText;
  readonly to: RawText;
  readonly from: RawText;
  readonly subject: RawText;
  readonly text: RawText;
}

export const PRIVATE_ATTRIBUTE = 1;
export const NAME_BYTES_MAX = 35;
export const SUBJECT_BYTES_MAX = 71;

const MESSAGE_TYPE = 2;
const FIXED_BYTES = 14;
const DATE_BYTES = 20;
const END_OF_PACKET = Buffer.alloc(2);
const DOS_END_OF_FILE = 0x1a;
const STRETCH_BYTES = 16_384;

function cutShort(complete: number): PacketError {
  const where = complete === 0 ? 'in its first message' : `after message ${complete}`;
  return new PacketError(`it is cut short ${where}`, { cutShort: true });
}

/**
 * Gives the messages that follow the header, then returns how many bytes of something other than padding
 * follow the end of the packet. Throws `PacketError` where the packet stops making sense.
 */
export function* readMessages(bytes: Buffer): Generator<PackedMessage, number> {
  let at = HEADER_BYTES;
  let count = 0;
  // Fields are slices of a stretch of the packet, which is far quicker than a string made for each.
  let stretch: RawText = '';
  let stretchAt = 0;
  const string = (): RawText => {
    let end = stretch.indexOf('\0', at - stretchAt);
    if (end < 0) {
      end = bytes.indexOf(0, at) - at;
      if (end < 0) throw cutShort(count);
      stretchAt = at;
      stretch = bytes.toString('latin1', at, at + end + STRETCH_BYTES);
    }
    const value = stretch.slice(at - stretchAt, end);
    at = stretchAt + end + 1;
    return value;
  };

  for (; ; count++) {
    const start = at;
    if (start + END_OF_PACKET.length > bytes.length) throw cutShort(count);
    const type = bytes.readUInt16LE(start);
    if (type === 0) return strayBytes(bytes.subarray(start));
    if (type !== MESSAGE_TYPE) {
      throw new PacketError(`it is damaged: no message starts at byte ${start}, after message ${count}`);
    }
    at += FIXED_BYTES;
    const dateEnd = at + DATE_BYTES;
    const date = string();
    // A date of the wrong length is padded to fill its field by some programs, and only ended by others.
    if (at < dateEnd && bytes.subarray(at, dateEnd).every((byte) => byte === 0)) at = dateEnd;
    yield {
      origin: { net: bytes.readUInt16LE(start + 6), node: bytes.readUInt16LE(start + 2) },
      destination: { net: bytes.readUInt16LE(start + 8), node: bytes.readUInt16LE(start + 4) },
      attributes: bytes.readUInt16LE(start + 10),
      cost: bytes.readUInt16LE(start + 12),
      date,
      to: string(),
      from: string(),
      subject: string(),
      text: string(),
    };
  }
}

function strayBytes(tail: Buffer): number {
  for (let at = 0; at < tail.length; at++) {
    if (tail[at] !== 0 && tail[at] !== DOS_END_OF_FILE) return tail.length - END_OF_PACKET.length;
  }
  return 0;
}

export function packMessage(message: PackedMessage): Buffer {
  const { origin, destination, attributes, cost, date, to, from, subject, text } = message;
  const strings = [date.slice(0, DATE_BYTES - 1).padEnd(DATE_BYTES - 1, '\0'), to, from, subject, text, ''];
  const rest = strings.join('\0');
  const bytes = Buffer.allocUnsafe(FIXED_BYTES + rest.length);
  const words = [MESSAGE_TYPE, origin.node, destination.node, origin.net, destination.net, attributes, cost];
  for (const [index, word] of words.entries()) bytes.writeUInt16LE(word, 2 * index);
  bytes.write(rest, FIXED_BYTES, 'latin1');
  return bytes;
}

export function joinPacket(header: Buffer, packedMessages: readonly Buffer[]): Buffer {
  return Buffer.concat([header, ...packedMessages, END_OF_PACKET]);
}
