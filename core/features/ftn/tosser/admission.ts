// Whether a packet is taken, going by its header.
import { type FtnAddress, formatAddress, sameAddress } from '../address.ts';
import type { FtnConfig, FtnNetwork, FtnNode } from '../ftn-config.ts';
import { nodeFor } from '../links.ts';
import type { PacketHeader } from '../packet/header.ts';
import { PacketError } from '../packet/packet-error.ts';
import { networkOfOurPoint } from './routing.ts';

/** The link that a packet came from. */
export interface Source {
  readonly address: FtnAddress;
  readonly node: FtnNode;
  /** The one that it addressed us in. */
  readonly network: FtnNetwork;
  /** By the password of the session or of the packet. */
  readonly isProven: boolean;
}

function addressedNetwork(config: FtnConfig, { type, to }: PacketHeader): FtnNetwork | undefined {
  // Type 2 has no point, and need not have a zone.
  const fitsType2 = ({ address }: FtnNetwork): boolean =>
    sameAddress(address, { ...to, zone: to.zone || address.zone, point: address.point });
  return (
    config.networks.find(({ address }) => sameAddress(address, to)) ??
    (type === '2' || to.zone === 0 ? config.networks.find(fitsType2) : undefined) ??
    networkOfOurPoint(config, to)
  );
}

/** Throws `PacketError` to refuse. */
export function admit(config: FtnConfig, header: PacketHeader, isInSecureInbound: boolean): Source {
  const network = addressedNetwork(config, header);
  const address = {
    ...header.from,
    zone: header.from.zone || (network ?? config.defaultNetwork).address.zone,
  };
  const node = nodeFor(config, address);
  if (!node) {
    throw new PacketError(
      `it is from ${formatAddress(address)}, an unknown link: scannerTossers.ftn_bso.nodes does not list it`,
    );
  }
  // Most programs write a packet's password in upper case, whatever the sysop typed.
  if (node.packetPassword && header.password.trimEnd().toUpperCase() !== node.packetPassword.toUpperCase()) {
    const fault = header.password ? 'the wrong password' : 'no password';
    throw new PacketError(`it has ${fault}, and ${formatAddress(address)} has a packetPassword`);
  }
  if (!network) {
    throw new PacketError(`it is for ${formatAddress(header.to)}, which is not a localAddress of this board`);
  }
  return { address, node, network, isProven: isInSecureInbound || node.packetPassword !== '' };
}
