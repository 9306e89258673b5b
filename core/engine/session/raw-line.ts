// A caller's line as plain bytes, for a door or a file transfer.
import { Duplex } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '../../base/runtime/clock.ts';
import type { WindowSize } from './connection.ts';
import type { LineBorrower } from './line.ts';
import type { Session } from './session.ts';

/** Whoever takes the line: in practice, a `Visit`. */
export interface LineTaker {
  readonly session: Session;
  readonly hasEnded: boolean;
  hold<T>(work: () => Promise<T>): Promise<T>;
}

export interface RawLineOptions {
  /** Afterwards, input is dropped until none has come for this long, as a cancelled upload needs. */
  readonly quietMs?: number;
}

const BUFFERED_BYTES = 64 * 1024;
/** A caller who never stops sending still gets the menu back. */
const MAX_DRAINING_TURNS = 1000;
const MAX_QUIET_WAITS = 20;

// From xterm's ctlseqs: end any open string; plain character set and keypad; no insert or new-line mode; then
// cursor keys, reverse video, origin, mouse, focus and paste reports off; wrapping on; no scrolling region.
const RESET = `\x1b\\\x1b(B\x0f\x1b>\x1b[4l\x1b[20l${[1, 5, 6, 9, 69, 1000, 1002, 1003, 1004, 1006, 2004]
  .map((mode) => `\x1b[?${mode}l`)
  .join('')}\x1b[?7h\x1b[r`;
const MAIN_SCREEN = '\x1b[?1049l';
// From the CTerm manual: full speed, no doorway mode, the usual wrap, bold and blink, and the first font.
const SYNCTERM_RESET = '\x1b[0;0*r\x1b[=255l\x1b[=4l\x1b[?31l\x1b[?32l\x1b[?33l\x1b[?34l\x1b[?35l\x1b[0;0 D';

type Done = (error?: Error | null) => void;

/**
 * Reads what the caller sends and writes to their terminal, every byte as it is. It is destroyed, without an
 * error, when the caller hangs up or leaves the menu: listen for `close`. `resize` gives a new `WindowSize`.
 */
export class RawLine extends Duplex {
  readonly #session: Session;
  #afterDrain: Done | undefined;
  #isLent = true;
  #hasDropped = false;

  /** Use `withRawLine`. */
  constructor(session: Session) {
    super({ highWaterMark: BUFFERED_BYTES });
    this.#session = session;
    // `pipeline` destroys its streams with the error that it also reports.
    this.on('error', () => {});
  }

  get size(): WindowSize {
    const { width, height } = this.#session.screen;
    return { width, height };
  }

  readonly borrower: LineBorrower = {
    data: (bytes: Buffer): void => {
      if (this.destroyed) this.#hasDropped = true;
      else if (!this.push(bytes)) this.#session.connection.pauseInput();
    },
    resize: (size: WindowSize): void => void this.emit('resize', size),
    drain: (): void => {
      const done = this.#afterDrain;
      this.#afterDrain = undefined;
      done?.();
    },
    recalled: (): void => {
      const { connection, line, screen } = this.#session;
      this.#isLent = false;
      this.destroy();
      // A local call lives on the alternate screen, and must stay there.
      const leavesAlternate = connection.serverName !== 'Local';
      const reset = (leavesAlternate ? MAIN_SCREEN : '') + RESET;
      line.sendBytes(Buffer.from(screen.profile.isSyncTerm ? reset + SYNCTERM_RESET : reset, 'latin1'));
    },
  };

  override _read(): void {
    this.#session.connection.resumeInput();
  }

  override _write(bytes: Buffer, _encoding: BufferEncoding, done: Done): void {
    if (this.#session.line.sendBytes(bytes)) done();
    else this.#afterDrain = done;
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#session.connection.resumeInput();
    this.borrower.drain();
    done(error);
  }

  /** Sends what was written, drops what was not read, and returns the line to the menus. */
  async giveBack(quietMs: number): Promise<void> {
    const { line, services } = this.#session;
    if (!this.destroyed) await finished(this.end(), { readable: false }).catch(() => {});
    this.destroy();
    await this.#dropUntilQuiet(MAX_DRAINING_TURNS, afterPolling);
    if (quietMs > 0) await this.#dropUntilQuiet(MAX_QUIET_WAITS, () => sleep(services.clock, quietMs));
    if (this.#isLent) line.recall();
  }

  async #dropUntilQuiet(mostWaits: number, wait: () => Promise<void>): Promise<void> {
    this.#hasDropped = true;
    for (let waits = 0; waits < mostWaits && this.#hasDropped && this.#isLent; waits++) {
      this.#hasDropped = false;
      await wait();
    }
  }
}

/** Sockets are read between any two turns. */
const afterPolling = (): Promise<void> => nextTurn().then(() => nextTurn());

const sleep = (clock: Clock, delayMs: number): Promise<void> =>
  new Promise((resolve) => clock.after(delayMs, resolve));

/**
 * Lets `work` have the line, once what is drawn has been sent. Meanwhile no keys are decoded, drawing is not
 * sent, notices wait, and bytes in either direction count as activity. Afterwards the terminal is reset and
 * the screen painted afresh. If the menu has been left, `work` gets a line that closes at once.
 */
export function withRawLine<T>(
  taker: LineTaker,
  work: (line: RawLine) => Promise<T>,
  { quietMs = 0 }: RawLineOptions = {},
): Promise<T> {
  return taker.hold(async () => {
    const { session } = taker;
    const raw = new RawLine(session);
    if (taker.hasEnded || session.hasEnded) return work(raw.destroy());
    session.line.lend(raw.borrower);
    try {
      return await work(raw);
    } finally {
      await raw.giveBack(quietMs);
    }
  });
}
