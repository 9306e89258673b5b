import type { Canvas } from '../../../engine/api.ts';

/** Version 5 at level L: 37 modules, the most that leaves room for the quiet zone in 24 rows. */
export const QR_CAPACITY = 106;
const VERSION = 5;
/** ISO/IEC 18004 asks for four light modules all round. */
const QUIET_ZONE = 4;
export const QR_COLUMNS = 17 + 4 * VERSION + 2 * QUIET_ZONE;
export const QR_ROWS = Math.ceil(QR_COLUMNS / 2);

// Dark on light, whatever the terminal's own colours are: many scanners cannot read the reverse.
const BLACK_ON_GREY = '|00|23';
/** By upper module + 2 * lower module. CP437 has them all. */
const HALF_BLOCKS = ' ▀▄█';

/** Paints a QR code in the top left corner, two modules to a cell. */
export async function paintQrCode(screen: Canvas, text: string): Promise<void> {
  const { encode } = await import('uqr');
  const { data } = encode(text, { ecc: 'L', minVersion: VERSION, maxVersion: VERSION, border: QUIET_ZONE });
  for (let row = 0; row < QR_ROWS; row++) {
    const [upper = [], lower = []] = data.slice(2 * row, 2 * row + 2);
    const cells = upper.map((isDark, col) => HALF_BLOCKS[Number(isDark) + (lower[col] ? 2 : 0)]);
    screen.paint(row + 1, 1, cells.join(''), BLACK_ON_GREY);
  }
}
