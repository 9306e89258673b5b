export const PICTURE_WIDTH = 80;
const DRAWING_CHARACTERS = /[\u2500-\u25a0]/g;
/** Only so much of a text is weighed, which keeps the choice quick. */
export const SAMPLE_LENGTH = 16_384;

export const countDrawing = (text: string): number => text.match(DRAWING_CHARACTERS)?.length ?? 0;

/**
 * Whether plain text is a picture for 80 columns that wrapping to `width` would break: it has a row that is too
 * wide and mostly blocks or lines, and no paragraph that needs wrapping.
 */
export function isWideDrawing(text: string, width: number): boolean {
  if (width < PICTURE_WIDTH - 1) return false;
  const lines = text.slice(0, SAMPLE_LENGTH).split('\n');
  const isDrawn = (line: string): boolean =>
    line.length > width && countDrawing(line) > line.replaceAll(' ', '').length / 2;
  return lines.some(isDrawn) && lines.every((line) => line.length <= PICTURE_WIDTH || isDrawn(line));
}
