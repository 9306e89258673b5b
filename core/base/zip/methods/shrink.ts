// Shrink (APPNOTE 5.1): LZW whose packer says when codes grow and when the table is pruned.
import type { BitReader, Output } from './bits.ts';

const CONTROL = 256;
const [GROW, PRUNE] = [1, 2];
const [FIRST_CODE_BITS, MAX_CODE_BITS] = [9, 13];
const CODES = 1 << MAX_CODE_BITS;
const FREE = -1;

/** Frees each code that no other extends. */
function prune(prefixes: Int16Array): void {
  const isExtended = new Uint8Array(CODES);
  for (const prefix of prefixes) if (prefix !== FREE) isExtended[prefix] = 1;
  for (let code = CONTROL + 1; code < CODES; code++) if (!isExtended[code]) prefixes[code] = FREE;
}

export function* unshrink(input: BitReader, output: Output): Generator<void, void> {
  // A code above CONTROL stands for the text of its prefix and one more byte.
  const prefixes = new Int16Array(CODES).fill(FREE);
  const lastBytes = new Uint8Array(CODES);
  let bits = FIRST_CODE_BITS;
  let lastGiven = CONTROL;
  let previous = input.read(bits);
  let firstByte = previous;
  output.put(previous);

  for (;;) {
    yield;
    const code = input.read(bits);
    if (code === CONTROL) {
      const order = input.read(bits);
      if (order === GROW && bits < MAX_CODE_BITS) bits++;
      else if (order === PRUNE) {
        prune(prefixes);
        lastGiven = CONTROL;
      } else throw new Error('it holds an unknown control code');
      continue;
    }

    // The new code is entered first, as this very text may use it. It then ends as the previous text began.
    const added = prefixes.indexOf(FREE, lastGiven + 1);
    if (added >= 0) [prefixes[added], lastBytes[added], lastGiven] = [previous, firstByte, added];
    const backwards: number[] = [];
    let link = code;
    for (; link > CONTROL && backwards.length < CODES; link = prefixes[link] as number)
      backwards.push(lastBytes[link] as number);
    if (link === FREE || link > CONTROL) throw new Error('it uses a code that it does not define');
    output.put(link);
    for (const byte of backwards.reverse()) output.put(byte);
    if (added >= 0) lastBytes[added] = link;
    [previous, firstByte] = [code, link];
  }
}
