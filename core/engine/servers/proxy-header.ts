// HAProxy's PROXY protocol: version 1 is section 2.1 of its proxy-protocol.txt, and version 2 is section 2.2.
import { isIP, type Socket } from 'node:net';
import type { Clock } from '../../base/runtime/clock.ts';
import { addressOf, canonical } from '../guard/addresses.ts';

export interface ProxyHeader {
  readonly length: number;
  /** Undefined when the proxy calls for itself, as in a health check, or does not know. */
  readonly address: string | undefined;
}

type Parsed = ProxyHeader | 'incomplete' | 'invalid';

const TIME_LIMIT_MS = 5000;
const V1_START = Buffer.from('PROXY ');
const MAX_V1_LENGTH = 107;
const V1_LINE = /^PROXY (?:UNKNOWN(?: .*)?|TCP([46]) ([\da-fA-F:.]+) [\da-fA-F:.]+ \d{1,5} \d{1,5})$/;
const V2_START = Buffer.from('\r\n\r\n\0\r\nQUIT\n');
const V2_FIXED_LENGTH = 16;
const MAX_V2_LENGTH = 4096;
const V2_LOCAL = 0x20;
const V2_PROXY = 0x21;
/** For TCP over IPv4 and over IPv6. */
const V2_ADDRESS_BYTES: Readonly<Record<number, number>> = { 17: 4, 33: 16 };
const V2_PORTS_BYTES = 4;

function parseVersion1(bytes: Buffer): Parsed {
  const end = bytes.subarray(0, MAX_V1_LENGTH).indexOf('\r\n');
  if (end < 0) return bytes.length < MAX_V1_LENGTH ? 'incomplete' : 'invalid';
  const [line, family, address] = V1_LINE.exec(bytes.toString('latin1', 0, end)) ?? [];
  if (!line || (address && isIP(address) !== Number(family))) return 'invalid';
  return { length: end + 2, address: address && canonical(address) };
}

function parseVersion2(bytes: Buffer): Parsed {
  if (bytes.length < V2_FIXED_LENGTH) return 'incomplete';
  const command = bytes.readUInt8(12);
  const length = V2_FIXED_LENGTH + bytes.readUInt16BE(14);
  if ((command !== V2_LOCAL && command !== V2_PROXY) || length > MAX_V2_LENGTH) return 'invalid';
  if (bytes.length < length) return 'incomplete';
  const size = command === V2_PROXY ? V2_ADDRESS_BYTES[bytes.readUInt8(13)] : undefined;
  if (!size) return { length, address: undefined };
  if (length < V2_FIXED_LENGTH + 2 * size + V2_PORTS_BYTES) return 'invalid';
  return { length, address: addressOf(bytes.subarray(V2_FIXED_LENGTH, V2_FIXED_LENGTH + size)) };
}

export function parseProxyHeader(bytes: Buffer): Parsed {
  const mayStartWith = (start: Buffer): boolean =>
    bytes.subarray(0, start.length).equals(start.subarray(0, bytes.length));
  if (mayStartWith(V1_START)) return parseVersion1(bytes);
  return mayStartWith(V2_START) ? parseVersion2(bytes) : 'invalid';
}

/** Takes the header off the socket and leaves what follows it. `done` gets nothing for a bad or late one. */
export function readProxyHeader(socket: Socket, clock: Clock, done: (header?: ProxyHeader) => void): void {
  let bytes = Buffer.alloc(0);
  const timer = clock.after(TIME_LIMIT_MS, () => finish());
  const stop = (): void => {
    timer.cancel();
    socket.off('readable', read).off('close', stop);
  };
  function finish(header?: ProxyHeader): void {
    stop();
    if (header && bytes.length > header.length) socket.unshift(bytes.subarray(header.length));
    // Until the next tick the socket still counts as listened to, and would ignore a `resume`.
    process.nextTick(done, header);
  }
  function read(): void {
    const chunk: Buffer | null = socket.read();
    if (!chunk) return;
    bytes = Buffer.concat([bytes, chunk]);
    const parsed = parseProxyHeader(bytes);
    if (parsed !== 'incomplete') finish(parsed === 'invalid' ? undefined : parsed);
  }
  socket.on('readable', read).on('close', stop);
}
