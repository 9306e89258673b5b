import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import iconv from 'iconv-lite';
import type { FakeClock } from '../../base/runtime/fake-clock.ts';
import type { MenuStack } from '../../engine/menus/menu-stack.ts';
import { COLOUR_MASK } from '../../screen/terminal/pen.ts';
import { CELL_WORDS } from '../../screen/terminal/row.ts';
import { parseKeyScript } from './key-script.ts';
import type { MemoryConnection } from './memory-connection.ts';

export interface Cell {
  readonly char: string;
  /** ANSI colour numbers: 0 to 7, and 8 to 15 for the bright ones. */
  readonly fg: number;
  readonly bg: number;
}

const LONE_ESCAPE_MS = 100;
// In real time, for what the fake clock does not govern: the disk, and a mod's own timers.
const PATIENCE_MS = 10_000;
// A mod that is still at work after this may be waiting for anything, and `sees` is the way to wait for it.
const PATIENCE_WITH_MOD_MS = 1000;

/** Waits in real time, and says whether `isTrue` came to hold. */
async function until(isTrue: () => boolean | Promise<boolean>): Promise<boolean> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await isTrue())) {
    if (performance.now() > deadline) return false;
    await sleep(2);
  }
  return true;
}

/** One caller on a test board. */
export class TestCaller {
  readonly #connection: MemoryConnection;
  readonly #stack: MenuStack;
  readonly #clock: FakeClock;
  #stuckOn: object | undefined;

  /** @internal */
  constructor(connection: MemoryConnection, stack: MenuStack, clock: FakeClock) {
    this.#connection = connection;
    this.#stack = stack;
    this.#clock = clock;
  }

  /** The name of the menu that the caller is on. */
  get menu(): string {
    return this.#stack.current.name;
  }

  get isConnected(): boolean {
    return !this.#stack.session.hasEnded;
  }

  /** The screen, without blank ends of rows or blank rows at its end. */
  get rows(): string[] {
    const rows = this.#stack.session.screen.snapshot().rows.map((row) => row.text);
    return rows.slice(0, rows.findLastIndex(Boolean) + 1);
  }

  get text(): string {
    return this.rows.join('\n');
  }

  /** Every byte sent to the caller, to give to a terminal emulator. */
  get output(): Buffer {
    return Buffer.concat(this.#connection.output);
  }

  /** Rows and columns count from 1. */
  cell(row: number, col: number): Cell {
    const cells = this.#stack.session.screen.snapshot().rows[row - 1];
    const [ink = 0, bg = 0] = cells?.cells.subarray((col - 1) * CELL_WORDS + 1) ?? [];
    return { char: cells?.textAt(col - 1) ?? ' ', fg: ink & COLOUR_MASK, bg };
  }

  /** Types text with named keys in it, such as `Ada{tab}{left*3}{enter}`, and lets the board answer. */
  async press(keys: string): Promise<void> {
    for (const key of parseKeyScript(keys)) {
      this.#connection.send(iconv.encode(key, this.#stack.session.screen.profile.encoding.name));
      if (key !== '\x1b') continue;
      await this.#clock.advance(LONE_ESCAPE_MS);
      await this.settle();
    }
    await this.settle();
  }

  /** Waits until the screen holds this. If it never does, the error shows the screen. */
  async sees(wanted: string | RegExp): Promise<void> {
    const isShown = (): boolean =>
      typeof wanted === 'string' ? this.text.includes(wanted) : this.text.search(wanted) >= 0;
    if (!(await until(isShown)))
      throw new Error(`Expected to see ${wanted} on the menu "${this.menu}":\n${this.text}`);
  }

  /** Waits until the menu has nothing left to do without a key or the clock. */
  async settle(): Promise<void> {
    const { session } = this.#stack;
    const waitsOnModUntil = performance.now() + PATIENCE_WITH_MOD_MS;
    const isStill = async (): Promise<boolean> => {
      await nextTurn();
      const visit = this.#stack.current;
      const { front } = visit;
      const isWaiting = front.keys.isReading || front.hasTimers || session.line.isLent;
      // A mod that has opened the editor is held for as long as the caller writes.
      const isInMod = (front.close ? front : visit).keys.isHeld && !isWaiting;
      if (isInMod && performance.now() > waitsOnModUntil) this.#stuckOn = visit;
      const isBusy = (isInMod && this.#stuckOn !== visit) || !session.services.storage.isIdle;
      return session.hasEnded || (!isBusy && !session.line.input.isDelivering);
    };
    await until(async () => (await isStill()) && isStill());
  }

  async hangUp(): Promise<void> {
    this.#connection.close();
    await this.settle();
  }
}
