// What a packed message says: its text in Unicode, its date and its addresses.
import { type FtnAddress, parseAddress } from '../address.ts';
import { assumedCharset, type Charset, declaredCharset, UTF8 } from './charset.ts';
import { kludgeValue, type MessageParts, splitText } from './control-lines.ts';
import { parseDate } from './date.ts';
import type { PackedMessage, RawText } from './packet.ts';

export interface DecodedMessage {
  readonly packed: PackedMessage;
  readonly parts: MessageParts;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  /** Lines end in LF. Control, tear and origin lines are not in it. */
  readonly body: string;
  readonly tear: string | undefined;
  readonly origin: string | undefined;
  readonly charset: Charset;
  /** Undefined if the date cannot be read. */
  readonly writtenAt: number | undefined;
  /** Undecoded, because a REPLY must repeat its bytes (FTS-0009). */
  readonly msgId: RawText | undefined;
  readonly replyTo: RawText | undefined;
}

// Byte 8D is a letter in most charsets. Only before a bare line feed is it surely FTS-0001's soft CR.
const SOFT_BREAK = '\x8d\n';
const ADDRESS_IN_TEXT = /\d+:\d+\/\d+(?:\.\d+)?/;

function field(raw: RawText, charset: Charset): string {
  const text = charset.decode(raw);
  // Other programs cut a long field in the middle of a character.
  return (text.endsWith('\ufffd') ? text.slice(0, -1) : text).trim();
}

/** `linkEncoding` is for a message that names no charset. */
export function decodeMessage(packed: PackedMessage, linkEncoding: string): DecodedMessage {
  const { text } = packed;
  let parts = splitText(text);
  const charset =
    declaredCharset(
      kludgeValue(parts, 'CHRS') ?? kludgeValue(parts, 'CHARSET'),
      kludgeValue(parts, 'CODEPAGE'),
    ) ?? assumedCharset([packed.from, packed.to, packed.subject, text].join(' '), linkEncoding);
  if (charset !== UTF8 && text.includes(SOFT_BREAK) && text.includes('\r')) {
    parts = { ...parts, body: splitText(text.replaceAll(SOFT_BREAK, '')).body };
  }

  return {
    packed,
    parts,
    from: field(packed.from, charset),
    to: field(packed.to, charset),
    subject: field(packed.subject, charset),
    body: charset.decode(parts.body),
    tear: parts.tear && charset.decode(parts.tear),
    origin: parts.origin && charset.decode(parts.origin),
    charset,
    writtenAt: parseDate(packed.date, kludgeValue(parts, 'TZUTC') ?? kludgeValue(parts, 'TZUTCINFO')),
    msgId: kludgeValue(parts, 'MSGID'),
    replyTo: kludgeValue(parts, 'REPLY'),
  };
}

function addressIn(text: string | undefined): FtnAddress | undefined {
  // Only the end of the text is searched, as the pattern is slow on a long run of digits.
  const found = text && ADDRESS_IN_TEXT.exec(text.slice(-200));
  return found ? parseAddress(found[0]) : undefined;
}

/** Where an echomail was written: the end of its origin line says (FTS-0004), and usually its MSGID. */
export function authorAddress({
  origin,
  msgId,
}: Pick<DecodedMessage, 'origin' | 'msgId'>): FtnAddress | undefined {
  return addressIn(origin?.slice(origin.lastIndexOf('('))) ?? addressIn(msgId);
}

/** The two ends of a netmail (FTS-4001). The zones are those of its packet, for one with no INTL line. */
export function netmailAddresses(
  { packed, parts }: DecodedMessage,
  fromZone: number,
  toZone: number = fromZone,
): { from: FtnAddress; to: FtnAddress } {
  const [to, from] = (kludgeValue(parts, 'INTL') ?? '').split(/ +/, 2).map((word) => parseAddress(word));
  const withPoint = (address: FtnAddress, kludge: string): FtnAddress => {
    const point = Number(/^\d{1,5}$/.exec(kludgeValue(parts, kludge) ?? '')?.[0]);
    return point <= 0xffff ? { ...address, point } : address;
  };
  return {
    from: withPoint(from ?? { zone: fromZone, ...packed.origin, point: 0 }, 'FMPT'),
    to: withPoint(to ?? { zone: toZone, ...packed.destination, point: 0 }, 'TOPT'),
  };
}
