// Reduce (APPNOTE 5.2): each byte is picked from those that often follow the last, and some stand for repeats.
import type { BitReader, Decoder, Output } from './bits.ts';

const ESCAPE = 0x90;
const SHORTEST_REPEAT = 3;

function byteReader(input: BitReader): () => number {
  const followersOf = Array.from({ length: 256 }, () =>
    Array.from({ length: input.read(6) }, () => input.read(8)),
  ).reverse();
  let last = 0;
  return (): number => {
    const followers = followersOf[last] as number[];
    const isSpeltOut = followers.length === 0 || input.read(1) === 1;
    const byte = isSpeltOut
      ? input.read(8)
      : followers[input.read(Math.max(1, 32 - Math.clz32(followers.length - 1)))];
    if (byte === undefined) throw new Error('it uses a code that it does not define');
    last = byte;
    return byte;
  };
}

/** `factor`, from 1 to 4, is how many bits of a repeat's first byte go to its distance. */
export function expand(factor: number): Decoder {
  const lengthMask = 0xff >> factor;
  return function* (input: BitReader, output: Output): Generator<void, void> {
    const nextByte = byteReader(input);
    for (;;) {
      const byte = nextByte();
      const repeat = byte === ESCAPE ? nextByte() : 0;
      if (repeat === 0) output.put(byte);
      else {
        const short = repeat & lengthMask;
        const length = SHORTEST_REPEAT + short + (short === lengthMask ? nextByte() : 0);
        output.repeat(256 * (repeat >> (8 - factor)) + nextByte() + 1, length);
      }
      yield;
    }
  };
}
