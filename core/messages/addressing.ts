// From what a caller types in "To" to whom private mail goes.
import type { Users } from '../users/users.ts';
import { type Addressee, MESSAGE_LIMITS, type MessageHeader } from './message.ts';

const ADDRESS = String.raw`(\d{1,5}):(\d{1,5})/(\d{1,5})(?:\.(\d{1,5}))?(?:@[\w.-]{1,32})?`;
const FORMS = [
  new RegExp(String.raw`^(?<name>.*?)<\s*(?<address>${ADDRESS})\s*>$`),
  new RegExp(String.raw`^(?:(?<name>.*?)@\s*)?(?<address>${ADDRESS})$`),
];
const ADDRESS_PART_MAX = 0xffff;

/** Reads `Name @ 1:2/3`, `Name <1:2/3.4@domain>`, or an address alone, which stands for its sysop. */
export function parseRemoteAddressee(text: string): Addressee | undefined {
  if (text.length > MESSAGE_LIMITS.name + MESSAGE_LIMITS.address) return undefined;
  const match = FORMS.map((form) => form.exec(text.trim())).find(Boolean);
  if (!match) return undefined;
  const [, name = '', toAddress, ...parts] = match;
  if (Number(parts[0]) === 0 || parts.some((part) => Number(part) > ADDRESS_PART_MAX)) return undefined;
  return { to: name.trim() || 'Sysop', toAddress };
}

/** A network address, or a user by name or real name. Undefined if it is neither. */
export async function findAddressee(text: string, users: Users): Promise<Addressee | undefined> {
  const remote = parseRemoteAddressee(text);
  if (remote) return remote;
  const user = await users.byNameOrRealName(text.trim());
  return user && { to: user.username, toUserId: user.userId };
}

/** Whom a reply goes to. It never rests on the sender's name, which a local user may happen to share. */
export function replyAddressee({ from, fromUserId, fromAddress }: MessageHeader): Addressee {
  return fromUserId ? { to: from, toUserId: fromUserId } : { to: from, toAddress: fromAddress };
}

/** The text for a "To" field. */
export function describeAddressee({ to, toUserId, toAddress }: Addressee): string {
  return toAddress && !toUserId ? `${to} @ ${toAddress}` : to;
}
