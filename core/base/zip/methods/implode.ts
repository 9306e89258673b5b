// Implode (APPNOTE 5.3): repeats within 4 or 8 KiB, in Shannon-Fano codes.
import { type BitReader, type Output, PrefixCode } from './bits.ts';

const HAS_LARGE_WINDOW = 2;
const HAS_CODED_LITERALS = 4;
const SYMBOLS = 64;

/** Each byte gives a run of symbols with one length of code. */
function readCode(input: BitReader, symbols: number): PrefixCode {
  const lengths = Array.from({ length: input.read(8) + 1 }, () => input.read(8)).flatMap((run) =>
    Array<number>((run >> 4) + 1).fill((run & 0xf) + 1),
  );
  if (lengths.length !== symbols) throw new Error('a table of codes has the wrong size');
  return new PrefixCode(lengths, { isInverted: true });
}

export function* explode(input: BitReader, output: Output, flags: number): Generator<void, void> {
  const literals = flags & HAS_CODED_LITERALS ? readCode(input, 256) : undefined;
  const lengths = readCode(input, SYMBOLS);
  const distances = readCode(input, SYMBOLS);
  const lowBits = flags & HAS_LARGE_WINDOW ? 7 : 6;
  const shortestRepeat = literals ? 3 : 2;
  for (;;) {
    if (input.read(1) === 1) output.put(literals ? literals.read(input) : input.read(8));
    else {
      const distance = input.read(lowBits) + (distances.read(input) << lowBits) + 1;
      const length = lengths.read(input);
      output.repeat(distance, shortestRepeat + length + (length === SYMBOLS - 1 ? input.read(8) : 0));
    }
    yield;
  }
}
