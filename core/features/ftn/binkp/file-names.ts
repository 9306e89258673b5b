// Files as commands name them: "name size time [offset]" (FTS-1026, sections 5.2 to 5.5).
import { extname } from 'node:path';
import { fromWireText, toWireText } from './frames.ts';
import { violation } from './session-error.ts';

export interface WireFile {
  /** As in the frame, with its escapes. */
  readonly name: string;
  readonly size: number;
  /** In seconds since the epoch. */
  readonly time: number;
}

/** The offset with which a sender in NR mode asks where to start (FTS-1028). */
export const ASK_OFFSET = -1;

const FILE_ARGUMENT = /^ *([^ ]{1,1024}) +(\d{1,15}) +(-?\d{1,15})(?: +(-1|\d{1,15}))?(?: |$)/;

export function parseFile(text: string): WireFile & { readonly offset: number } {
  const [, name, size, time, offset = 0] = FILE_ARGUMENT.exec(text) ?? [];
  if (name === undefined) throw violation('a file command without a name, size and time');
  return { name, size: Number(size), time: Number(time), offset: Number(offset) };
}

export function formatFile({ name, size, time }: WireFile): string {
  return `${name} ${size} ${time}`;
}

export function escapeName(name: string): string {
  const escaped = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return toWireText(name).replace(/[^!-[\]-~]/g, escaped);
}

/** Older mailers leave out the x. */
function unescapeName(name: string): string {
  return name.replace(/\\x?([0-9a-f]{2})/gi, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
}

/** The same for a file however its name is escaped. */
export function identify(file: WireFile): string {
  return formatFile({ ...file, name: unescapeName(file.name) });
}

// A character takes up to 4 bytes, and a name up to 255 with the suffix that tells two apart.
const MAX_STEM = 48;
const MAX_EXTENSION = 12;

/** One plain name, which means no folder, device or hidden file on any system. */
export function localName(wireName: string): string {
  const plain = fromWireText(unescapeName(wireName))
    .replace(/[\p{C}/\\:*?"<>|]/gu, '_')
    .replace(/^[-. ]|[. ]$/g, '_')
    .replace(/^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))/i, '_');
  const extension = extname(plain).length <= MAX_EXTENSION ? extname(plain) : '';
  const stem = [...plain.slice(0, plain.length - extension.length)].slice(0, MAX_STEM).join('');
  return stem + extension;
}
