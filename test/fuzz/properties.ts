import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { createContext, runInNewContext, Script } from 'node:vm';
import fc from 'fast-check';
import { mutated } from './mutation.ts';

const ENDLESS_BYTES = 6 << 20;
const PIECE_BYTES = 1 << 14;
/** What the heap gains by itself, such as compiled code. */
const HEAP_NOISE_BYTES = 2 << 20;

const call = new Script('work()');
const context = createContext();
setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** Only a script's timeout can break into a loop or a regular expression that never ends. */
export function within(timeout, work) {
  context.work = work;
  call.runInContext(context, { timeout });
}

function heldBytes() {
  // Buffers are freed a collection late.
  collectGarbage();
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** No input throws, breaks the target's rules or takes longer than `patienceMs`. */
export function survives({ grammar, check }, patienceMs) {
  return fc.property(mutated(grammar), fc.integer({ min: 1, max: 40 }), (input, cut) =>
    within(patienceMs, () => check(input, cut)),
  );
}

/** A stream that breaks off anywhere, and then repeats a little of itself without end, is not kept. */
export function staysBounded({ grammar, open, keeps }, patienceMs) {
  return fc.property(grammar, fc.nat(0xffff), fc.integer({ min: 1, max: 8 }), (input, at, length) => {
    fc.pre(input !== '');
    const end = 1 + (at % input.length);
    const unit = input.slice(Math.max(0, end - length), end);
    const feed = open();
    const before = heldBytes();
    feed(input.slice(0, end));
    // Each piece is a new string, or a parser that kept them all would seem to keep one.
    for (let sent = 0; sent < ENDLESS_BYTES; sent += PIECE_BYTES)
      within(patienceMs, () =>
        feed(Buffer.from(unit.repeat(PIECE_BYTES / unit.length), 'utf16le').toString('utf16le')),
      );
    const kept = heldBytes() - before;
    feed(unit);
    assert.ok(kept <= keeps + HEAP_NOISE_BYTES, `${kept} bytes were kept of endless ${JSON.stringify(unit)}`);
  });
}
