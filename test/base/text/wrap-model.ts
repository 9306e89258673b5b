// Word wrap done the slow and obvious way, sharing no code with the engine.
import fc from 'fast-check';

const WIDTHS = { 日: 2, '😀': 2, '\u0301': 0, '\n': 0 };

export const CHARACTER = fc.constantFrom(...'aaabbc    \n\t日😀\u0301');
export const PROSE = fc.string({ unit: CHARACTER, maxLength: 80, size: 'max' });

export const measure = (characters) =>
  [...characters].reduce(
    (column, char) => column + (char === '\t' ? 4 - (column % 4) : (WIDTHS[char] ?? 1)),
    0,
  );

function firstRowLength(characters, width) {
  const fits = (count) =>
    measure(characters.slice(0, count)) <= width ||
    characters.slice(0, count).filter((char) => WIDTHS[char] !== 0).length <= 1;
  if (fits(characters.length)) return characters.length;
  let count = characters.length;
  while (!fits(count)) count--;
  const isBlank = (char) => char === ' ' || char === '\t';
  const blank = characters
    .slice(0, count)
    .findLastIndex((char, index) => isBlank(char) && measure(characters.slice(0, index)) > 0);
  return blank >= 0 ? blank + 1 : count + (isBlank(characters[count]) ? 1 : 0);
}

/** The rows with all their characters. A paragraph's last row ends in a line feed, even the text's last. */
export function modelRows(text, width) {
  return text.split('\n').flatMap((paragraph) => {
    const rest = [...paragraph, '\n'];
    const rows = [];
    while (rest.length > 0) rows.push(rest.splice(0, firstRowLength(rest, width)).join(''));
    return rows;
  });
}

export const shownRow = (row) => row.replace(/[ \t\n]$/, '');
