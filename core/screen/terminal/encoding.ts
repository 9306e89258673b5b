import iconv from 'iconv-lite';
import { memoize } from '../../base/runtime/memo.ts';

/** How a terminal's bytes stand for characters: UTF-8, or a code page of single bytes. */
export interface Encoding {
  /** `utf8`, `cp437`, … */
  readonly name: string;
  /** How to turn the results of `represent` into bytes. */
  readonly bufferEncoding: 'utf8' | 'latin1';
  /** What to send for one character; `?` if the terminal has none. */
  represent(codePoint: number): string;
  /** A decoder keeps the start of a character that was split between two chunks. */
  createDecoder(): (bytes: Buffer) => string;
}

// What a PC shows for bytes 0x00-0x1f. NUL, BEL, BS, TAB, LF, FF, CR and ESC act instead of showing.
const CP437_LOW_GLYPHS = '\0☺☻♥♦♣♠\x07\b\t\n♂\f\r♫☼►◄↕‼¶§▬↨↑↓→\x1b∟↔▲▼';
const CP437_DELETE_GLYPH = '⌂';

// Common characters that code pages lack, each followed by its nearest stand-in.
const STAND_INS = '‘\'’\'“"”"–-—-…·•∙✓√✗x×x╭┌╮┐╰└╯┘' + 'ØOøoÐDðdÞPþp©c®r¹1³3¤*¦|¨"´\'¸,¯~\xad-';

const UTF8: Encoding = {
  name: 'utf8',
  bufferEncoding: 'utf8',
  represent: (codePoint: number): string => String.fromCodePoint(codePoint),
  createDecoder(): (bytes: Buffer) => string {
    const decoder = iconv.getDecoder('utf8');
    return (bytes: Buffer): string => decoder.write(bytes);
  },
};

/** Shows the control bytes of CP437 text as the glyphs that a PC draws for them. */
export function withLowGlyphs(text: string): string {
  return text.replace(/[\x01-\x06\x0b\x0e-\x1a\x1c-\x1f\x7f]/g, (control) => {
    return CP437_LOW_GLYPHS[control.charCodeAt(0)] ?? CP437_DELETE_GLYPH;
  });
}

function codePage(name: string, characters: string): Encoding {
  const bytes = new Map<number, string>();
  [...(name === 'cp437' ? withLowGlyphs(characters) : characters)].forEach((char, byte) => {
    bytes.set(char.charCodeAt(0), String.fromCharCode(byte));
  });
  bytes.delete(0xfffd);
  for (let i = 0; i < STAND_INS.length; i += 2) {
    const standIn = bytes.get(STAND_INS.charCodeAt(i + 1));
    if (standIn && !bytes.has(STAND_INS.charCodeAt(i))) bytes.set(STAND_INS.charCodeAt(i), standIn);
  }
  const withoutAccent = (codePoint: number): string | undefined =>
    bytes.get(String.fromCodePoint(codePoint).normalize('NFD').charCodeAt(0));
  const decode = (chunk: Buffer): string => {
    let text = '';
    for (const byte of chunk) text += characters[byte];
    return text;
  };
  return {
    name,
    bufferEncoding: 'latin1',
    represent: (codePoint: number): string => bytes.get(codePoint) ?? withoutAccent(codePoint) ?? '?',
    createDecoder: (): typeof decode => decode,
  };
}

const encodingByName = memoize(32, (name: string): Encoding | undefined => {
  if (name === 'utf8') return UTF8;
  if (!iconv.encodingExists(name)) return undefined;
  const characters = iconv.decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), name);
  return characters.length === 256 && characters[0x41] === 'A' ? codePage(name, characters) : undefined;
});

/** Undefined for a name that is unknown, or that needs several bytes for a character and is not UTF-8. */
export function findEncoding(name: string): Encoding | undefined {
  const plain = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return encodingByName(/^(ibm)?437$/.test(plain) ? 'cp437' : plain);
}
