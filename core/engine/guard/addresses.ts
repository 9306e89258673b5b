import { BlockList, isIP, SocketAddress } from 'node:net';

type Family = 'ipv4' | 'ipv6';

interface Range {
  readonly family: Family;
  readonly network: string;
  readonly prefix: number;
}

const BITS = { ipv4: 32, ipv6: 128 } as const;
/** One subscriber has at least this much of IPv6 (RFC 6177). */
const SUBSCRIBER_PREFIX = 64;

export const RANGE_FORMS = 'an address or a range, such as 192.0.2.7, 192.0.2.0/24 or 2001:db8::/32';

const familyOf = (address: string): Family => (address.includes(':') ? 'ipv6' : 'ipv4');

export const withoutMapping = (address: string): string => address.replace(/^::ffff:(?=\d+\.)/, '');

/** The one spelling of a valid address (RFC 5952). IPv4 inside IPv6 becomes IPv4. */
export function canonical(address: string): string {
  if (familyOf(address) === 'ipv4') return address;
  return withoutMapping(new SocketAddress({ address, family: 'ipv6' }).address);
}

export const isLoopback = (address: string): boolean => address === '::1' || address.startsWith('127.');

function bytesOf(address: string): number[] {
  if (familyOf(address) === 'ipv4') return address.split('.').map(Number);
  const groupBytes = (group: string): number[] =>
    group.includes('.') ? bytesOf(group) : [...Buffer.from(group.padStart(4, '0'), 'hex')];
  const [head = [], tail = []] = address
    .split('::')
    .map((half) => half.split(':').filter(Boolean).flatMap(groupBytes));
  return [...head, ...Array<number>(16 - head.length - tail.length).fill(0), ...tail];
}

/** Takes 4 or 16 bytes. */
export function addressOf(bytes: Buffer): string {
  return bytes.length === 4 ? bytes.join('.') : canonical(bytes.toString('hex').replace(/.{4}(?!$)/g, '$&:'));
}

function networkOf(address: string, prefix: number): string {
  const mask = (index: number): number => 0xff00 >> Math.max(0, Math.min(8, prefix - 8 * index));
  return addressOf(Buffer.from(bytesOf(address).map((byte, index) => byte & mask(index))));
}

/** What limits are counted by: an IPv4 address, or the /64 of an IPv6 one. */
export function sourceOf(address: string): string {
  if (familyOf(address) === 'ipv4') return address;
  return `${networkOf(address.replace(/%.*/, ''), SUBSCRIBER_PREFIX)}/${SUBSCRIBER_PREFIX}`;
}

export function parseRange(text: string): Range | undefined {
  const [, written = '', length] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  if (!isIP(written)) return undefined;
  const address = canonical(written);
  const family = familyOf(address);
  const mappedBits = BITS[familyOf(written)] - BITS[family];
  const prefix = length === undefined ? BITS[family] : Number(length) - mappedBits;
  if (prefix < 0 || prefix > BITS[family]) return undefined;
  return { family, network: networkOf(address, prefix), prefix };
}

/** The one spelling of what a ban covers. A lone address stands for its source. */
export function banTargetOf(text: string): string | undefined {
  const range = parseRange(text);
  if (!range) return undefined;
  const isLone = !text.includes('/') || (range.family === 'ipv4' && range.prefix === BITS.ipv4);
  return isLone ? sourceOf(range.network) : `${range.network}/${range.prefix}`;
}

export const isOneSource = (target: string): boolean =>
  !target.includes('/') || target.endsWith(`/${SUBSCRIBER_PREFIX}`);

export class AddressList {
  // One for each family, or `::/0` would cover IPv4 too.
  readonly #lists: Partial<Record<Family, BlockList>> = {};

  constructor(ranges: readonly string[]) {
    for (const range of ranges.map(parseRange)) {
      if (!range) continue;
      const list = this.#lists[range.family] ?? new BlockList();
      list.addSubnet(range.network, range.prefix, range.family);
      this.#lists[range.family] = list;
    }
  }

  has(address: string): boolean {
    const family = familyOf(address);
    return this.#lists[family]?.check(address, family) ?? false;
  }
}
