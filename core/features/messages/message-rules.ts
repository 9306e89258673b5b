// What may be stored, and the form that it is stored in.
import { printable } from '../../base/text/width.ts';
import { PRIVATE_AREA } from './conferences.ts';
import { type ArrivingMessage, MESSAGE_LIMITS, MessageError, type MessageMeta } from './message.ts';

const LATEST_TIME = 8.64e15;
/** Most text has nothing to mend, and one look tells so. */
const NOT_PLAIN = /[^ -~]|^ | $/;

/** Refuses text that is over its limit. Mods are not type-checked. */
function withinLimit(text: string, what: string, limit: number): string {
  if (typeof text !== 'string') throw new MessageError('limit', `The ${what} must be text`);
  if (text.length > limit) {
    throw new MessageError('limit', `The ${what} is over ${limit.toLocaleString('en')} characters`);
  }
  return text;
}

/** A header is one line, with nothing in it that a terminal or a packet reader would act on. */
export function headerText(text: string, what: string, limit: number): string {
  if (!NOT_PLAIN.test(withinLimit(text, what, limit))) return text;
  return printable(text.replace(/[\t\r\n]+/g, ' ')).trim();
}

export function bodyText(text: string): string {
  withinLimit(text, 'message', MESSAGE_LIMITS.body);
  if (!text.includes('\0') && !text.includes('\r')) return text;
  return text.replaceAll('\0', '').replace(/\r\n?/g, '\n');
}

export function optionalAddress(address: string | undefined): string | undefined {
  return address ? headerText(address, 'address', MESSAGE_LIMITS.address) || undefined : undefined;
}

/** A key comes back from the database as it went in only if it is well-formed Unicode, with no NUL. */
export function keyText(key: string, what: string): string {
  if (!NOT_PLAIN.test(withinLimit(key, what, MESSAGE_LIMITS.key))) return key;
  return key.replace(/[\0\p{Cs}]/gu, '\ufffd');
}

export function metaText(meta: MessageMeta | undefined): string {
  return withinLimit(JSON.stringify(meta ?? {}), 'meta data', MESSAGE_LIMITS.meta);
}

function checkedId(id: number | undefined, what: string): number | undefined {
  if (!id) return undefined;
  if (!Number.isSafeInteger(id) || id < 0) throw new MessageError('limit', `The ${what} is not an id`);
  return id;
}

function checkedTime(time: number | null | undefined): number | undefined {
  if (time === undefined || time === null) return undefined;
  if (!(Math.abs(time) <= LATEST_TIME)) throw new MessageError('limit', 'The date is not a valid time');
  return Math.trunc(time);
}

export type CheckedMessage = Omit<ArrivingMessage, 'meta'> & {
  /** Now, unless given. */
  readonly storedAt: number | undefined;
  readonly metaJson: string;
};

/** Throws `MessageError` to refuse. */
export function checkMessage(message: ArrivingMessage): CheckedMessage {
  const isPrivate = message.areaTag === PRIVATE_AREA;
  const toUserId = isPrivate ? checkedId(message.toUserId, 'addressee') : undefined;
  const toAddress = optionalAddress(message.toAddress);
  if (isPrivate && !toUserId && !toAddress) {
    throw new MessageError('addressee', 'Private mail needs a user or a network address to go to');
  }
  const { networkId, replyToNetworkId, duplicateKey, kept } = message;
  return {
    areaTag: message.areaTag,
    from: headerText(message.from, "sender's name", MESSAGE_LIMITS.name),
    fromUserId: checkedId(message.fromUserId, 'sender'),
    fromAddress: optionalAddress(message.fromAddress),
    to: headerText(message.to, "addressee's name", MESSAGE_LIMITS.name),
    toUserId,
    toAddress,
    subject: headerText(message.subject, 'subject', MESSAGE_LIMITS.subject),
    body: bodyText(message.body),
    metaJson: metaText(message.meta),
    replyToId: checkedId(message.replyToId, 'message replied to'),
    writtenAt: checkedTime(message.writtenAt),
    isImported: message.isImported,
    network: message.network,
    networkId: networkId ? keyText(networkId, 'network id') : undefined,
    replyToNetworkId: replyToNetworkId ? keyText(replyToNetworkId, "parent's network id") : undefined,
    duplicateKey: duplicateKey ? keyText(duplicateKey, 'duplicate key') : undefined,
    kept: kept && { ...kept, uuid: keyText(kept.uuid, 'uuid') },
    storedAt: checkedTime(kept?.storedAt),
  };
}
