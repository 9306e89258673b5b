// Quoting for replies, in FSC-0032's form: a space, the author's initials, ">" and a space.
import { atOnce, Pace, type Steps } from '../../base/runtime/steps.ts';
import { ESCAPE_CODE } from '../../base/text/escapes.ts';
import { splitLazily } from '../../base/text/pieces.ts';
import { charWidth, displayWidth, fitWidth, printable } from '../../base/text/width.ts';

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
const CODE = new RegExp(ESCAPE_CODE, 'g');
/** A move to the right, or a repeat of the last character. */
const SPACING = /^\x1b\[(\d*)([Cab])$/;
const MAX_SPACING = 80;
/** No more characters of a message are offered, however its codes expand. */
const MAX_QUOTE_LENGTH = 2_000_000;
/** What a line, a word or a code costs beyond its characters, counted in characters. */
const PART_COST = 8;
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

function* plainLine(line: string, pace: Pace): Steps<string> {
  let [plain, last] = ['', ''];
  for (const [text, code] of splitLazily(line, CODE)) {
    const [, count = '', final] = SPACING.exec(code) ?? [];
    const shown = printable(text.replaceAll('\t', '    '));
    last = [...shown.slice(-2)].at(-1) ?? last;
    const spacing = (final === 'b' ? last : ' ').repeat(
      final ? Math.min(MAX_SPACING, Number(count) || 1) : 0,
    );
    plain += shown + spacing;
    if (plain.length > MAX_QUOTE_LENGTH) break;
    if (pace.isDueAfter(shown.length + spacing.length + PART_COST)) yield;
  }
  return plain;
}

const isBlank = (line: string): boolean => line.trim() === '';

/** What the author wrote, without what software added to it. */
function* writtenLines(body: string, pace: Pace): Steps<string[]> {
  const lines: string[] = [];
  let [end, length] = [0, 0];
  for (const [line] of splitLazily(body, /\r\n?|\n/g)) {
    if (pace.isDueAfter(PART_COST)) yield;
    if (CONTROL_LINE.test(line)) continue;
    const plain = yield* plainLine(line, pace);
    if (lines.length > 0 || !isBlank(plain)) lines.push(plain);
    if (!isBlank(plain) && !TEAR_LINE.test(plain)) end = lines.length;
    length += plain.length;
    if (length > MAX_QUOTE_LENGTH) break;
  }
  return lines.slice(0, end);
}

function* passagesOf(lines: readonly string[], pace: Pace): Steps<Passage[]> {
  const passages: Passage[] = [];
  let isSignature = false;
  for (const line of lines) {
    if (pace.isDueAfter(line.length + PART_COST)) yield;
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
function* wrap(text: string, columns: number, pace: Pace, add: (line: string) => void): Steps {
  let [line, used] = ['', 0];
  const endLine = (): void => {
    add(line);
    [line, used] = ['', 0];
  };
  for (const [word] of text.matchAll(/ *[^ ]+/g)) {
    if (pace.isDueAfter(word.length)) yield;
    if (fitWidth(word, columns - used).length === word.length) {
      [line, used] = [line + word, used + displayWidth(word)];
      continue;
    }
    if (line) endLine();
    for (const character of word.trimStart()) {
      const width = charWidth(character.codePointAt(0) as number);
      if (line && width > 0 && used + width > columns) endLine();
      [line, used] = [line + character, used + width];
      if (pace.isDueAfter(1)) yield;
    }
  }
  endLine();
}

/** The lines that a reply can pick from, as plain text. Earlier quotes keep their marks: ` BD> Ad> Hi!`. */
export function* quoting(body: string, { from, width }: QuoteOptions): Steps<string[]> {
  const own = ` ${initialsOf(from)}> `;
  const pace = new Pace();
  const lines: string[] = [];
  for (const { marks, text } of yield* passagesOf(yield* writtenLines(body, pace), pace)) {
    // The oldest marks give way when quoting has gone too deep for the line.
    const fitted = fitWidth(marks, width - displayWidth(own) - NARROWEST_TEXT);
    const prefix = own + fitted.slice(0, fitted.lastIndexOf(' ') + 1);
    const columns = Math.max(2, width - displayWidth(prefix));
    yield* wrap(text, columns, pace, (line) => lines.push((prefix + line).trimEnd()));
    if (pace.isDueAfter(PART_COST)) yield;
  }
  return lines;
}

export const quoteLines = (body: string, options: QuoteOptions): string[] => atOnce(quoting(body, options));
