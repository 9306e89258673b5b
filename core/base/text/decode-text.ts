// Art and text files do not say how they are encoded, so it is worked out from their bytes and their SAUCE.
import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { type Sauce, splitSauce } from './sauce.ts';

export interface DecodedText {
  /** Line ends and control characters are left as they are. */
  readonly text: string;
  /** What it was read as, by iconv-lite's name: `utf8`, `cp437`, `cp866`, `latin1`, … */
  readonly encoding: string;
  readonly sauce: Sauce | undefined;
}

export interface DecodeOptions {
  /** Known for certain, so nothing is guessed. */
  readonly encoding?: string | undefined;
  /** For bytes that are not UTF-8 and whose SAUCE names no code page. The default is CP437. */
  readonly fallback?: string | undefined;
}

const BYTE_ORDER_MARK = Buffer.from('\ufeff');
// Pairs such as █▓, ╔╗ and ─┐ in CP437 are also valid UTF-8, for characters that no text has on their own.
// The first bytes that are left out begin Latin, Greek and Cyrillic letters.
const DRAWING_PAIR =
  /[\xdb-\xdf][\x80-\xbf]|[\xc6-\xcd\xcf\xd1-\xda][\xb0-\xbf]|\xc4[\xb3\xb4\xbf]|(?<![A-Za-z])\xc4[\xb0-\xbf]/g;
// Latin-1 letters, punctuation, lines and blocks, or a Cyrillic word: what no code page spells by chance.
const PLAINLY_UNICODE = /[\xa0-\xff\u2010-\u27bf]|[\u0400-\u045f]{2}/;
const PAGES_BY_NICKNAME: Readonly<Record<string, string>> = { '819': 'latin1', '872': 'cp855', mik: 'mik' };

/** True for UTF-8 with something beyond ASCII in it. CP437 art that is valid UTF-8 by chance is not. */
export function looksLikeUtf8(bytes: Buffer): boolean {
  if (bytes.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK)) return true;
  if (isAscii(bytes) || !isUtf8(bytes)) return false;
  return /[\x80-\xff]/.test(bytes.toString('latin1').replace(DRAWING_PAIR, ''));
}

/** The code page of a SAUCE font such as `Amiga Topaz 2+` or `IBM VGA50 866`, if it names one that we know. */
export function codePageOfFont(fontName: string): string | undefined {
  const name = fontName.toLowerCase();
  if (/^(amiga|topaz|microknight|mosoul|p0t-noodle)/.test(name)) return 'latin1';
  const page = /^ibm [ev]ga\w* +(\w+)$/.exec(name)?.[1];
  const encoding = page && (Object.hasOwn(PAGES_BY_NICKNAME, page) ? PAGES_BY_NICKNAME[page] : `cp${page}`);
  return encoding && iconv.encodingExists(encoding) ? encoding : undefined;
}

function guessEncoding(bytes: Buffer, sauce: Sauce | undefined, fallback: string): string {
  const named = sauce && codePageOfFont(sauce.fontName);
  if (!looksLikeUtf8(bytes)) return named ?? fallback;
  // Editors keep the font when they export as UTF-8, so the bytes can outvote it.
  const text = named && named !== 'cp437' ? bytes.toString() : undefined;
  return named && text && !text.startsWith('\ufeff') && !PLAINLY_UNICODE.test(text) ? named : 'utf8';
}

/** As Windows editors save "Unicode". The mark alone is also two CP437 characters, which NULs never follow. */
const isUtf16 = (file: Buffer): boolean =>
  ['fffe', 'feff'].includes(file.toString('hex', 0, 2)) && file.subarray(0, 64).includes(0);

/** A file's text, without its byte order mark, end-of-file mark, SAUCE record and comments. */
export function decodeText(file: Buffer, options: DecodeOptions = {}): DecodedText {
  if (!options.encoding && isUtf16(file))
    return decodeText(Buffer.from(iconv.decode(file, 'utf16')), { encoding: 'utf8' });
  const { picture, sauce } = splitSauce(file);
  const encoding = options.encoding || guessEncoding(picture, sauce, options.fallback ?? 'cp437');
  return { text: iconv.decode(picture, encoding), encoding, sauce };
}
