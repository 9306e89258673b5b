// What the config says about an address: its network, its packet settings and where its netmail goes.
import { bestMatch, type FtnAddress, sameAddress } from './address.ts';
import type { FtnConfig, FtnNetwork, FtnNode, NetmailRoute } from './ftn-config.ts';

/** FidoNet is one network of several zones. */
const inFidoNet = (zone: number): boolean => zone >= 1 && zone <= 6;

/** The network that an address's own domain or zone points to. */
export function networkByAddress(
  networks: readonly FtnNetwork[],
  address: FtnAddress,
): FtnNetwork | undefined {
  const { domain, zone } = address;
  return (
    networks.find((each) => domain && (each.name === domain || each.address.domain === domain)) ??
    networks.find((each) => each.address.zone === zone || each.defaultZone === zone) ??
    networks.find((each) => inFidoNet(zone) && inFidoNet(each.address.zone))
  );
}

/** The network of an area or route that names the address; else by its domain or zone; else the default. */
export function networkFor(config: FtnConfig, address: FtnAddress): FtnNetwork {
  const isIt = (other: FtnAddress): boolean => sameAddress(other, address);
  return (
    config.areas.find(({ uplinks }) => uplinks.some(isIt))?.network ??
    config.routes.find((route) => isIt(route.address))?.network ??
    networkByAddress(config.networks, address) ??
    config.defaultNetwork
  );
}

/** Undefined for an unknown link. */
export function nodeFor(config: FtnConfig, address: FtnAddress): FtnNode | undefined {
  return bestMatch(config.nodes, address);
}

/** The next hop for netmail: by a route, or else straight to a known node. */
export function routeFor(config: FtnConfig, to: FtnAddress): Omit<NetmailRoute, 'pattern'> | undefined {
  const direct = nodeFor(config, to) && { address: to, network: networkFor(config, to) };
  return bestMatch(config.routes, to) ?? direct;
}
