// Callers on one menu paint the same few rows over and over. Keeping each once, and painting on used rows,
// makes a key allocate no cells: with thousands of callers, collecting them cost more than all the rest.
import type { Row } from './row.ts';

const SLOTS = 1024;
const MAX_SPARES = 256;

/** By hash. A newer row takes an older one's place. */
const finished: (Row | undefined)[] = new Array(SLOTS).fill(undefined);
const spares: Row[] = [];

/** FNV-1a, a word at a time. Its low bits see too little of each word, so the slot is from the high ones. */
function slotOf(cells: Uint32Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < cells.length; at++) hash = Math.imul(hash ^ (cells[at] as number), 0x01000193);
  return (hash >>> 16) % SLOTS;
}

function areEqual(a: Uint32Array, b: Uint32Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** A copy to paint on. */
export function draftOf(row: Row): Row {
  const spare = row.marks ? undefined : spares.pop();
  if (spare?.cells.length !== row.cells.length) return row.copy();
  spare.cells.set(row.cells);
  return spare;
}

/** A frozen row with the draft's cells. The draft is used up: whoever had it must let it go. */
export function finish(draft: Row): Row {
  const slot = slotOf(draft.cells);
  const known = finished[slot];
  if (known && !draft.marks && areEqual(known.cells, draft.cells)) {
    if (spares.length < MAX_SPARES) spares.push(draft);
    return known;
  }
  draft.isFrozen = true;
  if (!draft.marks) finished[slot] = draft;
  return draft;
}
