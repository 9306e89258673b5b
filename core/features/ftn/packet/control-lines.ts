// Parts a message's text into its body and its control lines (FTS-0004, FTS-4000), before any decoding.
import type { RawText } from './packet.ts';

/** A line that starts with byte 01. The name is as written, without its colon. */
type Kludge = readonly [name: RawText, value: RawText];

export interface MessageParts {
  /** The echo's tag. Netmail has none. */
  readonly area: RawText | undefined;
  readonly kludges: readonly Kludge[];
  /** Lines end in LF. */
  readonly body: RawText;
  /** The whole line. */
  readonly tear: RawText | undefined;
  /** The whole line. */
  readonly origin: RawText | undefined;
  /** Each line without its tag. */
  readonly seenBy: readonly RawText[];
  readonly path: readonly RawText[];
}

const KLUDGE_MARK = '\x01';
// FSC-0068 asks readers to allow byte 01 before AREA and SEEN-BY.
const AREA = /^\x01?AREA:/;
const SEEN_BY = /^\x01?SEEN-BY:/;
const PATH = /^\x01PATH:/;
const TEAR = /^---(?: |$)/;
const ORIGIN = /^ ?\* Origin:/;
const BLANK = /^[ \n\x1a]*$/;
/** A kludge or a blank line. */
const FILLER = new RegExp(`^${KLUDGE_MARK}|${BLANK.source}`);
const ECHO_TRAILER = new RegExp(`${FILLER.source}|${SEEN_BY.source}`);

/** The rest of a line, without the spaces around it. Not by `trim`, which takes byte A0 for a space. */
function valueFrom(line: RawText, from: number): RawText {
  let start = from;
  let end = line.length;
  while (start < end && line.charCodeAt(start) <= 0x20) start++;
  while (end > start && line.charCodeAt(end - 1) <= 0x20) end--;
  return line.slice(start, end);
}

const afterTag = (line: RawText): RawText => valueFrom(line, line.indexOf(':') + 1);

function readKludge(line: RawText): Kludge {
  const end = line.search(/[: ]|$/);
  return [line.slice(1, end), valueFrom(line, end + 1)];
}

function splitLines(text: RawText): RawText[] {
  if (!text.includes('\n')) return text.split('\r');
  return text.includes('\r') ? text.split(/\r\n?/) : text.split('\n');
}

/** Where the run of such lines starts that stops before `end`. */
function startOfRun(lines: readonly RawText[], end: number, pattern: RegExp): number {
  let start = end;
  while (start > 0 && pattern.test(lines[start - 1] as RawText)) start--;
  return start;
}

const lineBefore = (lines: readonly RawText[], end: number, pattern: RegExp): RawText | undefined =>
  end > 0 && pattern.test(lines[end - 1] as RawText) ? lines[end - 1] : undefined;

export const isEchomail = (text: RawText): boolean => AREA.test(text);

export function splitText(text: RawText): MessageParts {
  const lines = splitLines(text);
  const area = isEchomail(text) ? afterTag(lines.shift() as RawText) : undefined;

  // SEEN-BY, origin and tear lines count only at the very end. Anywhere else they are quoted text.
  const trailerStart = startOfRun(lines, lines.length, area === undefined ? FILLER : ECHO_TRAILER);
  const origin = lineBefore(lines, trailerStart, ORIGIN);
  const tearEnd = startOfRun(lines, origin ? trailerStart - 1 : trailerStart, FILLER);
  const tear = lineBefore(lines, tearEnd, TEAR);
  const bodyEnd = tear ? startOfRun(lines, tearEnd - 1, FILLER) : tearEnd;

  const kludges: Kludge[] = [];
  const body: RawText[] = [];
  const seenBy: RawText[] = [];
  const path: RawText[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as RawText;
    if (index >= trailerStart && SEEN_BY.test(line)) seenBy.push(afterTag(line));
    else if (index >= trailerStart && PATH.test(line)) path.push(afterTag(line));
    else if (line.startsWith(KLUDGE_MARK)) kludges.push(readKludge(line));
    else if (index < bodyEnd) body.push(line);
  }
  return { area, kludges, body: body.join('\n'), tear, origin, seenBy, path };
}

/** An echomail's text as it came, less its SEEN-BY and PATH lines. */
export function withoutRoute(text: RawText): RawText {
  const lines = splitLines(text);
  const trailer = lines.splice(startOfRun(lines, lines.length, ECHO_TRAILER));
  const kept = trailer.filter((line) => !(BLANK.test(line) || SEEN_BY.test(line) || PATH.test(line)));
  return `${lines.concat(kept).join('\r')}\r`;
}

/** The first value under this name, which is given in upper case. An empty value counts as none. */
export function kludgeValue({ kludges }: MessageParts, name: string): RawText | undefined {
  for (const [written, value] of kludges) {
    if (value && written.length === name.length && written.toUpperCase() === name) return value;
  }
  return undefined;
}
