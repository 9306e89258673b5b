import type { Clock, Timer } from '../../base/runtime/clock.ts';
import { AnsiParser } from '../../screen/terminal/ansi-parser.ts';
import { withLowGlyphs } from '../../screen/terminal/encoding.ts';
import { Interpreter } from '../../screen/terminal/interpreter.ts';
import { KeyDecoder, type KeyPress } from '../../screen/terminal/key-decoder.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import { createProfile, type Profile } from '../../screen/terminal/profile.ts';
import { Screen, type Snapshot } from '../../screen/terminal/screen.ts';
import type { Connection, ConnectionListener, WindowSize } from './connection.ts';
import { InputQueue, type KeyFate } from './input-queue.ts';

export interface LineOwner {
  readonly traffic: { received: number; sent: number };
  cursorReport(row: number, col: number): void;
  closed(): void;
}

/** Something that the caller sees over whatever is drawn, and that is never part of the screen's contents. */
export interface Overlay {
  /** Called before each write. What it paints is taken back afterwards. */
  paint(screen: Screen, beneath: Snapshot): void;
  /** The line has closed. */
  closed(): void;
}

/** Has the line's bytes in place of the keys and the screen. */
export interface LineBorrower extends Omit<ConnectionListener, 'close'> {
  /** The loan is over. This is the last chance to write. */
  recalled(): void;
}

export const DEFAULT_SIZE: WindowSize = { width: 80, height: 25 };
export const SMALLEST_SIZE: WindowSize = { width: 20, height: 5 };
export const MAX_SIZE: WindowSize = { width: 400, height: 200 };

function withinLimits({ width, height }: WindowSize): WindowSize {
  const limit = (size: number, side: keyof WindowSize): number =>
    Math.max(SMALLEST_SIZE[side], Math.min(size || DEFAULT_SIZE[side], MAX_SIZE[side]));
  return { width: limit(width, 'width'), height: limit(height, 'height') };
}

/** Turns a connection's bytes into queued keys, and its screen's changes into one write a turn. */
export class Line implements ConnectionListener {
  readonly screen: Screen;
  readonly input: InputQueue;
  /** In the clock's elapsed time. */
  lastInputAt: number;
  lastOutputAt = 0;
  readonly #connection: Connection;
  readonly #clock: Clock;
  readonly #owner: LineOwner;
  readonly #keys: KeyDecoder;
  #decode: (bytes: Buffer) => string;
  #raw: { readonly parser: AnsiParser; readonly interpreter: Interpreter } | undefined;
  #keyTimer: Timer | undefined;
  /** For the keys of the last bytes. A lone Escape is known as a key only later. */
  #keyFate: KeyFate | undefined;
  #newSize: WindowSize | undefined;
  #overlay: Overlay | undefined;
  #borrower: LineBorrower | undefined;
  #isFlushScheduled = false;
  #isCongested = false;
  #isClosed = false;

