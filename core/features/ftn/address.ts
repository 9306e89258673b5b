// FidoNet-style addresses, zone:net/node.point@domain, and patterns that match them.

export interface FtnAddress {
  readonly zone: number;
  readonly net: number;
  readonly node: number;
  /** 0 is the node itself. */
  readonly point: number;
  /** In lower case. */
  readonly domain?: string | undefined;
}

/** A part that is absent matches anything. */
export type AddressPattern = Partial<FtnAddress>;

/** Packets hold each number in 16 bits. */
const MAX_PART = 0xffff;
const ADDRESS = /^(?:(\d{1,5}):)?(\d{1,5})\/(\d{1,5})(?:\.(\d{1,5}))?(?:@([\w.-]{1,64}))?$/;
const PATTERN =
  /^(?:(\d{1,5}|\*):)?(\d{1,5}|\*)(?:\/(\d{1,5}|\*))?(?:\.(\d{1,5}|\*))?(?:@([\w.-]{1,64}|\*))?$/;
const NUMBERS = ['zone', 'net', 'node', 'point'] as const;

/** The address of a pattern that names zone, net and node. */
export function addressOfPattern(pattern: AddressPattern): FtnAddress | undefined {
  const { zone, net, node, point = 0 } = pattern;
  if (zone === undefined || net === undefined || node === undefined) return undefined;
  return { ...pattern, zone, net, node, point };
}

/** Undefined if `text` is no address. A bare net/node is one only where there is a `defaultZone`. */
export function parseAddress(text: string, defaultZone?: number): FtnAddress | undefined {
  const found = ADDRESS.exec(text.trim());
  if (!found) return undefined;
  const zone = Number(found[1] ?? defaultZone);
  const address = { zone, net: Number(found[2]), node: Number(found[3]), point: Number(found[4] ?? 0) };
  if (!(Math.max(zone, address.net, address.node, address.point) <= MAX_PART)) return undefined;
  return found[5] ? { ...address, domain: found[5].toLowerCase() } : address;
}

/** `21:1/100.5`, and in five dimensions `21:1/100.5@fsxnet`. Point 0 is never written. */
export function formatAddress(address: FtnAddress, dimensions: 2 | 3 | 4 | 5 = 4): string {
  const { zone, net, node, point, domain } = address;
  if (dimensions === 2) return `${net}/${node}`;
  const pointPart = dimensions >= 4 && point ? `.${point}` : '';
  return `${zone}:${net}/${node}${pointPart}${dimensions === 5 && domain ? `@${domain}` : ''}`;
}

/** Orders by zone, net, node and point. */
export function compareAddresses(a: FtnAddress, b: FtnAddress): number {
  return a.zone - b.zone || a.net - b.net || a.node - b.node || a.point - b.point;
}

/** Domains do not count: most packets carry none, and systems spell one network in several ways. */
export function sameAddress(a: FtnAddress, b: FtnAddress): boolean {
  return compareAddresses(a, b) === 0;
}

/** Reads `21:*`, `21:1/*`, `21:1/100.*`, `*` and the like. `21:1/100` matches that node's points too. */
export function parsePattern(text: string): AddressPattern | undefined {
  const found = PATTERN.exec(text.trim())?.map((part) => (part === '*' ? undefined : part));
  if (!found) return undefined;
  const parts: { -readonly [Part in keyof FtnAddress]?: FtnAddress[Part] } = {};
  for (const [index, name] of NUMBERS.entries()) {
    const digits = found[index + 1];
    if (digits === undefined) continue;
    if (Number(digits) > MAX_PART) return undefined;
    parts[name] = Number(digits);
  }
  if (found[5]) parts.domain = found[5].toLowerCase();
  return parts;
}

/** A pattern's domain counts only against an address that has one. */
export function matchesPattern(pattern: AddressPattern, address: FtnAddress): boolean {
  if (pattern.domain && address.domain && pattern.domain !== address.domain) return false;
  return NUMBERS.every((name) => pattern[name] === undefined || pattern[name] === address[name]);
}

/** More numbers beat fewer, then the finer part wins, and a domain breaks what tie is left. */
function narrowness(pattern: AddressPattern): number {
  const weights = NUMBERS.map((name, index) => (pattern[name] === undefined ? 0 : 32 + (2 << index)));
  return weights.reduce((sum, weight) => sum + weight, pattern.domain ? 1 : 0);
}

/** The entry with the narrowest pattern that matches. Of equals, the first. */
export function bestMatch<Entry extends { readonly pattern: AddressPattern }>(
  entries: readonly Entry[],
  address: FtnAddress,
): Entry | undefined {
  let best: Entry | undefined;
  for (const entry of entries) {
    if (!matchesPattern(entry.pattern, address)) continue;
    if (!best || narrowness(entry.pattern) > narrowness(best.pattern)) best = entry;
  }
  return best;
}
