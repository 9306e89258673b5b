import { atOnce, Pace, STEP_SIZE, type Steps } from '../../base/runtime/steps.ts';
import { cursorMove } from '../../base/text/markup.ts';
import { piecesOf } from '../../base/text/pieces.ts';
import { DEFAULT_FONT } from '../terminal/fonts.ts';
import { Interpreter, penAfter } from '../terminal/interpreter.ts';
import type { Pen } from '../terminal/pen.ts';
import type { Recording, Screen } from '../terminal/screen.ts';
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

const textParts = (text: string): ArtToken[] =>
  Array.from(piecesOf(text), (source) => ({ kind: 'text', source }));

/** Art on its way to a screen, a step at a time, so that it can be paced or paged. */
export class ArtDrawing {
  readonly #tokens: readonly ArtToken[];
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
    this.#tokens = art.tokens;
    this.#screen = screen;
    this.#interpreter = new Interpreter(screen, art.dialect);
    this.#clears = screen.clears;
    screen.pen = screen.pen.withIce(art.hasIceColours);
    this.#codePen = screen.pen;
  }

  get nextToken(): ArtToken | undefined {
    return this.#tokens[this.#next];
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

  /** In place of `step`, and much faster. */
  *drawAll(): Steps<MciMap> {
    const pace = new Pace();
    for (const token of this.#tokens) {
      for (const part of token.kind === 'text' && token.source.length > STEP_SIZE
        ? textParts(token.source)
        : [token]) {
        const { scrolled } = this.#screen;
        this.#draw(part);
        if (pace.isDueAfter(part.source.length + (this.#screen.scrolled - scrolled) * this.#screen.width))
          yield;
      }
    }
    return this.mciMap;
  }

  #drawToken(): number {
    const token = this.#tokens[this.#next++];
    if (token) this.#draw(token);
    return token?.source.length ?? 0;
  }

  #draw(token: ArtToken): void {
    if (token.kind === 'mci') this.#drawCode(token);
    else this.#interpreter.apply(token);
    if (token.kind === 'sequence') this.#codePen = penAfter(this.#codePen, token) ?? this.#codePen;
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
  screen.followsFont = art.hasKnownEncoding;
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
const MAX_VARIANTS = 16;
const compiledArt = new WeakMap<Art, Map<string, Compiled>>();

/** Gets art ready for `drawArt` on a fresh screen of this kind, with the font that it has now. */
export function* compileArt(art: Art, screen: Screen): Steps<Compiled> {
  const variants = compiledArt.get(art) ?? new Map<string, Compiled>();
  compiledArt.set(art, variants);
  const key = `${screen.profile.id} ${screen.width}x${screen.height} ${screen.followsFont && screen.font}`;
  let compiled = variants.get(key);
  if (!compiled) {
    let mciMap: MciMap = {};
    const recording = yield* screen.record(function* (scratch) {
      mciMap = yield* new ArtDrawing(art, scratch).drawAll();
    });
    compiled = { recording, mciMap };
    if (variants.size >= MAX_VARIANTS) variants.delete(variants.keys().next().value as string);
    variants.set(key, compiled);
  }
  return compiled;
}

/** Draws art at the cursor. On a fresh screen, that is a copy of what was compiled for its kind. */
export function drawArt(art: Art, screen: Screen, options: DrawOptions = {}): DrawnArt {
  selectFont(art, screen, options);
  if (!screen.isFresh) return finishArt(art, screen, atOnce(new ArtDrawing(art, screen).drawAll()), options);
  const { recording, mciMap } = atOnce(compileArt(art, screen));
  screen.replay(recording);
  return finishArt(art, screen, scrolledMci(mciMap, 0), options);
}
