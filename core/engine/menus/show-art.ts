import { setImmediate as nextTurn } from 'node:timers/promises';
import { inTurns, Pace, STEP_SIZE } from '../../base/runtime/steps.ts';
import { type Art, parseArt } from '../../screen/art/art.ts';
import {
  ArtDrawing,
  compileArt,
  type DrawnArt,
  type DrawOptions,
  drawArt,
  finishArt,
  selectFont,
} from '../../screen/art/drawing.ts';
import { findFont } from '../../screen/terminal/fonts.ts';
import { noteStandIn } from '../session/stand-ins.ts';
import { chooseSpec } from './asset-spec.ts';
import type { Visit } from './visit.ts';

export interface ArtOptions {
  readonly clearScreen?: boolean | undefined;
  /** Of a buffer; found from its bytes unless given. */
  readonly encoding?: string | undefined;
  /** Of a file, in place of what it seems to be. */
  readonly encodedAs?: string | undefined;
  /** A SyncTERM font, such as `topaz`. */
  readonly font?: string | undefined;
  /** False (or `no`, or `omit`) leaves out the line end that closes the file. */
  readonly trailingLF?: boolean | string | undefined;
  readonly startRow?: number | undefined;
  /** Draws as slowly as a modem of this speed would. A key skips ahead. */
  readonly baudRate?: number | string | undefined;
}

/** Asked after each screenful of long art. */
export type PageBreak = () => Promise<'page' | 'continue' | 'quit'>;

export class MissingArtError extends Error {
  override readonly name = 'MissingArtError';

  /** It has no stack, which is slow to take: the stock board's first menu throws one for every caller. */
  constructor(message: string) {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** For art that a board may leave out: undefined when it has. */
export function unlessMissing<T>(showing: Promise<T>): Promise<T | undefined> {
  return showing.catch((error: unknown) => {
    if (error instanceof MissingArtError) return undefined;
    throw error;
  });
}

const PACING_MS = 20;
/** Art with more characters is parsed and drawn over several turns, so that other callers are not kept waiting. */
const LARGE_ART = 2 * STEP_SIZE;
// A modem sends a start and a stop bit with each byte.
const BITS_PER_BYTE = 10;

function loadArt(visit: Visit, spec: unknown, options: ArtOptions): Art {
  if (Buffer.isBuffer(spec)) return parseArt(spec, options.encoding);
  const { session } = visit;
  const name = chooseSpec(spec, 'art', session);
  const folders = visit.artFolders;
  const prefersUnicode = !visit.screen.profile.isAnsiBbs;
  const art =
    name && session.services.setup.art.find({ name, folders, prefersUnicode, encoding: options.encodedAs });
  if (art) return art;
  if (!name) throw new MissingArtError('No art is set for this caller');
  const message = `There is no art named "${name}"`;
  noteStandIn(
    session.services.setup.config,
    session.log,
    `${message}, which the menu "${visit.name}" asks for`,
  );
  throw new MissingArtError(message);
}

/** Starts the line that art which filled the screen still owes, if the cursor has stayed at its end. */
export function payOwedNewLine(visit: Visit): void {
  const { screen, owedNewLine: owed } = visit;
  visit.owedNewLine = undefined;
  if (owed?.clears === screen.clears && owed.col === screen.col && screen.row === screen.height)
    screen.newLine();
}

async function playArt(
  visit: Visit,
  art: Art,
  draw: DrawOptions,
  baudRate: number,
  pageBreak?: PageBreak,
): Promise<DrawnArt> {
  const { screen, session } = visit;
  selectFont(art, screen, draw);
  const drawing = new ArtDrawing(art, screen);
  const line = (): number => screen.row + screen.scrolled;
  let askAtPageEnd = pageBreak;
  let pageStart = line();
  let allowance = 0;
  const pace = new Pace();
  while (drawing.nextToken) {
    if (askAtPageEnd && line() - pageStart >= screen.height - 1) {
      const { pen } = screen;
      const answer = await askAtPageEnd();
      if (answer === 'quit') return finishArt(art, screen, drawing.mciMap, { trailingLF: false });
      if (answer === 'continue') askAtPageEnd = undefined;
      [screen.pen, pageStart] = [pen, line()];
    }
    while (baudRate > 0 && allowance <= 0 && session.line.input.length === 0) {
      await visit.sleep(PACING_MS);
      visit.stack.noteWait();
      allowance += (baudRate / BITS_PER_BYTE) * (PACING_MS / 1000);
    }
    const { scrolled } = screen;
    const length = drawing.step();
    allowance -= length;
    if (!pace.isDueAfter(length + (screen.scrolled - scrolled) * screen.width)) continue;
    await nextTurn();
    // The caller has moved on.
    if (visit.screen !== screen) return finishArt(art, visit.screen, drawing.mciMap, draw);
  }
  return finishArt(art, screen, drawing.mciMap, draw);
}

/** Draws art by name, by a list of ACS choices, or from a buffer. */
export async function showArt(
  visit: Visit,
  spec: unknown,
  options: ArtOptions,
  pageBreak?: PageBreak,
): Promise<DrawnArt> {
  const art = loadArt(visit, spec, options);
  const isLarge = art.length > LARGE_ART;
  if (isLarge) await visit.hold(() => inTurns(art.parsing));
  const asking = visit.codes.askFor(art);
  if (asking) await asking;
  const { screen } = visit;
  if (options.clearScreen) screen.clear();
  if (options.startRow) screen.moveTo(options.startRow, 1);
  payOwedNewLine(visit);
  const draw: DrawOptions = {
    font: options.font === undefined ? undefined : findFont(options.font),
    trailingLF: ![false, 'no', 'omit'].includes(options.trailingLF ?? true),
  };
  // Art that places its own cursor has no pages.
  const isPaged =
    pageBreak &&
    !art.tokens.some(
      (token) => token.kind === 'sequence' && /^[Hf]$/.test(token.name) && (token.params[0] ?? 0) > 1,
    );
  const baudRate = Number(options.baudRate) || 0;
  const isPlayed = baudRate > 0 || isPaged || (isLarge && !screen.isFresh);
  if (isLarge && !isPlayed) {
    selectFont(art, screen, draw);
    await visit.hold(() => inTurns(compileArt(art, screen)));
  }
  const drawn = isPlayed
    ? await visit.hold(() => playArt(visit, art, draw, baudRate, isPaged ? pageBreak : undefined))
    : drawArt(art, visit.screen, draw);
  if (drawn.owesNewLine) visit.owedNewLine = { clears: screen.clears, col: screen.col };
  return drawn;
}
