// What each side says of itself before the password (FTS-1026, section 6.1).
import { VERSION } from '../../../base/runtime/version.ts';
import { type FtnAddress, formatAddress, parseAddress } from '../address.ts';
import { type Command, peerText, toWireText } from './frames.ts';
import type { Limits } from './limits.ts';
import { SessionError, violation } from './session-error.ts';
import type { Wire } from './wire.ts';

export interface Identity {
  readonly boardName: string;
  readonly sysop: string;
  readonly location: string;
}

/** What the other side has said. */
export interface Peer {
  /** Only claimed. Without domains, which systems spell as they like. */
  addresses: FtnAddress[];
  system?: string;
  readonly options: Set<string>;
  /** It speaks binkp/1.1 or later (FSP-1024). */
  hasBatches: boolean;
  loginBytes: number;
}

const MAX_INFO = 200;

export function greet(wire: Wire, identity: Identity, addresses: readonly FtnAddress[], now: number): void {
  const lines = [
    `SYS ${identity.boardName}`,
    `ZYZ ${identity.sysop}`,
    `LOC ${identity.location}`,
    'NDL 115200,TCP,BINKP',
    `TIME ${new Date(now).toUTCString().replace('GMT', '+0000')}`,
    `VER Lightbar/${VERSION} binkp/1.1`,
  ];
  for (const line of lines) wire.send('NUL', toWireText(line.slice(0, MAX_INFO).replace(/\p{Cc}/gu, ' ')));
  wire.send('ADR', addresses.map((address) => formatAddress(address, 5)).join(' '));
}

function noteInfo(peer: Peer, text: string): void {
  const [key, ...words] = text.split(' ');
  if (key === 'SYS') peer.system = peerText(words.join(' '));
  if (key === 'OPT') for (const word of words) peer.options.add(word);
  if (key === 'VER') peer.hasBatches = / binkp\/(1\.[1-9]|[2-9])/i.test(text);
}

/** Reads up to the `wanted` command, noting what the peer says of itself, and gives its argument. */
export async function hear(wire: Wire, peer: Peer, wanted: Command, limits: Limits): Promise<string> {
  for (;;) {
    const frame = await wire.next();
    if (!frame) throw new SessionError('the other system hung up before the login was over');
    if (frame.type === wanted) return frame.text;
    if (frame.type === 'NUL') noteInfo(peer, frame.text);
    else if (frame.type !== 'unknown') {
      throw violation(`${frame.type === 'data' ? 'data' : `M_${frame.type}`} where M_${wanted} was due`);
    }
    peer.loginBytes += frame.text.length + 3;
    if (peer.loginBytes > limits.loginBytes) throw violation('too much before the login');
  }
}

export async function hearAddresses(wire: Wire, peer: Peer, limits: Limits): Promise<void> {
  const words = (await hear(wire, peer, 'ADR', limits)).split(' ');
  const addresses = words.flatMap((word) => parseAddress(word.replace(/@.*/s, '')) ?? []);
  if (addresses.length === 0) throw violation('no valid address');
  if (addresses.length > limits.addresses) throw violation(`over ${limits.addresses} addresses`);
  peer.addresses = [...new Map(addresses.map((each) => [formatAddress(each), each])).values()];
}
