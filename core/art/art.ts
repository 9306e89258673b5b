import iconv from 'iconv-lite';
import { AnsiParser, type AnsiToken } from '../terminal/ansi-parser.ts';
import { withLowGlyphs } from '../terminal/encoding.ts';
import { findFont } from '../terminal/fonts.ts';
import type { Dialect } from '../terminal/interpreter.ts';
import { splitSauce } from '../text/sauce.ts';
import { type MciToken, splitMci } from './mci.ts';

export type ArtToken = AnsiToken | MciToken;

/** A picture, parsed once and shared by all callers. */
export interface Art {
  /** Without the line end that closes the file, which is drawn only where it is wanted. */
  readonly tokens: readonly ArtToken[];
  readonly endsWithNewLine: boolean;
  readonly dialect: Dialect;
  readonly hasIceColours: boolean;
  readonly font: number | undefined;
}

const PC_SCREEN_WIDTH = 80;
// A reply to a query in art would arrive as the caller's typing.
const QUERY = /[cn]$/;

export function parseArt(file: Buffer, encoding: string): Art {
  if (!iconv.encodingExists(encoding))
    throw new Error(`Art cannot be read as "${encoding}": no such encoding`);
  const { picture, sauce } = splitSauce(file);
  const isUnicode = /^utf/i.test(encoding);
  const decoded = iconv.decode(picture, encoding).replace(/\r?\n/g, '\r\n');
  const text = isUnicode ? decoded : withLowGlyphs(decoded);
  const endsWithNewLine = text.endsWith('\r\n');
  const width = sauce?.width ?? (isUnicode ? undefined : PC_SCREEN_WIDTH);
  // Editors leave the line end off a full 80-column line. At other widths they differ, and waiting suits both.
  const wrapsAtOnce = !isUnicode && width === PC_SCREEN_WIDTH;
  const tokens = new AnsiParser()
    .parse(endsWithNewLine ? text.slice(0, -2) : text)
    .filter((token) => token.kind !== 'sequence' || !QUERY.test(token.name))
    .flatMap((token): ArtToken[] => (token.kind === 'text' ? splitMci(token.source) : [token]));
  return {
    tokens,
    endsWithNewLine,
    dialect: { width, wrapsAtOnce, clearHomes: true },
    hasIceColours: sauce?.hasIceColours ?? false,
    font: sauce && findFont(sauce.fontName),
  };
}
