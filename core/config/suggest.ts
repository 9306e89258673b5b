import { distance } from 'fastest-levenshtein';

function isSwap(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a.length === b.length && a[at] === b[at + 1] && a[at + 1] === b[at] && a.endsWith(b.slice(at + 2));
}

function closest(word: string, candidates: Iterable<string>, allowedEdits: number): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let fewest = Math.max(allowedEdits, 0.5) + 0.25;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowedEdits) continue;
    const known = candidate.toLowerCase();
    let edits = distance(typed, known);
    // Two neighbours swapped is the likeliest slip of all, even in a short word.
    if (edits === 2 && isSwap(typed, known)) edits = 0.5;
    if (edits < fewest) [best, fewest] = [candidate, edits];
  }
  return best;
}

/** The candidate that a word known to be wrong was most likely meant to be. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  return closest(word, candidates, Math.min(3, Math.floor(word.length / 3)));
}

/** A stricter `didYouMean`, for a word that may well be a name of the sysop's own. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  return closest(word, candidates, Math.min(2, Math.floor(word.length / 5)));
}

/** A sentence to end a message with: the suggestion if there is one, else `otherwise`. */
export function suggestOr(word: string, candidates: Iterable<string>, otherwise: string): string {
  const meant = didYouMean(word, candidates);
  return meant === undefined ? otherwise : `Did you mean "${meant}"?`;
}
