// What goes into the word index, and how a caller's text becomes a query of it.
import { MAX_SEARCH_TEXT, MAX_SEARCH_WORDS, wordsOf } from '../../base/text/words.ts';
import { nameKey } from '../../engine/users/account-rules.ts';

// A label is a word that holds this private-use character. Text is cleared of it, so none is forged.
const LABEL = '\ue000';
const MAX_SHORT_LETTERS = 5;
const SHORT_WITH_MARKS = new RegExp(`^(?:\\P{M}\\p{M}*){1,${MAX_SHORT_LETTERS}}$`, 'u');

/** Accents do not count, as they do not in a match. */
const isShort = (word: string): boolean => word.length <= MAX_SHORT_LETTERS || SHORT_WITH_MARKS.test(word);

/**
 * A label for each two short words that stand together, in the order of the text, with a bare mark after each
 * run. Common words are short, and a pair is far rarer than its words, so it finds a phrase of them quickly.
 */
export function pairLabels(text: string): string {
  let labels = '';
  let previous = '';
  let isInRun = false;
  for (const word of wordsOf(text)) {
    const short = isShort(word) ? word : '';
    if (previous && short) labels += `${previous}${LABEL}p${short} `;
    else if (isInRun) labels += `${LABEL} `;
    isInRun = previous !== '' && short !== '';
    previous = short;
  }
  return isInRun ? `${labels}${LABEL} ` : labels;
}

/** Each run of short words in a phrase, as a phrase of their pairs. */
const pairRuns = (phrase: string): string[] => pairLabels(phrase).split(` ${LABEL} `).slice(0, -1);

/**
 * The FTS5 query for messages with all of these phrases and labels; empty if there are none. The index steps
 * through every term's messages together, and a step in a common word is dear. So the terms that are likely
 * rare are matched among themselves first: long words, pairs and labels.
 */
export function queryOf(phrases: readonly string[], labels: readonly string[]): string {
  const rare = new Set(labels);
  const rest = new Set<string>();
  for (const phrase of phrases) {
    const words = phrase.split(' ');
    const long = words.filter((word) => !isShort(word));
    const likelyRare = long.length === words.length ? [phrase] : [...long, ...pairRuns(phrase)];
    for (const term of likelyRare) rare.add(term);
    // Pairs alone say exactly where a phrase of short words is.
    if (long.length < words.length && (long.length > 0 || words.length === 1)) rest.add(phrase);
  }
  const quoted = (terms: Set<string>): string[] => [...terms].map((term) => `"${term}"`);
  // No message has this label. The NOT only keeps FTS5 from merging the group with the rest.
  const first = rare.size > 1 ? [`((${quoted(rare).join(' AND ')}) NOT "${LABEL}x")`] : quoted(rare);
  return [...first, ...quoted(rest)].join(' AND ');
}

export const folderLabel = (folderId: number): string => `${LABEL}a${folderId}`;

export function nameLabels(role: 'from' | 'to', name: string): string[] {
  return wordsOf(nameKey(name.slice(0, MAX_SEARCH_TEXT)))
    .slice(0, MAX_SEARCH_WORDS)
    .map((word) => `${LABEL}${role[0]}${word}`);
}
