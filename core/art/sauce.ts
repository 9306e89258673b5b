// The SAUCE record that ends an art file: https://www.acid.org/info/sauce/sauce.htm

export interface Sauce {
  readonly width: number | undefined;
  readonly hasIceColours: boolean;
  readonly fontName: string;
}

const END_OF_FILE = 0x1a;
const RECORD_BYTES = 128;
const COMMENT_LINE_BYTES = 64;
const OFFSET = { dataType: 94, fileType: 95, width: 96, commentLines: 104, flags: 105, font: 106 } as const;
const CHARACTER_DATA = 1;
const LAST_ANSI_FILE_TYPE = 2;
const WIDEST_ART = 1000;

function parseRecord(record: Buffer): Sauce | undefined {
  const isAnsi =
    record.readUInt8(OFFSET.dataType) === CHARACTER_DATA &&
    record.readUInt8(OFFSET.fileType) <= LAST_ANSI_FILE_TYPE;
  if (!isAnsi) return undefined;
  const width = record.readUInt16LE(OFFSET.width);
  return {
    width: width > 0 && width <= WIDEST_ART ? width : undefined,
    hasIceColours: (record.readUInt8(OFFSET.flags) & 1) === 1,
    fontName: record.toString('latin1', OFFSET.font).replace(/\0.*/s, '').trim(),
  };
}

/** Separates the picture from its record. A damaged record is cut off, and none of it is believed. */
export function splitSauce(file: Buffer): { picture: Buffer; sauce: Sauce | undefined } {
  let end = file.length;
  let sauce: Sauce | undefined;
  // A text editor may have dropped the record's NULs, or added line ends to it.
  const start = file.lastIndexOf('SAUCE00');
  if (start >= 0 && file.length - start <= RECORD_BYTES + 16) {
    end = start;
    if (file.length - start >= RECORD_BYTES) {
      sauce = parseRecord(file.subarray(start, start + RECORD_BYTES));
      const comments = start - file.readUInt8(start + OFFSET.commentLines) * COMMENT_LINE_BYTES - 5;
      if (comments >= 0 && file.toString('latin1', comments, comments + 5) === 'COMNT') end = comments;
    }
  }
  const marker = file.indexOf(END_OF_FILE);
  return { picture: file.subarray(0, marker >= 0 ? Math.min(marker, end) : end), sauce };
}
