// A colour is 0-255 from the ANSI palette, or RGB_COLOUR plus 0xRRGGBB.
export const RGB_COLOUR = 1 << 24;
export const COLOUR_MASK = (1 << 25) - 1;
export const BLINK = 1 << 25;
export const UNDERLINE = 1 << 26;
export const ITALIC = 1 << 27;
const BOLD = 1 << 28;
const INVERSE = 1 << 29;
const CONCEALED = 1 << 30;

// Art is drawn for grey on black, so those two are taken to be the terminal's own defaults.
export const DEFAULT_INK = 7;
export const DEFAULT_PAPER = 0;

// ECMA-48 §8.3.117
const MODES_ON: Readonly<Record<number, number>> = {
  1: BOLD,
  3: ITALIC,
  4: UNDERLINE,
  5: BLINK,
  6: BLINK,
  7: INVERSE,
  8: CONCEALED,
};
const MODES_OFF: Readonly<Record<number, number>> = {
  2: BOLD,
  21: BOLD,
  22: BOLD,
  23: ITALIC,
  24: UNDERLINE,
  25: BLINK,
  27: INVERSE,
  28: CONCEALED,
};

/** It is not kept, but its numbers must not be taken for modes. */
const UNDERLINE_COLOUR = 58;

function rgbColour(red = 0, green = 0, blue = 0): number {
  return RGB_COLOUR | ((red & 255) << 16) | ((green & 255) << 8) | (blue & 255);
}

/** The SGR parameters that select a colour; `base` is 30 for text and 40 for the background. */
export function colourParameters(colour: number, base: 30 | 40): string {
  if (colour < 8) return String(base + colour);
  if (colour < 16) return String(base + 52 + colour);
  if (colour < RGB_COLOUR) return `${base + 8};5;${colour}`;
  return `${base + 8};2;${(colour >> 16) & 255};${(colour >> 8) & 255};${colour & 255}`;
}

/** An escape sequence that selects a cell's colours, whatever came before. */
export function sgrOf(ink: number, paper: number): string {
  const colour = ink & COLOUR_MASK;
  const isBright = colour >= 8 && colour < 16;
  const modes = [
    isBright ? '1;' : '',
    ink & ITALIC ? '3;' : '',
    ink & UNDERLINE ? '4;' : '',
    ink & BLINK ? '5;' : '',
  ];
  const text = colourParameters(isBright ? colour - 8 : colour, 30);
  return `\x1b[0;${modes.join('')}${text};${colourParameters(paper, 40)}m`;
}

/** The colours and modes that text is drawn with. Immutable. */
export class Pen {
  static readonly DEFAULT: Pen = new Pen(DEFAULT_INK, DEFAULT_PAPER, 0, false);

  /** The text colour as seen, bold and inverse applied, with the BLINK, UNDERLINE and ITALIC bits. */
  readonly ink: number;
  /** The background colour as seen. */
  readonly paper: number;
  readonly #foreground: number;
  readonly #background: number;
  readonly #modes: number;
  readonly #isIce: boolean;

  private constructor(foreground: number, background: number, modes: number, isIce: boolean) {
    this.#foreground = foreground;
    this.#background = background;
    this.#modes = modes;
    this.#isIce = isIce;
    let text = modes & INVERSE ? background : foreground;
    let paper = modes & INVERSE ? foreground : background;
    if (modes & BOLD && text < 8) text += 8;
    if (isIce && modes & BLINK && paper < 8) paper += 8;
    if (modes & CONCEALED) text = paper;
    this.ink = text | (modes & ((isIce ? 0 : BLINK) | UNDERLINE | ITALIC));
    this.paper = paper;
  }

  /** A pen that draws as a cell looks. */
  static ofCell(ink: number, paper: number): Pen {
    const colour = ink & COLOUR_MASK;
    const isBright = colour >> 3 === 1;
    return new Pen(
      isBright ? colour - 8 : colour,
      paper,
      (ink & ~COLOUR_MASK) | (isBright ? BOLD : 0),
      false,
    );
  }

  /** With iCE colours, blink means a bright background. */
  withIce(isIce: boolean): Pen {
    return isIce === this.#isIce ? this : new Pen(this.#foreground, this.#background, this.#modes, isIce);
  }

  withSgr(params: readonly number[]): Pen {
    let foreground = this.#foreground;
    let background = this.#background;
    let modes = this.#modes;
    for (let i = 0; i < Math.max(1, params.length); i++) {
      const param = params[i] ?? 0;
      if (param === 0) [foreground, background, modes] = [DEFAULT_INK, DEFAULT_PAPER, 0];
      else if (param >= 30 && param <= 37) foreground = param - 30;
      else if (param >= 40 && param <= 47) background = param - 40;
      else if (param >= 90 && param <= 97) foreground = param - 82;
      else if (param >= 100 && param <= 107) background = param - 92;
      else if (param === 39) foreground = DEFAULT_INK;
      else if (param === 49) background = DEFAULT_PAPER;
      else if (param === 38 || param === 48 || param === UNDERLINE_COLOUR) {
        const isRgb = params[i + 1] === 2;
        const colour = isRgb ? rgbColour(...params.slice(i + 2, i + 5)) : (params[i + 2] ?? 0) & 255;
        if (param === 38) foreground = colour;
        else if (param === 48) background = colour;
        i += isRgb ? 4 : 2;
      } else modes = (modes | (MODES_ON[param] ?? 0)) & ~(MODES_OFF[param] ?? 0);
    }
    return new Pen(foreground, background, modes, this.#isIce);
  }

  /** An escape sequence that gives any pen this one's look. */
  toSgr(): string {
    return sgrOf(this.ink, this.paper);
  }
}
