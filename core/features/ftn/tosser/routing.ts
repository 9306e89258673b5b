// Which links get a message, and what each one's copy says of its route.
import { SYSOP_USER_ID } from '../../../engine/users/user.ts';
import { bestMatch, type FtnAddress, formatAddress, sameAddress } from '../address.ts';
import type { FtnArea, FtnConfig, FtnNetwork } from '../ftn-config.ts';
import { nodeFor, routeFor } from '../links.ts';
import type { PackedMessage } from '../packet/packet.ts';
import { formatRoute, type NodeKey, nodeKey } from '../packet/seen-by.ts';
import type { OutgoingCopy } from './ledger.ts';
import type { Run } from './run.ts';

/** Where an echomail has been. SEEN-BY has no zones, so it speaks only of `zone`. */
export interface Trail {
  readonly zone: number;
  readonly seenBy: readonly NodeKey[];
  readonly path: readonly NodeKey[];
}

export interface Hop {
  readonly link: FtnAddress;
  readonly sender: FtnAddress;
}

/** Points are never in SEEN-BY (FTS-0004), so it cannot rule one out. */
export function linksYetToSee(links: readonly FtnAddress[], { zone, seenBy }: Trail): FtnAddress[] {
  return links.filter((link) => link.point > 0 || link.zone !== zone || !seenBy.includes(nodeKey(link)));
}

/** A copy for each of `links`. The text of `messageFor` has no SEEN-BY or PATH lines yet. */
export function echoCopies(
  { network }: FtnArea,
  links: readonly FtnAddress[],
  trail: Trail,
  messageFor: (link: FtnAddress) => PackedMessage,
): OutgoingCopy[] {
  const sender = network.address;
  const isInPath = sender.point > 0 || trail.path.at(-1) === nodeKey(sender);
  const path = isInPath ? trail.path : [...trail.path, nodeKey(sender)];
  return links.map((link): OutgoingCopy => {
    const added = [sender, ...links].filter(({ zone, point }) => zone === link.zone && point === 0);
    // Another zone has other systems with the same numbers, so it gets a fresh list (FSC-0068).
    const seenBy = [...(link.zone === trail.zone ? trail.seenBy : []), ...added.map(nodeKey)];
    const message = messageFor(link);
    const text = message.text + formatRoute(seenBy, path);
    return {
      link,
      sender,
      isNetmail: false,
      message: { ...message, origin: sender, destination: link, text },
    };
  });
}

export function isOurAddress(config: FtnConfig, address: FtnAddress): boolean {
  return config.networks.some((network) => sameAddress(network.address, address));
}

/** The network in which `address` is a point of this board. */
export function networkOfOurPoint(config: FtnConfig, address: FtnAddress): FtnNetwork | undefined {
  const boss = { ...address, point: 0 };
  return address.point > 0 ? config.networks.find((each) => sameAddress(each.address, boss)) : undefined;
}

/** The next hop for netmail to another system, or why there is none. */
export function hopFor(config: FtnConfig, to: FtnAddress): Hop | string {
  const ours = networkOfOurPoint(config, to);
  // A hub would only send our point's mail back, so no route counts but one that names the point.
  if (ours && bestMatch(config.routes, to)?.pattern.point === undefined) {
    if (nodeFor(config, to)) return { link: to, sender: ours.address };
    return `our point ${formatAddress(to)} is not in scannerTossers.ftn_bso.nodes`;
  }
  const route = routeFor(config, to);
  if (!route) return `no route to ${formatAddress(to)} in scannerTossers.ftn_bso.netMail.routes`;
  return { link: route.address, sender: route.network.address };
}

/** Whose mailbox takes netmail for this name. The sysop's takes what is nobody's. */
export async function mailboxFor(
  { config, users }: Run,
  name: string,
): Promise<{ id: number; isKnown: boolean }> {
  const user = await users.byNameOrRealName(config.aliases.get(name.toLowerCase()) ?? name);
  return { id: user?.userId ?? SYSOP_USER_ID, isKnown: user !== undefined || /^sysop$/i.test(name) };
}
