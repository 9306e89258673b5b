// Unpacks one member, by its method in section 4.4.5 of PKWARE's APPNOTE.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { inflateRaw } from 'node:zlib';
import { errorCode } from '../runtime/errors.ts';
import { BitReader, type Decoder, Output } from './methods/bits.ts';
import { inflate64 } from './methods/deflate64.ts';
import { explode } from './methods/implode.ts';
import { expand } from './methods/reduce.ts';
import { unshrink } from './methods/shrink.ts';
import { ZipError } from './zip-error.ts';

interface Packing {
  readonly method: number;
  readonly flags: number;
  /** Unpacked. */
  readonly size: number;
}

const [STORED, DEFLATED] = [0, 8];
const DECODERS: Readonly<Record<number, Decoder>> = {
  1: unshrink,
  2: expand(1),
  3: expand(2),
  4: expand(3),
  5: expand(4),
  6: explode,
  9: inflate64,
};
const UNREAD_METHODS: Readonly<Record<number, string>> = {
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'XZ',
  98: 'PPMd',
};
const TURN_MS = 4;
const STEPS_PER_LOOK = 64;

/** zlib works on another thread. These work on this one, so they give way to callers' keys. */
async function decode(decoder: Decoder, packed: Buffer, { flags, size }: Packing): Promise<Buffer> {
  const output = new Output(size);
  const steps = decoder(new BitReader(packed), output, flags);
  let turnEnds = performance.now() + TURN_MS;
  for (let count = 1; output.length < size && !steps.next().done; count++) {
    if (count % STEPS_PER_LOOK > 0 || performance.now() < turnEnds) continue;
    await nextTurn();
    turnEnds = performance.now() + TURN_MS;
  }
  return output.bytes.subarray(0, output.length);
}

async function bytesOf(packed: Buffer, packing: Packing): Promise<Buffer> {
  const { method, size } = packing;
  if (method === STORED || (size === 0 && packed.length === 0)) return packed;
  if (method === DEFLATED) return promisify(inflateRaw)(packed, { maxOutputLength: size + 1 });
  const decoder = DECODERS[method];
  if (decoder) return decode(decoder, packed, packing);
  throw new ZipError(
    `it is packed with ${UNREAD_METHODS[method] ?? `method ${method}`}, which is not supported`,
  );
}

/** Gives exactly the declared size, or throws. */
export async function unpack(packed: Buffer, packing: Packing): Promise<Buffer> {
  const bytes = await bytesOf(packed, packing).catch((error: unknown) => {
    if (errorCode(error) !== 'ERR_BUFFER_TOO_LARGE') throw error;
  });
  if (bytes?.length === packing.size) return bytes;
  throw new Error(`too ${bytes && bytes.length < packing.size ? 'few' : 'many'} bytes for its declared size`);
}
