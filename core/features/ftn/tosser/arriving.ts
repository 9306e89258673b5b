// A decoded message as the message base takes it.
import type { ArrivingMessage, MessageMeta } from '../../messages/index.ts';
import { type FtnAddress, formatAddress } from '../address.ts';
import { FTN } from '../network.ts';
import type { DecodedMessage } from '../packet/decode.ts';
import type { RawText } from '../packet/packet.ts';
import { MAX_MSGID_BYTES } from './limits.ts';

export const usableId = (id: RawText | undefined): RawText | undefined =>
  id && id.length <= MAX_MSGID_BYTES ? id : undefined;

/** Under ENiGMA½'s names, which mods read. */
function metaOf({ packed, parts, charset, tear, origin }: DecodedMessage): MessageMeta {
  const lines: Record<string, string | string[]> = {};
  const add = (written: string, value: string): void => {
    const name = written === '__proto__' ? 'proto' : written;
    const earlier = Object.hasOwn(lines, name) ? lines[name] : undefined;
    if (Array.isArray(earlier)) earlier.push(value);
    else lines[name] = earlier === undefined ? value : [earlier, value];
  };
  for (const [name, value] of parts.kludges) add(name, charset.decode(value));
  for (const line of parts.path) add('PATH', line);

  const properties: Record<string, string | readonly string[]> = {
    ftn_msg_orig_net: String(packed.origin.net),
    ftn_msg_orig_node: String(packed.origin.node),
    ftn_msg_dest_net: String(packed.destination.net),
    ftn_msg_dest_node: String(packed.destination.node),
    ftn_attr_flags: String(packed.attributes),
    ftn_cost: String(packed.cost),
  };
  if (parts.area) properties.ftn_area = parts.area;
  if (tear) properties.ftn_tear_line = tear;
  if (origin) properties.ftn_origin = origin;
  if (parts.seenBy.length > 0) properties.ftn_seen_by = parts.seenBy;
  return { FtnKludge: lines, FtnProperty: properties };
}

export function arrivingIn(
  areaTag: string,
  message: DecodedMessage,
  author: FtnAddress | undefined,
  duplicateKey: string,
  toUserId?: number,
): ArrivingMessage {
  return {
    areaTag,
    from: message.from,
    fromAddress: author && formatAddress(author),
    to: message.to,
    toUserId,
    subject: message.subject,
    body: message.body,
    meta: metaOf(message),
    writtenAt: message.writtenAt,
    network: FTN.name,
    networkId: usableId(message.msgId),
    replyToNetworkId: usableId(message.replyTo),
    duplicateKey,
  };
}
