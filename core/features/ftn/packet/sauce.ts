// Art is posted with its end-of-file mark and SAUCE record still on it. A tear line and the rest follow them.
import type { RawText } from './packet.ts';

const MARK = 'SAUCE00';
const RECORD_BYTES = 128;
// An editor may have dropped the record's NULs, so it ends with its line. Without the end-of-file mark, only its
// date tells it from a text about SAUCE.
const RECORD =
  /(?:\x1a|(?=SAUCE00[^\r]{75}[\d ]{8}))SAUCE00([^\r]{0,121})|\x1aCOMNT[^\r\x1a]{0,16320}?SAUCE00([^\r]{0,121})/;
const FONT = /(?:IBM [EV]GA|Amiga )[ -~]*/;

/** The text without its record, and the font that the record names. */
export function withoutSauce(text: RawText): { text: RawText; fontName?: string | undefined } {
  const found = text.includes(MARK) ? RECORD.exec(text) : null;
  if (!found) return { text };
  return {
    text: text.slice(0, found.index) + text.slice(found.index + found[0].length),
    fontName: FONT.exec(found[1] ?? found[2] ?? '')?.[0].trim(),
  };
}

/** How many bytes of a record are still to come, counting its first NUL, if that is where this text ended. */
export function restOfRecord(text: RawText): number {
  const at = text.indexOf(MARK, text.length - RECORD_BYTES + 1);
  return at >= 0 && RECORD.test(text) && !text.includes('\r', at) ? at + RECORD_BYTES - text.length : 0;
}
