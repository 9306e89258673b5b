// Turns a message written on this board into a packed one, and passes other systems' messages on.
import { VERSION } from '../../../base/runtime/version.ts';
import { type FtnAddress, formatAddress } from '../address.ts';
import { type Charset, cutToBytes, findCharset, UTF8 } from './charset.ts';
import { formatDate, formatViaTime } from './date.ts';
import {
  MAX_NAME_BYTES,
  MAX_SUBJECT_BYTES,
  type PackedMessage,
  PRIVATE_ATTRIBUTE,
  type RawText,
} from './packet.ts';

export interface LocalMessage {
  /** Our address in the network that it goes to. */
  readonly address: FtnAddress;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  readonly body: string;
  readonly writtenAt: number;
  readonly msgId: RawText;
  readonly replyTo?: RawText | undefined;
  /** What the link prefers. A text that it cannot hold goes as UTF-8. */
  readonly encoding: string;
}

type Fields = Record<'from' | 'to' | 'subject' | 'body' | 'origin', string>;

const PRODUCT = `Lightbar ${VERSION}`;
const ORIGIN_TAG = ' * Origin: ';
const MAX_ORIGIN_LINE = 79;

// Byte 8D is a letter to us. Older programs drop it or break the line at it, so the search looks through it.
function lookAlike(start: string, after: string = ''): RegExp {
  const letters = [...start].map((letter) => `[${letter}]`);
  return new RegExp(`(?<=^|[\\r\\x8d])${letters.join('\\x8d*')}${after}`, 'g');
}

/** Lines of a body that would pass for control lines, each with its harmless form. */
const LOOK_ALIKES: readonly (readonly [RegExp, string])[] = [
  [lookAlike('---', '(?=[ \\t\\r\\x8d]|$)'), '-+-'],
  [lookAlike(' * Origin:'), ' + Origin:'],
  [lookAlike('* Origin:'), '+ Origin:'],
  [lookAlike('SEEN-BY'), 'SEEN+BY'],
  [lookAlike('AREA:'), 'AREA :'],
];

const oneLine = (text: string): string => text.replace(/[\0-\x1f\x7f-\x9f]+/g, ' ').trim();

/** Tabs and escapes stay. Every other control character goes: NUL would end the text, and 01 opens a kludge. */
function plainLines(body: string): string {
  const lines = body.replace(/\r?\n/g, '\r').replace(/[\0-\x08\x0b\x0c\x0e-\x1a\x1c-\x1f\x7f-\x9f]/g, '');
  return lines === '' || lines.endsWith('\r') ? lines : `${lines}\r`;
}

function encodeAll(fields: Fields, charset: Charset): Fields | undefined {
  const encoded = Object.entries(fields).map(([name, text]) => [name, charset.encode(text)]);
  return encoded.every(([, raw]) => raw !== undefined) ? Object.fromEntries(encoded) : undefined;
}

function encodeFields(fields: Fields, encoding: string): { charset: Charset; raw: Fields } {
  for (const charset of [findCharset(encoding) ?? UTF8, UTF8]) {
    const raw = encodeAll(fields, charset);
    if (raw) return { charset, raw };
  }
  throw new Error('UTF-8 refused a text');
}

/** Older programs keep these in fields of FTS-0001's size, and refuse or garble a packet with longer ones. */
export function withFittingFields<Message extends Pick<PackedMessage, 'from' | 'to' | 'subject'>>(
  message: Message,
  charset: Charset,
): Message {
  return {
    ...message,
    from: cutToBytes(message.from, MAX_NAME_BYTES, charset),
    to: cutToBytes(message.to, MAX_NAME_BYTES, charset),
    subject: cutToBytes(message.subject, MAX_SUBJECT_BYTES, charset),
  };
}

function compose(
  message: LocalMessage,
  originText: string,
  wrap: (text: RawText, origin: RawText, charset: Charset) => RawText,
): Omit<PackedMessage, 'destination' | 'attributes'> {
  const { charset, raw } = encodeFields(
    {
      from: oneLine(message.from),
      to: oneLine(message.to),
      subject: oneLine(message.subject),
      body: plainLines(message.body),
      origin: oneLine(originText),
    },
    message.encoding,
  );
  const { date, tzutc } = formatDate(message.writtenAt);
  const kludges = kludgeLines([
    `MSGID: ${message.msgId}`,
    message.replyTo && `REPLY: ${message.replyTo}`,
    `TZUTC: ${tzutc}`,
    `CHRS: ${charset.chrs}`,
  ]);
  const body = LOOK_ALIKES.reduce((text, [line, harmless]) => text.replace(line, harmless), raw.body);
  const { from, to, subject } = raw;
  const text = wrap(kludges + body, raw.origin, charset);
  return withFittingFields({ origin: message.address, cost: 0, date, from, to, subject, text }, charset);
}

function kludgeLines(lines: readonly (RawText | undefined | 0)[]): RawText {
  return lines.map((line) => (line ? `\x01${line.replace(/[\0-\x1f]/g, '')}\r` : '')).join('');
}

/** Echomail up to its origin line. SEEN-BY and PATH depend on the link, and are added for each. */
export function composeEchomail(message: LocalMessage, echoTag: string, originText: string): PackedMessage {
  const packed = compose(message, originText, (text, origin, charset) => {
    const address = `(${formatAddress(message.address)})`;
    const room = MAX_ORIGIN_LINE - ORIGIN_TAG.length - address.length - 1;
    const originLine = `${ORIGIN_TAG}${origin && `${cutToBytes(origin, room, charset)} `}${address}`;
    return `AREA:${oneLine(echoTag)}\r${text}\r--- ${PRODUCT}\r${originLine}\r`;
  });
  return { ...packed, destination: message.address, attributes: 0 };
}

/** Netmail with its addressing lines (FTS-4001). */
export function composeNetmail(message: LocalMessage, destination: FtnAddress): PackedMessage {
  const addressing = addressingLines(message.address, destination);
  const packed = compose(message, '', (text) => `${addressing}${text}\r--- ${PRODUCT}\r`);
  return { ...packed, destination, attributes: PRIVATE_ATTRIBUTE };
}

export function intlLine(from: FtnAddress, to: FtnAddress): RawText {
  return kludgeLines([`INTL ${formatAddress(to, 3)} ${formatAddress(from, 3)}`]);
}

function addressingLines(from: FtnAddress, to: FtnAddress): RawText {
  return (
    intlLine(from, to) + kludgeLines([from.point && `FMPT ${from.point}`, to.point && `TOPT ${to.point}`])
  );
}

/** Marks a netmail as sent on by `address` (FTS-4009). */
export function withVia(message: PackedMessage, address: FtnAddress, time: number): PackedMessage {
  const via = kludgeLines([`Via ${formatAddress(address)} ${formatViaTime(time)} ${PRODUCT}`]);
  return {
    ...message,
    text: `${message.text}${/(^|\r\n?)$/.test(message.text.slice(-2)) ? '' : '\r'}${via}`,
  };
}
