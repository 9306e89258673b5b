// What a packed message says: its text in Unicode, its date and its addresses.

import { codePageOfFont } from '../../../base/text/decode-text.ts';
import { type FtnAddress, parseAddress } from '../address.ts';
import { type Charset, UTF8 } from './charset.ts';
import { chooseCharset, decodeField } from './charset-choice.ts';
import { kludgeValue, type MessageParts, splitText } from './control-lines.ts';
import { parseDate } from './date.ts';
import type { PackedMessage, RawText } from './packet.ts';
import { withoutSauce } from './sauce.ts';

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
  /** The charset that it names, if that is unknown and `charset` is a guess. */
  readonly unknownLabel: RawText | undefined;
  /** Undefined if the date cannot be read. */
  readonly writtenAt: number | undefined;
  /** Undecoded, because a REPLY must repeat its bytes (FTS-0009). */
  readonly msgId: RawText | undefined;
  readonly replyTo: RawText | undefined;
}

// Byte 8D is a letter in most charsets. Only before a bare line feed is it surely FTS-0001's soft CR.
const SOFT_BREAK = '\x8d\n';
const ADDRESS_IN_TEXT = /\d+:\d+\/\d+(?:\.\d+)?/;

const CHARSET_KLUDGES = ['CHRS', 'CHARSET', 'CODEPAGE'];
const END_OF_FILE = '\x1a';

/** Inside a line, byte 1A is CP437's arrow. At the end of the body it is the mark that ended a DOS file. */
function withoutEndOfFile(body: RawText): RawText {
  let end = body.length;
  while (body[end - 1] === END_OF_FILE) end--;
  return body.slice(0, end);
}

/** `linkEncoding` is for a message that names no charset. */
export function decodeMessage(packed: PackedMessage, linkEncoding: string): DecodedMessage {
  const { text, fontName } = withoutSauce(packed.text);
  let parts = splitText(text);
  const { charset, unknownLabel } = chooseCharset({
    labels: CHARSET_KLUDGES.flatMap((name) => kludgeValue(parts, name) ?? []),
    fontEncoding: fontName && codePageOfFont(fontName),
    body: parts.body,
    fields: [packed.from, packed.to, packed.subject, parts.tear ?? '', parts.origin ?? ''],
    linkEncoding,
  });
  if (charset !== UTF8 && text.includes(SOFT_BREAK) && text.includes('\r')) {
    parts = { ...parts, body: splitText(text.replaceAll(SOFT_BREAK, '')).body };
  }

  const field = (raw: RawText): string => decodeField(raw, charset, linkEncoding);
  return {
    packed,
    parts,
    from: field(packed.from).trim(),
    to: field(packed.to).trim(),
    subject: field(packed.subject).trim(),
    body: charset.decode(withoutEndOfFile(parts.body)).replace(/^\ufeff/, ''),
    tear: parts.tear && field(parts.tear),
    origin: parts.origin && field(parts.origin),
    charset,
    unknownLabel,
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
