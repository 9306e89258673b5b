// Quoting for replies, in FSC-0032's form: a space, the author's initials, ">" and a space.
import { displayWidth, fitWidth, printable, splitCharacters } from '../text/width.ts';

export interface QuoteOptions {
  /** The author of the message. */
  readonly from: string;
  /** The columns that a line may fill. */
  readonly width: number;
}

/** Lines that are wrapped together. */
interface Passage {
  /** The marks of earlier quoting, such as `Ad> `. */
  readonly marks: string;
  text: string;
  /** Laid out by its author, so no other line is joined to it. */
  readonly isFixed: boolean;
}

const NARROWEST_TEXT = 10;
const CONTROL_LINE = /^(\x01|SEEN-BY: | \* Origin: )/;
const TEAR_LINE = /^---( |$)/;
const SIGNATURE_LINE = '-- ';
const SEQUENCE = /\x1b\[([0-?]*)[ -/]*([@-~])/g;
const QUOTE_MARKS = /^ {0,2}((?:[\p{L}\p{N}]{0,3}>{1,9}(?: {1,2}(?=[\p{L}\p{N}]{0,3}>)| |$)|>{1,9}){1,20})/u;
// An indent, columns, drawing characters, or no word at all.
const LAID_OUT = /^ | {3}|[\u2500-\u25ff]|^[^\p{L}\p{N}]*$/u;
const LIST_ITEM = /^([-*+•]|\d{1,3}[.)]) /;

/** `Ada Quill` gives `AQ`, and `Ada` gives `Ad`. */
export function initialsOf(name: string): string {
  const words = name
    .split(/\s+/)
    .map((word) => word.match(/[\p{L}\p{N}]/gu) ?? [])
    .filter((letters) => letters.length > 0);
  const [first = '', second = ''] = words[0] ?? [];
  const last = words.length > 1 ? words.at(-1)?.[0] : undefined;
  return first.toUpperCase() + (last?.toUpperCase() ?? second.toLowerCase());
}

function plainLine(line: string): string {
  const spaced = line.replace(SEQUENCE, (_, count: string, final: string) =>
    final === 'C' ? ' '.repeat(Math.min(80, Number.parseInt(count, 10) || 1)) : '',
  );
  return printable(spaced.replaceAll('\t', '    '));
}

/** What the author wrote, without what software added to it. */
function writtenLines(body: string): string[] {
  const lines = body
    .split(/\r\n?|\n/)
    .filter((line) => !CONTROL_LINE.test(line))
    .map(plainLine);
  const isBlank = (line: string | undefined): boolean => line?.trim() === '';
  while (isBlank(lines.at(-1)) || TEAR_LINE.test(lines.at(-1) ?? '')) lines.pop();
  return lines.slice(lines.findIndex((line) => !isBlank(line)));
}

function passagesOf(lines: readonly string[]): Passage[] {
  const passages: Passage[] = [];
  let isSignature = false;
  for (const line of lines) {
    const [matched = '', quoted] = QUOTE_MARKS.exec(line) ?? [];
    const marks = quoted ? `${quoted.trim().replace(/ +/g, ' ')} ` : '';
    const text = line.slice(matched.length).trimEnd();
    isSignature ||= line === SIGNATURE_LINE;
    const isFixed = isSignature || LAID_OUT.test(text);
    const last = passages.at(-1);
    if (last?.marks === marks && !last.isFixed && !isFixed && !LIST_ITEM.test(text)) last.text += ` ${text}`;
    else passages.push({ marks, text, isFixed });
  }
  return passages;
}

/** Breaks at spaces, and inside a word only if it is longer than a line. */
function wrap(text: string, columns: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const [word] of text.matchAll(/ *[^ ]+/g)) {
    if (displayWidth(line + word) <= columns) {
      line += word;
      continue;
    }
    if (line) lines.push(line);
    line = '';
    for (const character of splitCharacters(word.trimStart())) {
      if (line && displayWidth(line + character) > columns) {
        lines.push(line);
        line = '';
      }
      line += character;
    }
  }
  return [...lines, line];
}

/** The lines that a reply can pick from, as plain text. Earlier quotes keep their marks: ` BD> Ad> Hi!`. */
export function quoteLines(body: string, { from, width }: QuoteOptions): string[] {
  const own = ` ${initialsOf(from)}> `;
  return passagesOf(writtenLines(body)).flatMap(({ marks, text }) => {
    // The oldest marks give way when quoting has gone too deep for the line.
    const fitted = fitWidth(marks, width - displayWidth(own) - NARROWEST_TEXT);
    const prefix = own + fitted.slice(0, fitted.lastIndexOf(' ') + 1);
    return wrap(text, Math.max(2, width - displayWidth(prefix))).map((line) => (prefix + line).trimEnd());
  });
}
