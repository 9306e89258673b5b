// What a value of the wrong type costs. One that no rule covers turns network mail off, as going on without
// a password, an address or a route could take in forged mail or send it to the wrong place.
import { ignoreValue, leaveOut, type Rules, replaceBy } from '../../base/config/salvage.ts';

export const NETWORK_RULES: Rules = [
  ['ftn.areas.*', leaveOut('the area is not exchanged')],
  ['ftn.netMail', ignoreValue],
  ['originLine', ignoreValue],
];

export const TOSSER_RULES: Rules = [
  ['ftn_bso.nodes.*.exportType', replaceBy('hold', 'its mail waits for the node to call')],
  ['ftn_bso.nodes.*.packetType|encoding|archiveType|fileCase', ignoreValue],
  [
    'ftn_bso.binkp.nodes.*.host|port',
    (part) => ({
      edits: [{ path: part }, { path: [...part.slice(0, -1), 'host'] }],
      cost: 'the node is not called',
    }),
  ],
  ['ftn_bso.binkp.nodes.*.pull|allowPlainPassword', ignoreValue],
  ['ftn_bso.binkp.inbound', leaveOut('BinkP calls are not answered')],
  ['ftn_bso.binkp.pullSchedule|crashmailDebounceMs|staleLockMaxAgeMs|inboundTempMaxAgeMs', ignoreValue],
  ['ftn_bso.netMail.aliases', ignoreValue],
  [
    'ftn_bso.schedule|packetTargetByteSize|bundleTargetByteSize|packetMsgEncoding|packetAnsiMsgEncoding',
    ignoreValue,
  ],
];
