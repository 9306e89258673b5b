import { eastAsianWidth } from 'get-east-asian-width';

const FIRST_COMBINING = 0x300;
// Marks and joiners, and the Hangul vowels and finals that attach to a syllable.
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const LEADING_MARKS = new RegExp(`^${ZERO_WIDTH.source}+`, 'u');
const ALL_NARROW = /^[\x20-\u02ff\u2500-\u25fc]*$/;
// Controls, line separators, and the overrides that reverse the text around them.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;

/** How many columns a character takes. */
export function charWidth(codePoint: number): 0 | 1 | 2 {
  if (codePoint < FIRST_COMBINING || (codePoint >= 0x2500 && codePoint <= 0x25fc)) return 1;
  return ZERO_WIDTH.test(String.fromCodePoint(codePoint)) ? 0 : eastAsianWidth(codePoint);
}

export function displayWidth(text: string): number {
  if (ALL_NARROW.test(text)) return text.length;
  let width = 0;
  for (const char of text) width += charWidth(char.codePointAt(0) as number);
  return width;
}

/** Splits text into characters, each with the marks that combine with it. */
export function splitCharacters(text: string): string[] {
  const characters: string[] = [];
  for (const char of text) {
    const combines = characters.length > 0 && charWidth(char.codePointAt(0) as number) === 0;
    characters.push(combines ? characters.pop() + char : char);
  }
  return characters;
}

/** The longest start of `text` that fits in `columns`. */
export function fitWidth(text: string, columns: number): string {
  // One more than fits, which might be a combining mark.
  const head = text.slice(0, Math.max(0, columns) + 1);
  if (ALL_NARROW.test(head)) return head.slice(0, Math.max(0, columns));
  let used = 0;
  let end = 0;
  for (const char of text) {
    used += charWidth(char.codePointAt(0) as number);
    if (used > columns) break;
    end += char.length;
  }
  return text.slice(0, end);
}

/** Removes combining marks that have no character of their own, and would change the one before the text. */
export function withoutLeadingMarks(text: string): string {
  return text.charCodeAt(0) >= FIRST_COMBINING ? text.replace(LEADING_MARKS, '') : text;
}

/** Removes whatever a terminal would act on instead of showing. */
export function printable(text: string): string {
  return ALL_NARROW.test(text) && !/[\x7f-\x9f]/.test(text) ? text : text.replace(UNPRINTABLE, '');
}
