// Names, descriptions and tags, as they are stored.
import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path';
import iconv from 'iconv-lite';
import { decodeText } from '../../base/text/decode-text.ts';
import { MUSIC } from '../../base/text/escapes.ts';

export const MAX_DESC = 64 * 1024;
export const MAX_DESC_LONG = 1024 * 1024;
const MAX_TAGS = 32;
const MAX_TAG_LENGTH = 64;

// Room is left for the number that tells two files apart.
const MAX_NAME_BYTES = 240;
const MAX_EXTENSION = 12;

export function decodedName(bytes: Buffer): string {
  return iconv.decode(bytes, isUtf8(bytes) ? 'utf8' : 'cp437');
}

/** A text file's words, without its end-of-file mark and SAUCE record. */
export const textOfFile = (bytes: Buffer): string => decodeText(bytes).text;

// A tune would lose its closing Ctrl-N with the other controls, and run on into the words after it.
const TUNES = new RegExp(MUSIC, 'g');

export function descriptionOf(text: string, max: number): string {
  return text
    .slice(0, max)
    .replace(/\r+\n?/g, '\n')
    .replace(TUNES, '')
    .replace(/[^\P{Cc}\t\n\x1b]/gu, '')
    .trimEnd();
}

/** For a file that comes with no description. */
export function descriptionFromName(name: string): string {
  return (
    splitName(name)[0]
      .replace(/[-_.\s]+/g, ' ')
      .trim() || name
  );
}

/** In lower case and each once. Commas and spaces part them. */
export function tagsOf(written: string | readonly string[]): string[] {
  const words = [written].flat().flatMap((text) => text.toLowerCase().match(/[^\s,\p{C}]+/gu) ?? []);
  return [...new Set(words.map((word) => word.slice(0, MAX_TAG_LENGTH)))].slice(0, MAX_TAGS);
}

function splitName(name: string): [stem: string, extension: string] {
  const found = /\.tar\.\w{1,4}$/i.exec(name)?.[0] ?? extname(name);
  const extension = found.length <= MAX_EXTENSION ? found : '';
  return [name.slice(0, name.length - extension.length), extension];
}

/** The last part of what a caller sent, made to mean no folder, device, option or hidden file on any system. */
export function safeFileName(sent: string): string {
  const last = sent.slice(Math.max(sent.lastIndexOf('/'), sent.lastIndexOf('\\')) + 1).slice(0, 1000);
  const [stem, extension] = splitName(
    (last.normalize('NFC') || '_')
      .replace(/[\p{C}\p{Zl}\p{Zp}\ufffd:*?"<>|]/gu, '_')
      .replace(/^[-. ]|[. ]$/g, '_')
      .replace(/^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))/i, '_'),
  );
  const kept = [...stem].slice(0, MAX_NAME_BYTES);
  while (Buffer.byteLength(kept.join('') + extension) > MAX_NAME_BYTES) kept.pop();
  return (kept.join('') + extension).replace(/[. ]$/, '_');
}

/** `GAME.ZIP`, then `GAME(1).ZIP` and so on. */
export function numberedName(name: string, number: number): string {
  const [stem, extension] = splitName(name);
  return number === 0 ? name : `${stem}(${number})${extension}`;
}
