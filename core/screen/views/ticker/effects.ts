// What a ticker does to its characters on top of moving them.
import { pickRandom } from '../../../base/runtime/random.ts';
import { TEXT_STYLES, type TextStyle } from '../../../base/text/text-style.ts';
import type { Pen } from '../../terminal/pen.ts';

export interface Glyph {
  readonly text: string;
  readonly pen: Pen;
  readonly column: number;
}

export type Effect = (glyphs: readonly Glyph[], tick: number, accent: Pen) => readonly Glyph[];

// Red, yellow, green, cyan, blue and magenta.
const SPECTRUM = [31, 33, 32, 36, 34, 35];
const [BOLD, INVERSE] = [1, 7];
// All in CP437, so that every caller sees them.
const NOISE = [...'#$%&*+=?@░▒▓█▄▀■'];
const SCRAMBLED_SHARE = 0.3;
const GLITCHES_PER_TICK = 3;

const garble = (glyph: Glyph, pen: Pen): Glyph =>
  glyph.text === ' ' ? glyph : { ...glyph, text: pickRandom(NOISE) as string, pen };

export const MOVING_EFFECTS: Readonly<Record<string, Effect>> = {
  rainbow: (glyphs, tick) =>
    glyphs.map((glyph) => {
      const colour = SPECTRUM[(glyph.column + tick) % SPECTRUM.length] as number;
      return { ...glyph, pen: glyph.pen.withSgr([BOLD, colour]) };
    }),
  scramble: (glyphs) =>
    glyphs.map((glyph) =>
      Math.random() < SCRAMBLED_SHARE ? garble(glyph, glyph.pen.withSgr([INVERSE])) : glyph,
    ),
  glitch: (glyphs, _tick, accent) => {
    const letters = glyphs.filter(({ text }) => text !== ' ');
    const count = 1 + Math.floor(Math.random() * GLITCHES_PER_TICK);
    const struck = Array.from({ length: count }, () => pickRandom(letters));
    return glyphs.map((glyph) => (struck.includes(glyph) ? garble(glyph, accent) : glyph));
  },
};

/** The text styles, as `effect` spells them: `firstLower`. */
export const STYLE_EFFECTS: ReadonlyMap<string, TextStyle> = new Map(
  TEXT_STYLES.map((style) => [style.name.replace(/ (.)/, (_, first: string) => first.toUpperCase()), style]),
);
