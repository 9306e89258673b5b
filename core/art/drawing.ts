import { DEFAULT_FONT } from '../terminal/fonts.ts';
import { Interpreter } from '../terminal/interpreter.ts';
import type { Pen } from '../terminal/pen.ts';
import type { Recording, Screen } from '../terminal/screen.ts';
import { cursorMove } from '../text/markup.ts';
import type { Art, ArtToken } from './art.ts';
import { MciCollector, type MciMap, type MciToken, scrolledMci } from './mci.ts';

export interface DrawOptions {
  /** False leaves out the line end that closes the file. */
  readonly trailingLF?: boolean | undefined;
  /** A SyncTERM font number, in place of the art's own. */
  readonly font?: number | undefined;
}

export interface DrawnArt {
  readonly mciMap: MciMap;
  /** The rows above the cursor. */
  readonly height: number;
  /**
   * The art filled the screen, and its last line end was held back so that nothing scrolls. Whatever is
   * drawn below it has to start a new line first.
   */
  readonly owesNewLine: boolean;
}

/** Art on its way to a screen, a step at a time, so that it can be paced or paged. */
export class ArtDrawing {
  readonly #art: Art;
  readonly #screen: Screen;
  readonly #interpreter: Interpreter;
  #codes = new MciCollector();
  #clears: number;
  /** The colours as the file sets them, which the codes take. The screen's pen may differ: see `#drawCode`. */
  #codePen: Pen;
  #lastCode: { readonly token: MciToken; readonly pen: Pen } | undefined;
  #next = 0;
  #offset = 0;

  constructor(art: Art, screen: Screen) {
    this.#art = art;
    this.#screen = screen;
    this.#interpreter = new Interpreter(screen, art.dialect);
    this.#clears = screen.clears;
    screen.pen = screen.pen.withIce(art.hasIceColours);
    this.#codePen = screen.pen;
  }

  get nextToken(): ArtToken | undefined {
    return this.#art.tokens[this.#next];
  }

  /** The codes drawn so far, where they are now. */
  get mciMap(): MciMap {
    return this.#clears === this.#screen.clears ? scrolledMci(this.#codes.map, this.#screen.scrolled) : {};
  }

  /** Draws one character or sequence, and returns its length in the file. */
  step(): number {
    const token = this.nextToken;
    if (token?.kind !== 'text') return this.#drawToken();
    const char = String.fromCodePoint(token.source.codePointAt(this.#offset) as number);
    this.#interpreter.apply({ kind: 'text', source: char });
    this.#offset += char.length;
    if (this.#offset === token.source.length) [this.#next, this.#offset] = [this.#next + 1, 0];
    return 1;
  }

  drawRest(): MciMap {
    while (this.#offset > 0) this.step();
    while (this.nextToken) this.#drawToken();
    return this.mciMap;
  }

  #drawToken(): number {
    const token = this.#art.tokens[this.#next++];
    if (token?.kind === 'mci') this.#drawCode(token);
    else if (token) this.#interpreter.apply(token);
    if (token?.kind === 'sequence' && token.name === 'm') this.#codePen = this.#codePen.withSgr(token.params);
    return token?.source.length ?? 0;
  }

  #drawCode(token: MciToken): void {
    const screen = this.#screen;
    if (this.#clears !== screen.clears) [this.#codes, this.#clears] = [new MciCollector(), screen.clears];
    const move = cursorMove(token.code, token.id ?? 1);
    if (move) return this.#interpreter.moveBy(move.down, move.right);
    this.#interpreter.settleCursor();
    this.#codes.add(token, screen.row + screen.scrolled, screen.col, this.#codePen);
    // A repeat only gives the focus colours: it is blanked in the first one's, and as on ENiGMA½ the art
    // goes on in those.
    const last = this.#lastCode;
    const isRepeat = token.id !== undefined && token.id === last?.token.id && token.code === last.token.code;
    this.#lastCode = isRepeat ? last : { token, pen: this.#codePen };
    screen.pen = this.#lastCode.pen;
    this.#interpreter.apply({ kind: 'text', source: ' '.repeat(token.source.length) });
  }
}

export function selectFont(art: Art, screen: Screen, { font }: DrawOptions): void {
  const leftoverFont = screen.isFresh && screen.font ? DEFAULT_FONT : undefined;
  const wanted = font ?? art.font ?? leftoverFont;
  if (wanted !== undefined) screen.setFont(wanted);
}

/** Ends a drawing whose tokens are all on the screen. */
export function finishArt(art: Art, screen: Screen, mciMap: MciMap, { trailingLF }: DrawOptions): DrawnArt {
  const wantsNewLine = art.endsWithNewLine && trailingLF !== false;
  const owesNewLine = wantsNewLine && screen.row === screen.height;
  if (wantsNewLine && !owesNewLine) screen.newLine();
  screen.pen = screen.pen.withIce(false);
  return { mciMap, height: screen.row - (owesNewLine ? 0 : 1), owesNewLine };
}

interface Compiled {
  readonly recording: Recording;
  readonly mciMap: MciMap;
}

// Callers choose their window size, so the sizes kept for each picture are limited, oldest out first.
const MOST_VARIANTS = 16;
const compiledArt = new WeakMap<Art, Map<string, Compiled>>();

function compile(art: Art, screen: Screen): Compiled {
  const variants = compiledArt.get(art) ?? new Map<string, Compiled>();
  const key = `${screen.profile.id} ${screen.width}x${screen.height}`;
  let compiled = variants.get(key);
  if (!compiled) {
    let mciMap: MciMap = {};
    const recording = screen.record((scratch) => {
      mciMap = new ArtDrawing(art, scratch).drawRest();
    });
    compiled = { recording, mciMap };
    if (variants.size >= MOST_VARIANTS) variants.delete(variants.keys().next().value as string);
    compiledArt.set(art, variants.set(key, compiled));
  }
  return compiled;
}

/** Draws art at the cursor. On a fresh screen, that is a copy of what was compiled for its kind. */
export function drawArt(art: Art, screen: Screen, options: DrawOptions = {}): DrawnArt {
  selectFont(art, screen, options);
  if (!screen.isFresh) return finishArt(art, screen, new ArtDrawing(art, screen).drawRest(), options);
  const { recording, mciMap } = compile(art, screen);
  screen.replay(recording);
  return finishArt(art, screen, scrolledMci(mciMap, 0), options);
}
