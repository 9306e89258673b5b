// The 58 bytes that open a packet: Type 2 (FTS-0001 F.1), 2+ (FSC-0039, FSC-0048) and 2.2 (FSC-0045).
import { VERSION } from '../../../base/runtime/version.ts';
import type { FtnAddress } from '../address.ts';
import { PacketError } from './packet-error.ts';

export type PacketType = '2' | '2+' | '2.2';

export interface PacketHeader {
  readonly type: PacketType;
  /** The zone is 0 where a Type 2 packet leaves it out. */
  readonly from: FtnAddress;
  readonly to: FtnAddress;
  readonly password: string;
}

export const HEADER_BYTES = 58;

const AT = {
  fromNode: 0,
  toNode: 2,
  date: 4,
  baud: 16,
  version: 18,
  fromNet: 20,
  toNet: 22,
  product: 24,
  majorRevision: 25,
  password: 26,
  fromZone: 34,
  toZone: 36,
} as const;
const AT_PLUS = {
  auxNet: 38,
  capabilitiesCopy: 40,
  minorRevision: 43,
  capabilities: 44,
  fromZone: 46,
  toZone: 48,
  fromPoint: 50,
  toPoint: 52,
} as const;
const AT_2_2 = { fromPoint: 4, toPoint: 6, fromDomain: 38, toDomain: 46 } as const;

const TEXT_BYTES = 8;
const PACKET_VERSION = 2;
/** FSC-0045 marks its header with an impossible baud rate. */
const BAUD_OF_2_2 = 2;
const CAN_DO_2_PLUS = 1;
/** FSC-0048: a point writes this as its net, and the real one in auxNet. */
const NET_OF_A_POINT = 0xffff;
/** The FTSC's code for a product that has none of its own. */
const PRODUCT_CODE = 0xfe;

function typeOf(bytes: Buffer): PacketType {
  if (bytes.readUInt16LE(AT.baud) === BAUD_OF_2_2) return '2.2';
  const capabilities = bytes.readUInt16LE(AT_PLUS.capabilities);
  // Some programs leave the top bit out of the swapped copy.
  const confirmed = ((capabilities ^ bytes.readUInt16BE(AT_PLUS.capabilitiesCopy)) & 0x7fff) === 0;
  return confirmed && capabilities & CAN_DO_2_PLUS ? '2+' : '2';
}

export function hasPacketVersion(bytes: Buffer): boolean {
  return bytes.length >= HEADER_BYTES && bytes.readUInt16LE(AT.version) === PACKET_VERSION;
}

export function readHeader(bytes: Buffer): PacketHeader {
  if (bytes.length < HEADER_BYTES) {
    throw new PacketError(`it is cut short: ${bytes.length} bytes, less than a packet header`, {
      cutShort: true,
    });
  }
  const word = (at: number): number => bytes.readUInt16LE(at);
  const text = (at: number): string => bytes.toString('latin1', at, at + TEXT_BYTES).split('\0')[0] ?? '';
  if (!hasPacketVersion(bytes)) {
    throw new PacketError(`it is not a Type 2 packet: its header says version ${word(AT.version)}`);
  }

  const type = typeOf(bytes);
  const from = { zone: word(AT.fromZone), net: word(AT.fromNet), node: word(AT.fromNode), point: 0 };
  const to = { zone: word(AT.toZone), net: word(AT.toNet), node: word(AT.toNode), point: 0 };
  if (type === '2+') {
    from.zone = word(AT_PLUS.fromZone) || from.zone;
    to.zone = word(AT_PLUS.toZone) || to.zone;
    from.point = word(AT_PLUS.fromPoint);
    to.point = word(AT_PLUS.toPoint);
    if (from.point && from.net === NET_OF_A_POINT) from.net = word(AT_PLUS.auxNet);
  } else if (type === '2.2') {
    from.point = word(AT_2_2.fromPoint);
    to.point = word(AT_2_2.toPoint);
  }
  return { type, from, to, password: text(AT.password) };
}

/** Type 2 has no room for a point, so a packet to or from one is written as 2+. */
export function writeHeader({ type, from, to, password }: PacketHeader, createdAt: number): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  const word = (at: number, value: number): number => bytes.writeUInt16LE(value, at);
  const text = (at: number, value: string): number => bytes.write(value, at, TEXT_BYTES, 'latin1');
  const [major = 0, minor = 0] = VERSION.split('.').map(Number);

  word(AT.fromNode, from.node);
  word(AT.toNode, to.node);
  word(AT.version, PACKET_VERSION);
  word(AT.fromNet, from.net);
  word(AT.toNet, to.net);
  word(AT.fromZone, from.zone);
  word(AT.toZone, to.zone);
  bytes[AT.product] = PRODUCT_CODE;
  bytes[AT.majorRevision] = major;
  text(AT.password, password);

  if (type === '2.2') {
    word(AT.baud, BAUD_OF_2_2);
    word(AT_2_2.fromPoint, from.point);
    word(AT_2_2.toPoint, to.point);
    text(AT_2_2.fromDomain, from.domain ?? '');
    text(AT_2_2.toDomain, to.domain ?? '');
    return bytes;
  }

  const at = new Date(createdAt);
  const date = [
    at.getFullYear(),
    at.getMonth(),
    at.getDate(),
    at.getHours(),
    at.getMinutes(),
    at.getSeconds(),
  ];
  for (const [index, part] of date.entries()) word(AT.date + 2 * index, part);

  if (type === '2+' || from.point || to.point) {
    word(AT_PLUS.capabilities, CAN_DO_2_PLUS);
    bytes.writeUInt16BE(CAN_DO_2_PLUS, AT_PLUS.capabilitiesCopy);
    bytes[AT_PLUS.minorRevision] = minor;
    word(AT_PLUS.fromZone, from.zone);
    word(AT_PLUS.toZone, to.zone);
    word(AT_PLUS.fromPoint, from.point);
    word(AT_PLUS.toPoint, to.point);
    // The true net stays in place too: an FSC-0039 reader knows nothing of auxNet.
    if (from.point) word(AT_PLUS.auxNet, from.net);
  }
  return bytes;
}