  constructor(connection: Connection, encoding: string, clock: Clock, owner: LineOwner) {
    this.#connection = connection;
    this.#clock = clock;
    this.#owner = owner;
    this.lastInputAt = clock.elapsed();
    const profile = createProfile(encoding, connection.terminalType);
    const { width, height } = withinLimits(connection.windowSize ?? DEFAULT_SIZE);
    this.screen = new Screen(profile, width, height, () => this.#scheduleFlush());
    this.input = new InputQueue(connection);
    this.#keys = new KeyDecoder(this);
    this.#decode = this.#readAs(profile);
    connection.listen(this);
  }

  get overlay(): Overlay | undefined {
    return this.#overlay;
  }

  set overlay(overlay: Overlay | undefined) {
    this.#overlay = overlay;
    this.#scheduleFlush();
  }

  /** Whether a door or a transfer has the line, so that the screen is not what the caller sees. */
  get isLent(): boolean {
    return this.#borrower !== undefined;
  }

  /** Lasts until `recall`, the next menu or a hang-up. Keys typed ahead are dropped. */
  lend(borrower: LineBorrower): void {
    if (this.#borrower) throw new Error('The line is already in use by a door or a transfer');
    this.applySize();
    this.#send();
    this.#keyTimer?.cancel();
    this.#keys.expire();
    this.input.discard();
    this.#borrower = borrower;
  }

  recall(): void {
    const borrower = this.#borrower;
    if (!borrower) return;
    this.#borrower = undefined;
    borrower.recalled();
    this.screen.repaint();
  }

  /** Writes past the screen. False when the caller is not keeping up. */
  sendBytes(bytes: Buffer): boolean {
    this.lastOutputAt = this.#clock.elapsed();
    // Someone who watches a door or takes a download is not idle.
    if (this.#borrower) this.lastInputAt = this.lastOutputAt;
    this.#owner.traffic.sent += bytes.length;
    this.#isCongested = !this.#connection.write(bytes);
    return !this.#isCongested;
  }

  setEncoding(encoding: string): void {
    const { screen } = this;
    const profile = createProfile(encoding, this.#connection.terminalType);
    if (profile.id === screen.profile.id) return;
    this.#decode = this.#readAs(profile);
    this.#raw = undefined;
    screen.adapt(profile, screen.width, screen.height);
  }

  /** Text with escape sequences, as a mod writes it. It goes through the grid, which so stays true. */
  writeAnsi(text: string): void {
    const { isAnsiBbs, encoding } = this.screen.profile;
    this.#raw ??= {
      parser: new AnsiParser(),
      interpreter: new Interpreter(this.screen, {
        width: undefined,
        wrapsAtOnce: isAnsiBbs,
        clearHomes: isAnsiBbs,
      }),
    };
    const { parser, interpreter } = this.#raw;
    for (const token of parser.parse(encoding.name === 'cp437' ? withLowGlyphs(text) : text))
      interpreter.apply(token);
  }

  /** Ends whatever mode the last writer left behind, such as a scrolling region. */
  resetModes(): void {
    this.recall();
    this.#raw = undefined;
  }

  /** Sends what is left, leaves the terminal as a shell would want it, and hangs up. */
  hangUp(): void {
    if (this.#isClosed) return;
    this.recall();
    this.#dropOverlay();
    this.screen.pen = Pen.DEFAULT;
    this.screen.showCursor(true);
    this.screen.send('');
    this.#send();
    this.#connection.close();
    this.close();
  }

  data(bytes: Buffer): void {
    if (this.#isClosed) return;
    this.#owner.traffic.received += bytes.length;
    this.lastInputAt = this.#clock.elapsed();
    if (this.#borrower) return this.#borrower.data(bytes);
    this.#keyTimer?.cancel();
    this.#keyFate = this.input.consumer?.handleBytes(bytes);
    this.#keys.write(this.#decode(bytes));
    const { patienceMs } = this.#keys;
    this.#keyTimer =
      patienceMs === undefined ? undefined : this.#clock.after(patienceMs, () => this.#expireKey());
    this.input.deliver();
  }

  key(press: KeyPress): void {
    this.input.add(press, this.#keyFate);
  }

  cursorReport(row: number, col: number): void {
    this.#owner.cursorReport(row, col);
  }

  resize(size: WindowSize): void {
    // Dragging a window sends many sizes; only the last of a turn is drawn.
    this.#newSize = withinLimits(size);
    this.#scheduleFlush();
  }

  /** Takes up a new size at once. */
  applySize(): void {
    const { screen } = this;
    const { width, height } = this.#newSize ?? screen;
    this.#newSize = undefined;
    if (width === screen.width && height === screen.height) return;
    screen.adapt(screen.profile, width, height);
    this.#borrower?.resize({ width, height });
  }

  drain(): void {
    this.#isCongested = false;
    if (this.#borrower) this.#borrower.drain();
    else this.#scheduleFlush();
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.recall();
    this.#keyTimer?.cancel();
    this.input.consumer = undefined;
    this.#dropOverlay();
    this.#owner.closed();
  }

  #readAs(profile: Profile): (bytes: Buffer) => string {
    // A Unix terminal switched to a code page still has its own keyboard.
    this.#keys.deleteIsBackspace =
      !profile.isAnsiBbs || /^(xterm|linux|screen|tmux|vt)/.test(this.#connection.terminalType);
    return profile.encoding.createDecoder();
  }

  #expireKey(): void {
    // Timers run before sockets are read, so on a busy board the rest of the key may be waiting.
    const timer = this.#keyTimer;
    setImmediate(() => {
      if (this.#isClosed || timer !== this.#keyTimer) return;
      this.#keys.expire();
      this.input.deliver();
    });
  }

  #scheduleFlush(): void {
    if (this.#isFlushScheduled) return;
    this.#isFlushScheduled = true;
    setImmediate(() => {
      this.applySize();
      this.#isFlushScheduled = false;
      // While the caller lags, changes pile up in the grid, where later ones replace earlier ones.
      if (!this.#isCongested && !this.#isClosed && !this.#borrower) this.#send();
    });
  }

  #dropOverlay(): void {
    const overlay = this.#overlay;
    this.#overlay = undefined;
    overlay?.closed();
  }

  #takeOutputUnder(overlay: Overlay): Buffer | undefined {
    const { screen } = this;
    const beneath = screen.snapshot();
    // These changes are no reason for another write.
    this.#isFlushScheduled = true;
    overlay.paint(screen, beneath);
    const bytes = screen.takeOutput();
    screen.restore(beneath);
    this.#isFlushScheduled = false;
    return bytes;
  }

  #send(): void {
    const bytes = this.#overlay ? this.#takeOutputUnder(this.#overlay) : this.screen.takeOutput();
    if (bytes) this.sendBytes(bytes);
  }
}
