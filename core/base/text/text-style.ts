import type { Styled } from './styled.ts';

export interface TextStyle {
  readonly name: string;
  /** What stands for it in the arguments of an MCI code. */
  readonly letter: string;
  /** What stands for it after `!` in a format string. */
  readonly transform: string;
  readonly apply: (text: string) => string;
}

const WORD = /([\p{L}\p{N}_])(\S*)/gu;
const L33T: Readonly<Record<string, string>> = { a: '4', e: '3', i: '1', o: '0', s: '5', t: '7' };

const upper = (text: string): string => text.toUpperCase();
const lower = (text: string): string => text.toLowerCase();
const eachWord =
  (first: typeof upper, rest: typeof upper) =>
  (text: string): string =>
    text.replace(WORD, (_, head: string, tail: string) => first(head) + rest(tail));

const style = (name: string, letter: string, transform: string, apply: TextStyle['apply']): TextStyle => ({
  name,
  letter,
  transform,
  apply,
});

export const NORMAL_STYLE: TextStyle = style('normal', 'N', 'normal', (text) => text);

export const TEXT_STYLES: readonly TextStyle[] = [
  NORMAL_STYLE,
  style('upper', 'U', 'styleUpper', upper),
  style('lower', 'l', 'styleLower', lower),
  style('title', 'T', 'styleTitle', eachWord(upper, lower)),
  style('first lower', 'f', 'styleFirstLower', eachWord(lower, upper)),
  style('small vowels', 'v', 'styleSmallVowels', (text) => upper(text).replace(/[AEIOU]/g, lower)),
  style('big vowels', 'V', 'styleBigVowels', (text) => lower(text).replace(/[aeiou]/g, upper)),
  style('small i', 'i', 'styleSmallI', (text) => upper(text).replaceAll('I', 'i')),
  style('mixed', 'M', 'styleMixed', (text) =>
    text.replace(/\p{L}/gu, (letter) => (Math.random() < 0.5 ? upper : lower)(letter)),
  ),
  style('l33t', '3', 'styleL33t', (text) => lower(text).replace(/[aeiost]/g, (c) => L33T[c] ?? c)),
];

export function findTextStyle(nameOrLetter: unknown): TextStyle | undefined {
  // HJSON reads the letter of l33t as a number.
  const wanted = String(nameOrLetter);
  return TEXT_STYLES.find(({ name, letter }) => wanted === name || wanted === letter);
}

/** Restyles the text as a whole, so that a colour change inside a word does not start a new word. */
export function applyTextStyle(styled: Styled, { apply }: Pick<TextStyle, 'apply'>): Styled {
  if (apply === NORMAL_STYLE.apply) return styled;
  const texts = styled.filter((piece) => typeof piece === 'string');
  const restyled = apply(texts.join('\0')).split('\0');
  let next = 0;
  return styled.map((piece) => (typeof piece === 'string' ? (restyled[next++] ?? '') : piece));
}
