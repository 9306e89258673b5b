import iconv from 'iconv-lite';
import { atOnce, Pace, type Steps } from '../../base/runtime/steps.ts';
import { decodeText } from '../../base/text/decode-text.ts';
import { piecesOf } from '../../base/text/pieces.ts';
import { AnsiParser, type AnsiToken } from '../terminal/ansi-parser.ts';
import { withLowGlyphs } from '../terminal/encoding.ts';
import { findFont } from '../terminal/fonts.ts';
import type { Dialect } from '../terminal/interpreter.ts';
import { type MciToken, splitMci } from './mci.ts';

export type ArtToken = AnsiToken | MciToken;

/** A picture, parsed once and shared by all callers. */
export interface Art {
  /** Without the line end that closes the file, which is drawn only where it is wanted. */
  readonly tokens: readonly ArtToken[];
  /** What is left of the parsing, which reading `tokens` would do at once. */
  readonly parsing: Steps;
  /** In characters. */
  readonly length: number;
  readonly endsWithNewLine: boolean;
  readonly dialect: Dialect;
  readonly hasIceColours: boolean;
  readonly font: number | undefined;
  /** False for CP437, which is also what art is taken for when nothing says what it is. */
  readonly hasKnownEncoding: boolean;
}

const PC_SCREEN_WIDTH = 80;
// A reply to a query in art would arrive as the caller's typing.
const QUERY_SEQUENCE = /[cn]$|\$[pw]$|^(\*y|\?S|>q)$/;
const QUERY_STRING = /^\x1b(P[$+]q|\][\d;]+\?|_SyncTERM:(VER|Q;|C;L\b))/;
const AMIGA_CSI = '\x9b';

const isQuery = (token: AnsiToken): boolean =>
  token.kind === 'sequence'
    ? QUERY_SEQUENCE.test(token.name)
    : token.kind === 'string' && QUERY_STRING.test(token.source);

function* parseInto(tokens: ArtToken[], text: string, isUnicode: boolean): Steps {
  const pace = new Pace();
  let prepared = '';
  for (const piece of piecesOf(text)) {
    prepared += isUnicode ? piece : withLowGlyphs(piece).replaceAll(AMIGA_CSI, '\x1b[');
    if (pace.isDueAfter(piece.length / 4)) yield;
  }
  let previous = '';
  for (const token of new AnsiParser().tokensOf(prepared)) {
    if (token.source === '\n' && previous !== '\r') tokens.push({ kind: 'control', source: '\r' });
    if (token.kind === 'text') for (const part of splitMci(token.source)) tokens.push(part);
    else if (!isQuery(token)) tokens.push(token);
    previous = token.source;
    if (pace.isDueAfter(token.source.length)) yield;
  }
}

/** Without an `encoding`, the file's bytes and SAUCE decide, and failing those it is `fallback` or CP437. */
export function parseArt(file: Buffer, encoding?: string, fallback?: string): Art {
  if (encoding && !iconv.encodingExists(encoding))
    throw new Error(`Art cannot be read as "${encoding}": no such encoding`);
  const { text, sauce, encoding: found } = decodeText(file, { encoding, fallback });
  const isUnicode = /^utf/i.test(found);
  const endsWithNewLine = text.endsWith('\n');
  // UTF-8 under a PC name has mostly been converted from art for 80 columns.
  const width = sauce?.width ?? (isUnicode && encoding ? undefined : PC_SCREEN_WIDTH);
  // Editors leave the line end off a full 80-column line. At other widths they differ, and waiting suits both.
  const wrapsAtOnce = !isUnicode && width === PC_SCREEN_WIDTH;
  const tokens: ArtToken[] = [];
  const parsing = parseInto(
    tokens,
    endsWithNewLine ? text.slice(0, text.endsWith('\r\n') ? -2 : -1) : text,
    isUnicode,
  );
  return {
    get tokens(): readonly ArtToken[] {
      atOnce(parsing);
      return tokens;
    },
    parsing,
    length: text.length,
    endsWithNewLine,
    dialect: { width, wrapsAtOnce, clearHomes: true },
    hasIceColours: sauce?.hasIceColours ?? false,
    font: sauce && findFont(sauce.fontName),
    hasKnownEncoding: !/437$/.test(found),
  };
}
