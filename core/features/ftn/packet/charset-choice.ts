// Which charset an arriving message is in, from its labels, its bytes and its link.
import { isUtf8 } from 'node:buffer';
import { memoize } from '../../../base/runtime/memo.ts';
import { looksLikeUtf8 } from '../../../base/text/decode-text.ts';
import { BEYOND_ASCII, type Charset, findCharset, UTF8 } from './charset.ts';
import type { RawText } from './packet.ts';

/** Other spellings that are met, in capitals and without their punctuation. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['7FIDO', 'cp866'],
  ['FIDO7', 'cp866'],
  ['ALT', 'cp866'],
  ['KOI8', 'koi8r'],
  ['AMIGA', 'latin1'],
  ['65001', 'utf8'],
  ['CP65001', 'utf8'],
]);
const MAX_LABEL = 40;
const MAX_LABEL_WORDS = 3;
const DOS_CODE_PAGE = /^CP[478]\d\d /;

/** ASCII says nothing of the bytes that need a charset, and IBMPC came to mean any DOS code page (FTS-5003 5). */
type Label = Charset | 'ASCII' | 'IBMPC';

/** A level may follow the name, and the name may have spaces in it, so the fewest words that name one count. */
const readLabel = memoize(64, (written: string): Label | undefined => {
  const words = written.toUpperCase().match(/[^\s,;]+/g) ?? [];
  let name = '';
  for (const word of words.slice(0, MAX_LABEL_WORDS)) {
    name += word.replace(/[^A-Z0-9]/g, '');
    if (/^(US)?ASCII$/.test(name)) return 'ASCII';
    if (/^(IBMPC|PC8|DOS|OEM)$/.test(name)) return 'IBMPC';
    const charset = name && findCharset(SPELLINGS.get(name) ?? name);
    if (charset) return charset;
  }
  return undefined;
});

const labelOf = (written: RawText): Label | undefined => readLabel(written.slice(0, MAX_LABEL));

/** The first charset that these values of CHRS, CHARSET or CODEPAGE lines name for certain. */
export function namedCharset(labels: readonly RawText[]): Charset | undefined {
  return labels.map(labelOf).find((label) => typeof label === 'object');
}

export interface CharsetClues {
  /** The values of its CHRS, CHARSET and CODEPAGE lines, the most trusted first. */
  readonly labels: readonly RawText[];
  /** What its SAUCE record's font names. */
  readonly fontEncoding: string | undefined;
  readonly body: RawText;
  /** Its names, subject, tear line and origin line. */
  readonly fields: readonly RawText[];
  readonly linkEncoding: string;
}

export interface ChosenCharset {
  readonly charset: Charset;
  /** A label that names nothing known, on a text that needs one. */
  readonly unknownLabel?: RawText | undefined;
}

const bytesOf = (raw: RawText): Buffer => Buffer.from(raw, 'latin1');
/** Other programs cut a long field in the middle of a character. */
const withoutCutEnd = (raw: RawText): RawText =>
  raw.replace(/(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/, '');

/** A few damaged characters do not make a text something else. */
function isMostlyUtf8(raw: RawText): boolean {
  if (!BEYOND_ASCII.test(raw) || isUtf8(bytesOf(raw))) return true;
  const characters = UTF8.decode(raw).replace(/[\0-\x7f]+/g, '');
  return 2 * characters.replaceAll('\ufffd', '').length >= characters.length;
}

/** The link's own code page, or CP437 if it has none. */
function codePageOf(linkEncoding: string): Charset {
  const charset = findCharset(linkEncoding);
  return charset && charset !== UTF8 ? charset : (findCharset('cp437') ?? UTF8);
}

/** A body speaks for the whole message, as an origin line may be another program's work. */
function guessCharset({ fontEncoding, body, fields, linkEncoding }: CharsetClues): Charset {
  const sample = BEYOND_ASCII.test(body) ? body : fields.map(withoutCutEnd).join(' ');
  const isLinkUtf8 = findCharset(linkEncoding) === UTF8;
  if (BEYOND_ASCII.test(sample)) {
    if ((isLinkUtf8 && !fontEncoding ? isUtf8 : looksLikeUtf8)(bytesOf(sample))) return UTF8;
  } else if (isLinkUtf8 && !fields.some((field) => BEYOND_ASCII.test(field))) return UTF8;
  return codePageOf(fontEncoding ?? linkEncoding);
}

export function chooseCharset(clues: CharsetClues): ChosenCharset {
  const { labels, body, fields, linkEncoding } = clues;
  const named = namedCharset(labels);
  // Some programs label all that they send as UTF-8, art too.
  if (named && (named !== UTF8 || isMostlyUtf8(body))) return { charset: named };
  const read = labels.map(labelOf);
  if (read.includes('IBMPC')) {
    const own = codePageOf(clues.fontEncoding ?? linkEncoding);
    return { charset: DOS_CODE_PAGE.test(own.chrs) ? own : codePageOf('cp437') };
  }
  const charset = guessCharset(clues);
  const isInDoubt = charset !== UTF8 && [body, ...fields].some((text) => BEYOND_ASCII.test(text));
  return { charset, unknownLabel: isInDoubt ? labels[read.indexOf(undefined)] : undefined };
}

/** A name, a subject or one line. In a UTF-8 message it may be cut, or be in the link's code page after all. */
export function decodeField(raw: RawText, charset: Charset, linkEncoding: string): string {
  if (charset !== UTF8 || !BEYOND_ASCII.test(raw)) return charset.decode(raw);
  const whole = withoutCutEnd(raw);
  return isUtf8(bytesOf(whole)) ? UTF8.decode(whole) : codePageOf(linkEncoding).decode(raw);
}
