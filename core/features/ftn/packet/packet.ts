// The messages of a packet, as FTS-0001 C.1 packs them.
import { respellDate } from './date.ts';
import { HEADER_BYTES } from './header.ts';
import { PacketError } from './packet-error.ts';
import { restOfRecord } from './sauce.ts';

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
export const MAX_NAME_BYTES = 35;
export const MAX_SUBJECT_BYTES = 71;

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

/** How a packet ends. */
export interface PacketEnd {
  /** Bytes of something other than padding that follow the end. */
  readonly strayBytes: number;
  /** False if it just stops after a whole message, without its two NULs. */
  readonly isTerminated: boolean;
}

const isPadding = (bytes: Buffer): boolean => bytes.every((byte) => byte === 0 || byte === DOS_END_OF_FILE);

/** Whether two names, a subject and a text start here, and end where a message or the end of the packet begins. */
function areFieldsAt(bytes: Buffer, start: number): boolean {
  let at = start;
  for (let field = 0; field < 4; field++) {
    const end = bytes.indexOf(0, at);
    if (end < 0 || (field < 3 && /[\x01\r]/.test(bytes.toString('latin1', at, end)))) return false;
    at = end + 1;
  }
  return [MESSAGE_TYPE, 0, DOS_END_OF_FILE].includes(bytes[at] ?? 0);
}

/**
 * Where the names start after a date that is not 19 bytes and a NUL. Some programs give it 20 bytes whatever its
 * length, with padding, leftovers or no NUL at all. Others end it with a NUL, early or late.
 */
function endOfOddDate(bytes: Buffer, afterNul: number, fieldEnd: number): number {
  const skipped = bytes.toString('latin1', afterNul, fieldEnd);
  if (/^\0+$/.test(skipped)) return fieldEnd;
  const isFiller = /[\0-\x1f\xff]|^[\d: ]+$/.test(skipped);
  return (
    (isFiller ? [fieldEnd, afterNul] : [afterNul, fieldEnd]).find((at) => areFieldsAt(bytes, at)) ?? afterNul
  );
}

/** Gives the messages that follow the header. Throws `PacketError` where the packet stops making sense. */
export function* readMessages(bytes: Buffer): Generator<PackedMessage, PacketEnd> {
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
  // A SAUCE record has NULs in it, and some programs pack them as they are. Others end the text at the first.
  const text = (): RawText => {
    const first = string();
    const recordEnd = at - 1 + restOfRecord(first);
    if (recordEnd < at || bytes[at] === MESSAGE_TYPE || !bytes.includes(0, recordEnd)) return first;
    const rest = bytes.toString('latin1', at, recordEnd).replace(/[\0-\x1f]/g, '');
    at = recordEnd;
    const after = string();
    return `${first}${rest}${after.startsWith('\r') ? '' : '\r'}${after}`;
  };

  for (; ; count++) {
    const start = at;
    const type = start + END_OF_PACKET.length > bytes.length ? undefined : bytes.readUInt16LE(start);
    if (type !== MESSAGE_TYPE && isPadding(bytes.subarray(start)))
      return { strayBytes: 0, isTerminated: type === 0 };
    if (type === 0) return { strayBytes: bytes.length - start - END_OF_PACKET.length, isTerminated: true };
    if (type === undefined) throw cutShort(count);
    if (type !== MESSAGE_TYPE) {
      throw new PacketError(`it is damaged: no message starts at byte ${start}, after message ${count}`);
    }
    at += FIXED_BYTES;
    const dateEnd = at + DATE_BYTES;
    let date = string();
    if (at !== dateEnd) {
      at = endOfOddDate(bytes, at, dateEnd);
      if (at === dateEnd) date = date.slice(0, DATE_BYTES);
    }
    yield {
      origin: { net: bytes.readUInt16LE(start + 6), node: bytes.readUInt16LE(start + 2) },
      destination: { net: bytes.readUInt16LE(start + 8), node: bytes.readUInt16LE(start + 4) },
      attributes: bytes.readUInt16LE(start + 10),
      cost: bytes.readUInt16LE(start + 12),
      date,
      to: string(),
      from: string(),
      subject: string(),
      text: text(),
    };
  }
}

export function packMessage(message: PackedMessage): Buffer {
  const { origin, destination, attributes, cost, date, to, from, subject, text } = message;
  const fitting = date.length < DATE_BYTES ? date : (respellDate(date) ?? date.slice(0, DATE_BYTES - 1));
  const strings = [fitting.padEnd(DATE_BYTES - 1, '\0'), to, from, subject, text, ''];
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
