// Netmail addresses as callers type them, and replies that go through a gate.
import { type Addressee, MESSAGE_LIMITS, type Message } from '../messages/index.ts';

const ADDRESS = String.raw`(\d{1,5}):(\d{1,5})/(\d{1,5})(?:\.(\d{1,5}))?(?:@[\w.-]{1,32})?`;
const FORMS = [
  new RegExp(String.raw`^(?<name>.*?)<\s*(?<address>${ADDRESS})\s*>$`),
  new RegExp(String.raw`^(?:(?<name>.*?)@\s*)?(?<address>${ADDRESS})$`),
];
const MAX_ADDRESS_PART = 0xffff;
/** The name that gates take mail under, by custom. */
const GATE_USER = 'UUCP';

/** Reads `Name @ 1:2/3`, `Name <1:2/3.4@domain>`, or an address alone, which stands for its sysop. */
export function parseAddressee(text: string): Addressee | undefined {
  if (text.length > MESSAGE_LIMITS.name + MESSAGE_LIMITS.address) return undefined;
  const match = FORMS.map((form) => form.exec(text.trim())).find(Boolean);
  if (!match) return undefined;
  const [, name = '', toAddress, ...parts] = match;
  if (Number(parts[0]) === 0 || parts.some((part) => Number(part) > MAX_ADDRESS_PART)) return undefined;
  return { to: name.trim() || 'Sysop', toAddress };
}

function kludgeOf({ meta }: Message, name: string): string {
  const found = Object.entries(meta.FtnKludge ?? {}).find(([written]) => written.toUpperCase() === name);
  return [found?.[1] ?? []].flat()[0]?.trim() ?? '';
}

/** The sender's address beyond a gate, such as an email address (FSC-0035). Empty if there is none. */
function gatedAddressOf(parent: Message): string {
  const address = kludgeOf(parent, 'REPLYADDR');
  const isUsable = address.length <= MESSAGE_LIMITS.address && !parseAddressee(address);
  return isUsable ? address : '';
}

/** The gate that a message's REPLYTO line names. */
export function gateOf(parent: Message): Addressee | undefined {
  const [, address = '', name] = /^([^\s,]+),?\s*(.*)$/.exec(kludgeOf(parent, 'REPLYTO')) ?? [];
  const toAddress = parseAddressee(address)?.toAddress;
  if (!toAddress) return undefined;
  return {
    to: name?.slice(0, MESSAGE_LIMITS.name) || (gatedAddressOf(parent) ? GATE_USER : parent.from),
    toAddress,
  };
}

/** A gate learns whom a reply is for from a `To:` line at its top. */
export function withGateLine(parent: Message, body: string): string {
  const address = gatedAddressOf(parent);
  return address && !/^To: *\S+@/i.test(body) ? `To: ${address}\n\n${body}` : body;
}
