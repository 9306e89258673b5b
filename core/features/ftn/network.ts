// What the message base knows of FidoNet-style networks. To it, all of them are one network.
import { isConfigObject, member } from '../../base/config/tree.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import type { MessageNetwork } from '../messages/index.ts';
import { gateOf, parseAddressee, withGateLine } from './addressees.ts';

/** As the sysop wrote them, so that a fault elsewhere in the settings hides none. */
function keysUnder(config: BoardConfig, block: 'areas' | 'networks'): string[] {
  const written = member(member(config.messageNetworks, 'ftn'), block);
  return isConfigObject(written) ? Object.keys(written) : [];
}

export const FTN: MessageNetwork = {
  name: 'ftn',
  areas: (config) => keysUnder(config, 'areas'),
  addresses: {
    parse: parseAddressee,
    canSend: (config) => keysUnder(config, 'networks').length > 0,
    replyAddressee: gateOf,
    replyBody: withGateLine,
  },
  loadImport: async () => (await import('./import/messages.ts')).FTN_IMPORT,
};
