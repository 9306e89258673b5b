// The SAUCE record that ends an art file: https://www.acid.org/info/sauce/sauce.htm

export interface Sauce {
  readonly width: number | undefined;
  readonly hasIceColours: boolean;
  readonly fontName: string;
}

const END_OF_FILE = 0x1a;
const RECORD_BYTES = 128;
const COMMENT_LINE_BYTES = 64;
const MAX_COMMENT_LINES = 255;
const COMMENT_MARK = 'COMNT';
// Some transfers pad a file with NULs or end-of-file marks, up to a block of 1 KiB.
const PADDING = /^[\0\x1a\r\n ]{0,1024}$/;
const OFFSET = { dataType: 94, fileType: 95, width: 96, flags: 105, font: 106 } as const;
const CHARACTER_DATA = 1;
const LAST_ANSI_FILE_TYPE = 2;
const MAX_ART_WIDTH = 1000;

function parseRecord(record: Buffer): Sauce | undefined {
  const isAnsi =
    record.readUInt8(OFFSET.dataType) === CHARACTER_DATA &&
    record.readUInt8(OFFSET.fileType) <= LAST_ANSI_FILE_TYPE;
  if (!isAnsi) return undefined;
  const width = record.readUInt16LE(OFFSET.width);
  return {
    width: width > 0 && width <= MAX_ART_WIDTH ? width : undefined,
    hasIceColours: (record.readUInt8(OFFSET.flags) & 1) === 1,
    fontName: record.toString('latin1', OFFSET.font).replace(/\0.*/s, '').trim(),
  };
}

/** The record's own count of comment lines is often wrong, so it is not asked. */
function startOfComments(file: Buffer, record: number): number | undefined {
  for (let lines = 1; lines <= MAX_COMMENT_LINES; lines++) {
    const at = record - lines * COMMENT_LINE_BYTES - COMMENT_MARK.length;
    if (at < 0) break;
    if (file.toString('latin1', at, at + COMMENT_MARK.length) === COMMENT_MARK) return at;
  }
  return undefined;
}

/** Separates the picture from its record. A damaged record is cut off, and none of it is believed. */
export function splitSauce(file: Buffer): { picture: Buffer; sauce: Sauce | undefined } {
  let end = file.length;
  let sauce: Sauce | undefined;
  // A text editor may have dropped the record's NULs, or added line ends to it.
  const start = file.lastIndexOf('SAUCE00');
  if (start >= 0 && PADDING.test(file.toString('latin1', start + RECORD_BYTES + 16))) {
    if (file.length - start >= RECORD_BYTES) sauce = parseRecord(file.subarray(start, start + RECORD_BYTES));
    end = startOfComments(file, start) ?? start;
  }
  const marker = file.indexOf(END_OF_FILE);
  return { picture: file.subarray(0, marker >= 0 ? Math.min(marker, end) : end), sauce };
}
