import iconv from 'iconv-lite';

/** Text is written as CP437, and bytes as they are. */
export function withSauce(picture, { width = 80, ice = false, font = '', comments = 0, mark = '\x1a' } = {}) {
  const record = Buffer.alloc(128);
  record.write('SAUCE00Title');
  record.set([1, 1, width & 255, width >> 8], 94);
  record.set([comments, ice ? 1 : 0], 104);
  record.write(font, 106);
  const block = comments ? `COMNT${'c'.repeat(64 * comments)}` : '';
  const bytes = Buffer.isBuffer(picture) ? picture : iconv.encode(picture, 'cp437');
  return Buffer.concat([bytes, Buffer.from(mark + block), record]);
}
