import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseArt } from '../../../core/screen/art/art.ts';
import { drawArt } from '../../../core/screen/art/drawing.ts';
import { createProfile } from '../../../core/screen/terminal/profile.ts';
import { Screen } from '../../../core/screen/terminal/screen.ts';
import { scanCodes } from '../../../core/tools/check/pictures.ts';

const PIECES = ['%VM1', '%TL1', '%ET2(5,U)', '%UN', '%CF3', '%', 'VM', '1', ' ', '\r\n', '\n'];
const SEQUENCES = ['\x1b[2J', '\x1b[J', '\x1b[1J', '\x1b[H', '\x1b[1;33m', '\x1bc', '\f'];

test('scanning art finds the codes that drawing it does', () => {
  const essence = (entries) => entries.map(({ code, id, args }) => ({ code, id, args }));
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...PIECES, ...PIECES, ...SEQUENCES), { maxLength: 12 }),
      (pieces) => {
        const text = pieces.join('');
        const { mciMap } = drawArt(
          parseArt(Buffer.from(text), 'cp437'),
          new Screen(createProfile('cp437'), 80, 25),
        );
        expect(essence(scanCodes(text))).toEqual(essence(Object.values(mciMap)));
      },
    ),
    { seed: 3, numRuns: 500 },
  );
});
