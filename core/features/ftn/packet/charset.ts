// Character sets, and their names in a CHRS line (FTS-5003).
import iconv from 'iconv-lite';
import { memoize } from '../../../base/runtime/memo.ts';
import { findEncoding, withLowGlyphs } from '../../../screen/terminal/encoding.ts';
import type { RawText } from './packet.ts';

export interface Charset {
  /** The value of a CHRS line, such as `CP437 2`. */
  readonly chrs: string;
  decode(raw: RawText): string;
  /** Undefined if a character would be lost. Typographic quotes and the like get plain stand-ins. */
  encode(text: string): RawText | undefined;
}

export const BEYOND_ASCII = /[^\0-\x7f]/;
const BEYOND_PLAIN_TEXT = /[^\n -~]/;
const EACH_BEYOND_ASCII = /[^\0-\x7f]/gu;

/** FTS-5003 4: the identifiers that are not simply the encoding's name. The first of each is the one we write. */
const ENCODING_OF: ReadonlyMap<string, string> = new Map([
  ['LATIN-1', 'iso88591'],
  ['LATIN-2', 'iso88592'],
  ['LATIN-5', 'iso88599'],
  ['LATIN-9', 'iso885915'],
  ['CP10000', 'macintosh'],
  ['KOI8-R', 'koi8r'],
  ['KOI8-U', 'koi8u'],
  ['CP848', 'cp1125'],
  ['CP437', 'cp437'],
  ['CP866', 'cp866'],
  ['LATIN1', 'iso88591'],
  ['LATIN2', 'iso88592'],
  ['MAC', 'macintosh'],
  ['IBMPC', 'cp437'],
  ['+7_FIDO', 'cp866'],
]);

export const UTF8: Charset = {
  chrs: 'UTF-8 4',
  decode: (raw: RawText): string => (BEYOND_ASCII.test(raw) ? Buffer.from(raw, 'latin1').toString() : raw),
  encode: (text: string): RawText => Buffer.from(text).toString('latin1'),
};

function chrsOf(encoding: string): string {
  if (/^(us)?ascii$/.test(encoding)) return 'ASCII 1';
  const listed = [...ENCODING_OF].find(([, name]) => name === encoding)?.[0];
  return `${listed ?? encoding.toUpperCase().replace(/^(WINDOWS|WIN|IBM)?(?=\d)/, 'CP')} 2`;
}

/** Takes a CHRS identifier or an encoding's name. Undefined if it is neither UTF-8 nor one byte a character. */
export const findCharset: (name: string) => Charset | undefined = memoize(64, (name: string) => {
  const encoding = findEncoding(ENCODING_OF.get(name.toUpperCase()) ?? name);
  if (!encoding) return undefined;
  if (encoding.name === 'utf8') return UTF8;

  const decode = (raw: RawText): string => {
    if (!BEYOND_PLAIN_TEXT.test(raw)) return raw;
    const text = iconv.decode(Buffer.from(raw, 'latin1'), encoding.name);
    return encoding.name === 'cp437' ? withLowGlyphs(text) : text;
  };
  const byteFor = memoize(1024, (char: string): RawText => {
    // The white smiley is byte 01, which opens a control line. The black one stands in for it.
    const byte = encoding.represent((char === '☺' ? '☻' : char).codePointAt(0) ?? 0);
    // Byte 1A, an arrow, ends a file for DOS programs.
    const isLost = byte === '?' || byte === '\x1a' || (/\p{L}/u.test(char) && decode(byte) !== char);
    return isLost ? '' : byte;
  });
  return {
    chrs: chrsOf(encoding.name),
    decode,
    encode(text: string): RawText | undefined {
      let isWhole = true;
      const raw = text.normalize().replace(EACH_BEYOND_ASCII, (char) => {
        isWhole &&= byteFor(char) !== '';
        return byteFor(char);
      });
      return isWhole ? raw : undefined;
    },
  };
});

/** The longest start of `raw` that fits in `limit` bytes and ends between two characters. */
export function cutToBytes(raw: RawText, limit: number, charset: Charset): RawText {
  let end = limit;
  if (charset === UTF8) while (end > Math.max(0, limit - 3) && (raw.charCodeAt(end) & 0xc0) === 0x80) end--;
  return raw.slice(0, end);
}
