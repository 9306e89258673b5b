import { distance } from 'fastest-levenshtein';

function isSwap(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a.length === b.length && a[at] === b[at + 1] && a[at + 1] === b[at] && a.endsWith(b.slice(at + 2));
}

/** Allows one edit, up to `mostEdits`, for every `lettersPerEdit` letters of a candidate. */
function closest(
  word: string,
  candidates: Iterable<string>,
  lettersPerEdit: number,
  mostEdits: number,
): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let fewest = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const allowed = Math.min(mostEdits, Math.floor(candidate.length / lettersPerEdit));
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const known = candidate.toLowerCase();
    const edits = distance(typed, known);
    // Two neighbours swapped is the likeliest slip of all, even in a short word.
    const cost = edits === 2 && isSwap(typed, known) ? 0.5 : edits;
    if (cost < allowed + 1 && cost < fewest) [best, fewest] = [candidate, cost];
  }
  return best;
}

/** The candidate that a word known to be wrong was most likely meant to be. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  return closest(word, candidates, 3, 3);
}

/** A stricter `didYouMean`, for a word that may well be a name of the sysop's own. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  return closest(word, candidates, 5, 2);
}

/** A sentence to end a message with: the suggestion if there is one, else `otherwise`. */
export function suggestOr(word: string, candidates: Iterable<string>, otherwise: string): string {
  const meant = didYouMean(word, candidates);
  return meant === undefined ? otherwise : `Did you mean "${meant}"?`;
}
