// Deflate64 (APPNOTE 5.6) is RFC 1951 with two more distance codes and a longer last length, which zlib refuses.
import { type BitReader, type Output, PrefixCode } from './bits.ts';

type Codes = readonly [literals: PrefixCode, distances: PrefixCode];

const [STORED, FIXED, DYNAMIC] = [0, 1, 2];
const END_OF_BLOCK = 256;
const MAX_LENGTH = 285;
const SHORTEST_REPEAT = 3;
const TABLE_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const run = (count: number, length: number): number[] => Array<number>(count).fill(length);

const fixedCodes = (): Codes => [
  new PrefixCode([run(144, 8), run(112, 9), run(24, 7), run(8, 8)].flat()),
  new PrefixCode(run(32, 5)),
];

function readCodes(input: BitReader): Codes {
  const [literals, distances, listed] = [input.read(5) + 257, input.read(5) + 1, input.read(4) + 4];
  const tableLengths = run(TABLE_ORDER.length, 0);
  for (const symbol of TABLE_ORDER.slice(0, listed)) tableLengths[symbol] = input.read(3);
  const table = new PrefixCode(tableLengths);
  const lengths: number[] = [];
  while (lengths.length < literals + distances) {
    const symbol = table.read(input);
    if (symbol < 16) lengths.push(symbol);
    else if (symbol === 16) lengths.push(...run(3 + input.read(2), lengths.at(-1) ?? 0));
    else lengths.push(...run(symbol === 17 ? 3 + input.read(3) : 11 + input.read(7), 0));
  }
  return [new PrefixCode(lengths.slice(0, literals)), new PrefixCode(lengths.slice(literals))];
}

/** Symbols come in groups of one size. From the third on, each group takes one more extra bit. */
function readValue(input: BitReader, symbol: number, groupSize: number): number {
  const extraBits = Math.floor(symbol / groupSize) - 1;
  return extraBits <= 0 ? symbol : ((groupSize + (symbol % groupSize)) << extraBits) + input.read(extraBits);
}

function* inflateBlock(
  input: BitReader,
  output: Output,
  [literals, distances]: Codes,
): Generator<void, void> {
  for (let symbol = literals.read(input); symbol !== END_OF_BLOCK; symbol = literals.read(input)) {
    if (symbol < END_OF_BLOCK) output.put(symbol);
    else {
      const length = symbol === MAX_LENGTH ? input.read(16) : readValue(input, symbol - END_OF_BLOCK - 1, 4);
      output.repeat(readValue(input, distances.read(input), 2) + 1, SHORTEST_REPEAT + length);
    }
    yield;
  }
}

export function* inflate64(input: BitReader, output: Output): Generator<void, void> {
  for (let isLast = false; !isLast; ) {
    isLast = input.read(1) === 1;
    const type = input.read(2);
    if (type === STORED) {
      input.skipToByte();
      const length = input.read(16);
      if ((length ^ input.read(16)) !== 0xffff) throw new Error('a block has two lengths');
      for (let left = length; left > 0; left--) output.put(input.read(8));
    } else if (type === FIXED) yield* inflateBlock(input, output, fixedCodes());
    else if (type === DYNAMIC) yield* inflateBlock(input, output, readCodes(input));
    else throw new Error('a block is of no known type');
    yield;
  }
}
