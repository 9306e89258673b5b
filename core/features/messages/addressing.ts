// From what a caller types in "To" to whom private mail goes.
import type { Users } from '../../engine/users/users.ts';
import { type Addressee, MESSAGE_LIMITS, type Message } from './message.ts';

const ADDRESS = String.raw`(\d{1,5}):(\d{1,5})/(\d{1,5})(?:\.(\d{1,5}))?(?:@[\w.-]{1,32})?`;
const FORMS = [
  new RegExp(String.raw`^(?<name>.*?)<\s*(?<address>${ADDRESS})\s*>$`),
  new RegExp(String.raw`^(?:(?<name>.*?)@\s*)?(?<address>${ADDRESS})$`),
];
const ADDRESS_PART_MAX = 0xffff;
/** The name that gates take mail under, by custom. */
const GATE_USER = 'UUCP';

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

function kludgeOf({ meta }: Message, name: string): string {
  const found = Object.entries(meta.FtnKludge ?? {}).find(([written]) => written.toUpperCase() === name);
  return [found?.[1] ?? []].flat()[0]?.trim() ?? '';
}

/** The sender's address beyond a gate, such as an email address (FSC-0035). Empty if there is none. */
function gatedAddressOf(parent: Message): string {
  const address = kludgeOf(parent, 'REPLYADDR');
  const isUsable = address.length <= MESSAGE_LIMITS.address && !parseRemoteAddressee(address);
  return isUsable ? address : '';
}

/**
 * Whom a reply goes to: its sender, or the gate that its REPLYTO line names. It never rests on the sender's name,
 * which a local user may happen to share.
 */
export function replyAddressee(parent: Message): Addressee {
  const { from, fromUserId, fromAddress } = parent;
  if (fromUserId) return { to: from, toUserId: fromUserId };
  const [, address = '', name] = /^([^\s,]+),?\s*(.*)$/.exec(kludgeOf(parent, 'REPLYTO')) ?? [];
  const toAddress = parseRemoteAddressee(address)?.toAddress;
  if (!toAddress) return { to: from, toAddress: fromAddress };
  return {
    to: name?.slice(0, MESSAGE_LIMITS.name) || (gatedAddressOf(parent) ? GATE_USER : from),
    toAddress,
  };
}

/** A gate learns whom a reply is for from a `To:` line at its top. Mail to anyone else gets none. */
export function replyBody(parent: Message | undefined, mail: Addressee & { readonly body: string }): string {
  const address = parent && !mail.toUserId && gatedAddressOf(parent);
  if (!address || /^To: *\S+@/i.test(mail.body)) return mail.body;
  const gate = replyAddressee(parent);
  const isToGate = describeAddressee(mail).toLowerCase() === describeAddressee(gate).toLowerCase();
  return mail.toAddress && isToGate ? `To: ${address}\n\n${mail.body}` : mail.body;
}

/** The text for a "To" field. */
export function describeAddressee({ to, toUserId, toAddress }: Addressee): string {
  return toAddress && !toUserId ? `${to} @ ${toAddress}` : to;
}
