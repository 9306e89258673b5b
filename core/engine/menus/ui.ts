// The toolkit as modules see it. docs/modding/screens.md shows it at work.

import type { Duplex } from 'node:stream';
import type { Timer } from '../../base/runtime/clock.ts';
import type { Styled } from '../../base/text/styled.ts';
import type { KeyPress } from '../../screen/terminal/key-decoder.ts';
import type { WindowSize } from '../session/connection.ts';

/** Part of one row. */
export interface LinePlace {
  readonly row: number;
  readonly col: number;
  readonly width: number;
}

/** The screen as it was at one moment. */
export interface SavedScreen {
  /** Brings all of it back, with the cursor. */
  restore(): void;
  restoreRows(first: number, last: number): void;
  restoreLine(place: LinePlace): void;
}

/** What the caller sees. Rows and columns count from 1, and whatever falls outside is left out. */
export interface Canvas extends WindowSize {
  /** Where the cursor is. */
  readonly row: number;
  readonly col: number;
  /** How many lines have scrolled off the top during the call. */
  readonly scrolled: number;
  clear(): void;
  /**
   * Draws text as it is, in the `colours` that some pipe codes select, and gives the column after it. The cursor
   * stays where it is.
   */
  paint(row: number, col: number, text: string, colours?: string): number;
  eraseRows(first: number, last: number): void;
  moveTo(row: number, col: number): void;
  showCursor(isVisible: boolean): void;
  /** Whatever is written at the cursor next, such as art, starts in grey on black. */
  resetColours(): void;
  save(): SavedScreen;
}

export interface QuestionOptions {
  /** Asks there, while the menu goes on drawing around it. Otherwise the question is a pop-up on `lastRow`. */
  readonly at?: LinePlace;
  /** Lets keys that were typed before the question showed answer it. */
  readonly allowsTypeAhead?: boolean;
}

export interface AskOptions extends QuestionOptions {
  /** What the field holds at first. */
  readonly text?: string;
  /** In characters: 255 unless given, and at most 4,096. */
  readonly maxLength?: number;
}

/**
 * Reads what the caller sends and writes to their terminal, every byte as it is. It is destroyed, without an
 * error, when the caller hangs up or leaves the menu: listen for `close`. `resize` gives a new `WindowSize`.
 */
export interface RawLine extends Duplex {
  readonly size: WindowSize;
}

export interface RawLineOptions {
  /** Afterwards, input is dropped until none has come for this long, as a cancelled upload needs. */
  readonly quietMs?: number;
}

/**
 * Ways to talk to the caller that need no art. Text is shown as it is, so it may be a caller's. Whatever waits for a
 * key or for time never resolves once the menu is left, so the code after it does not run.
 */
export interface Ui {
  readonly screen: Canvas;
  /** The row for a question or a remark that has no place in the art. */
  readonly lastRow: number;
  /** The caller has left this menu, or hung up. */
  readonly hasEnded: boolean;
  /** The menu is neither loading nor running an action, and is not under a pop-up. */
  readonly isAtRest: boolean;

  /** Clears the screen and shows a line, until a key or for three seconds. It is for just before leaving a menu. */
  notice(text: string): Promise<void>;
  /** Shows a line over the screen until a key is pressed. */
  tell(text: string): Promise<void>;
  /** Any key but Y is a no. Keys typed before it showed are dropped. */
  confirm(question: string, options?: QuestionOptions): Promise<boolean>;
  /** One trimmed line of text, or undefined after Escape. Keys typed before it showed are dropped. */
  ask(label: string, options?: AskOptions): Promise<string | undefined>;
  /** Lends the screen and the keys to `show`, and then brings the menu back as it is by then. */
  popUp<T>(show: (ui: Ui) => Promise<T>): Promise<T>;
  /** Clears the screen and draws art, given as for `displayAsset`. False, with nothing changed, if there is none. */
  showArt(art: unknown): Promise<boolean>;

  /** The next key, ahead of any form. */
  readKey(): Promise<KeyPress>;
  readKeyWithin(delayMs: number): Promise<KeyPress | undefined>;
  /** Gives every key to `listener` alone. Returns the way to stop. */
  takeKeys(listener: (press: KeyPress) => void): () => void;
  /** Drops the keys that the caller has typed ahead. */
  discardKeys(): void;

  after(delayMs: number, action: () => unknown): Timer;
  sleep(delayMs: number): Promise<void>;
  /** Starts work that nothing awaits. If it fails, the caller loses this screen and nothing more. */
  guard(action: () => unknown): void;
  /** Keeps keys waiting until `work` is done, except those that it reads itself. */
  hold<T>(work: () => T | Promise<T>): Promise<T>;

  /** Whether the board or a mod has the menu. A default does not count, so ask this of a menu that a board may leave out. */
  hasMenu(name: string): boolean;
  /** Whether there is a menu of that name to go to, be it only a default. */
  canOpen(name: string): boolean;
  hasPrompt(name: string): boolean;
  /** Fills a format string, with its pipe codes and this caller's MCI codes, for a view's `setStyledText`. */
  format(template: string, values?: object): Styled;
  /** Lends the line to `work` as plain bytes. Afterwards the terminal is reset and the screen drawn afresh. */
  withRawLine<T>(work: (line: RawLine) => Promise<T>, options?: RawLineOptions): Promise<T>;
}
