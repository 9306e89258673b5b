// Parts a message's text into its body and its control lines (FTS-0004, FTS-4000), before any decoding.
import type { RawText } from './packet.ts';

/** A line that starts with byte 01. The name is as written, without its colon. */
export type Kludge = readonly [name: RawText, value: RawText];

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
  /** The text as it came, less its SEEN-BY and PATH lines. */
  withoutRoute(): RawText;
}

const KLUDGE_MARK = '\x01';
// FSC-0068 asks readers to allow byte 01 before AREA and SEEN-BY.
const AREA = /^\x01?AREA:/;
const SEEN_BY = /^\x01?SEEN-BY:/;
const PATH = /^\x01PATH:/;
const TEAR = /^---(?: |$)/;
const ORIGIN = /^ ?\* Origin:/;

const afterTag = (line: RawText): RawText => trimSpaces(line.slice(line.indexOf(':') + 1));
const isBlank = (line: RawText): boolean => !/[^ \n\x1a]/.test(line);

/** Not `trim`, which takes byte A0 for a space. */
function trimSpaces(raw: RawText): RawText {
  let [start, end] = [0, raw.length];
  while (start < end && raw.charCodeAt(start) <= 0x20) start++;
  while (end > start && raw.charCodeAt(end - 1) <= 0x20) end--;
  return raw.slice(start, end);
}

function readKludge(line: RawText): Kludge {
  const end = line.search(/[: ]|$/);
  return [line.slice(1, end), trimSpaces(line.slice(end + 1))];
}

function splitLines(text: RawText): RawText[] {
  if (!text.includes('\n')) return text.split('\r');
  return text.includes('\r') ? text.split(/\r\n?/) : text.split('\n');
}

export function splitText(text: RawText): MessageParts {
  const lines = splitLines(text);
  const lineAt = (index: number): RawText => lines[index] ?? '';
  const area = AREA.test(lineAt(0)) ? afterTag(lineAt(0)) : undefined;
  const first = area === undefined ? 0 : 1;

  // SEEN-BY, origin and tear lines count only at the very end. Anywhere else they are quoted text.
  let end = lines.length;
  const backOver = (test: (line: RawText) => boolean): void => {
    while (end > first && test(lineAt(end - 1))) end--;
  };
  const take = (pattern: RegExp): RawText | undefined =>
    end > first && pattern.test(lineAt(end - 1)) ? lineAt(--end) : undefined;
  const isFiller = (line: RawText): boolean => line.startsWith(KLUDGE_MARK) || isBlank(line);

  backOver((line) => isFiller(line) || (area !== undefined && SEEN_BY.test(line)));
  const trailerStart = end;
  const origin = take(ORIGIN);
  backOver(isFiller);
  const tear = take(TEAR);
  backOver(isFiller);

  const kludges: Kludge[] = [];
  const body: RawText[] = [];
  const seenBy: RawText[] = [];
  const path: RawText[] = [];
  for (let index = first; index < lines.length; index++) {
    const line = lineAt(index);
    if (index >= trailerStart && SEEN_BY.test(line)) seenBy.push(afterTag(line));
    else if (index >= trailerStart && PATH.test(line)) path.push(afterTag(line));
    else if (line.startsWith(KLUDGE_MARK)) kludges.push(readKludge(line));
    else if (index < end) body.push(line);
  }

  const withoutRoute = (): RawText => {
    const isRoute = (line: RawText): boolean => isBlank(line) || SEEN_BY.test(line) || PATH.test(line);
    return `${lines.filter((line, index) => index < trailerStart || !isRoute(line)).join('\r')}\r`;
  };
  return { area, kludges, body: body.join('\n'), tear, origin, seenBy, path, withoutRoute };
}

/** The first value under this name, which is given in upper case. An empty value counts as none. */
export function kludgeValue({ kludges }: MessageParts, name: string): RawText | undefined {
  for (const [written, value] of kludges) {
    if (value && written.length === name.length && written.toUpperCase() === name) return value;
  }
  return undefined;
}
