// The words of a text, for a word index and for a query of one.
export const MAX_SEARCH_TEXT = 500;
export const MAX_SEARCH_WORDS = 12;

const COLOUR_CODE = /\x1b\[[\d;]*m|\|\d\d/g;
// An index may mark words of its own with U+E000, so text is cleared of it.
const OTHER_CODE = /\x1b\[[0-?]*[ -/]*[@-~]|\ue000/g;
const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;

/** A colour may change inside a word, while a cursor move parts two words. */
export function indexedText(text: string): string {
  return text.replace(COLOUR_CODE, '').replace(OTHER_CODE, ' ');
}

export const wordsOf = (text: string): string[] => text.match(WORD) ?? [];

/**
 * The phrases that a text must hold: each word, or the words between double quotes. Only letters, digits
 * and spaces come out, so nothing is read as an FTS5 operator.
 */
export function phrasesOf(text: string): string[] {
  let room = MAX_SEARCH_WORDS;
  const phrases: string[] = [];
  for (const part of text.slice(0, MAX_SEARCH_TEXT).match(/"[^"]*"|[^\s"]+/g) ?? []) {
    const words = wordsOf(part).slice(0, room);
    room -= words.length;
    if (words.length > 0) phrases.push(words.join(' '));
  }
  return phrases;
}
