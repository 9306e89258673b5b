import { AsyncLocalStorage } from 'node:async_hooks';
import {
  type Callback,
  callEitherStyle,
  type ForeignFunction,
  takesCallback,
} from '../../base/runtime/callbacks.ts';
import type { Timer } from '../../base/runtime/clock.ts';
import { toError } from '../../base/runtime/errors.ts';
import type { CodeLookup } from '../../base/text/markup.ts';
import type { KeyPress } from '../../screen/terminal/key-decoder.ts';
import { Screen } from '../../screen/terminal/screen.ts';
import type { ViewHost } from '../../screen/views/view.ts';
import type { MenuEntry } from '../config/menu-schema.ts';
import { ENGINE_CODES } from '../session/predefined-codes.ts';
import type { Session } from '../session/session.ts';
import { artFoldersFor, type Theme } from '../themes/themes.ts';
import { AwaitedCodes } from './awaited-codes.ts';
import { Client } from './client.ts';
import { KeyRouter } from './key-router.ts';
import type { MenuModule } from './menu-module.ts';
import type { MenuStack } from './menu-stack.ts';
import { MenuTimers } from './menu-timers.ts';
import type { LoadedModule } from './module-source.ts';
import type { Ui } from './ui.ts';
import { VisitUi } from './visit-ui.ts';
import { Watchdog } from './watchdog.ts';

/** The visit that a mod's code is running for, so that what it throws later can be traced to its caller. */
const runningVisit = new AsyncLocalStorage<Visit>();

export function visitRunningNow(): Visit | undefined {
  return runningVisit.getStore();
}

const NO_TIMER: Timer = { cancel: (): void => {} };

/**
 * One stay on one menu. It owns all that the menu starts, so that leaving ends it all: timers stop, keys
 * go elsewhere, and whatever is still drawn is drawn out of sight.
 */
export class Visit implements ViewHost {
  readonly session: Session;
  readonly stack: MenuStack;
  readonly name: string;
  readonly entry: MenuEntry;
  /** As it was on arrival; a reload shows at the next menu. */
  readonly theme: Theme;
  readonly client: Client;
  readonly keys = new KeyRouter(this);
  readonly codes = new AwaitedCodes(this);
  module: MenuModule | undefined;
  mod: LoadedModule['mod'];
  /** Where the cursor stood when art that filled the screen held back its last line end. */
  owedNewLine: { readonly clears: number; readonly col: number } | undefined;
  watchdog: Watchdog | undefined;
  /** For a menu that is shown over another: takes its result, in place of a move back or onward. */
  close: ((result: unknown) => void) | undefined;
  #hasEnded = false;
  #isLeaving = false;
  #hiddenScreen: Screen | undefined;
  #popUp: Visit | undefined;
  #afterPopUp: (() => void) | undefined;
  /** The menu that opened this pop-up for itself, and that fails with it. */
  #owner: Visit | undefined;
  #timers: MenuTimers | undefined;
  #ui: Ui | undefined;

  constructor(stack: MenuStack, name: string, entry: MenuEntry) {
    this.session = stack.session;
    this.stack = stack;
    this.name = name;
    this.entry = entry;
    this.theme = this.session.theme;
    this.client = new Client(() => this);
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** The entry as the menu's module has it, which may have changed it. */
  get menuConfig(): MenuEntry {
    return this.module?.menuConfig ?? this.entry;
  }

  /** Neither loading nor running an action, and not under a pop-up. */
  get isAtRest(): boolean {
    return !this.keys.isHeld && !this.#hasEnded && !this.#popUp;
  }

  /** Itself, or else the pop-up that has the keys. */
  get front(): Visit {
    return this.#popUp?.front ?? this;
  }

  /** The pop-up that has the keys, if it runs this menu's own code. */
  get ownFront(): Visit | undefined {
    const { front } = this;
    return front !== this && !front.module && front.#owner === (this.#owner ?? this) ? front : undefined;
  }

  get ui(): Ui {
    this.#ui ??= new VisitUi(this);
    return this.#ui;
  }

  get hasTimers(): boolean {
    return Boolean(this.#timers?.size);
  }

  get screen(): Screen {
    const { screen } = this.session;
    if (this.#hasEnded && !this.#isLeaving)
      this.#hiddenScreen ??= new Screen(screen.profile, screen.width, screen.height);
    return this.#hiddenScreen ?? screen;
  }

  get artFolders(): readonly string[] {
    return artFoldersFor(this.theme, this.mod?.file);
  }

  get passwordChar(): string {
    return this.theme.helpers.getPasswordChar();
  }

  readonly lookUpCode: CodeLookup = (code) =>
    ENGINE_CODES.get(code)?.read(this.session) ?? this.codes.read(code);

  after(delayMs: number, action: () => void): Timer {
    if (this.#hasEnded) return NO_TIMER;
    this.#timers ??= new MenuTimers(this.session.services.clock);
    return this.#timers.after(delayMs, () => this.guard(action));
  }

  /** For what is shown in the menu's place: meanwhile its tickers, clocks and other timers stand still. */
  async whileStill(show: () => Promise<unknown>): Promise<void> {
    this.#timers?.pause();
    try {
      await show();
    } finally {
      this.#timers?.resume();
    }
  }

  /** Never resolves if the menu is left first, so the code after it does not run. */
  sleep(delayMs: number): Promise<void> {
    return new Promise((resolve) => this.after(delayMs, resolve));
  }

  /** The next key, ahead of any form. Like `sleep`, it never resolves once the menu is left. */
  readKey(): Promise<KeyPress> {
    return new Promise((resolve) => this.keys.read(resolve));
  }

  /** As `readKey`, but gives up after a while. */
  readKeyWithin(delayMs: number): Promise<KeyPress | undefined> {
    return new Promise((resolve) => {
      const finish = (press?: KeyPress): void => {
        timer.cancel();
        this.keys.read(undefined);
        resolve(press);
      };
      const timer = this.after(delayMs, finish);
      this.keys.read(finish);
    });
  }

  /** Keeps keys in the queue until `work` is done, except those that it reads itself. */
  async hold<T>(work: () => T | Promise<T>): Promise<T> {
    this.keys.hold();
    try {
      return await work();
    } finally {
      this.keys.release();
      this.#lookForInterruptions();
    }
  }

  /** Calls a hook or method in whichever style it is written. */
  async call<T = unknown>(fn: ForeignFunction, self: unknown, args: readonly unknown[]): Promise<T> {
    if (!takesCallback(fn, args.length)) return Reflect.apply(fn, self, args);
    this.keys.countAwaitedCallback(1);
    try {
      return await callEitherStyle<T>(fn, self, args);
    } finally {
      this.keys.countAwaitedCallback(-1);
    }
  }

  /** Gives the outcome of `work` to a mod: through its callback if it passed one, else as the promise. */
  answer<T>(work: Promise<T>, callback: Callback<T> | undefined): Promise<T> {
    if (typeof callback !== 'function') {
      // Mods start work and walk away from it, and that must not count as an unhandled rejection.
      work.catch((err: unknown) => this.session.log.debug({ err, menu: this.name }, 'A menu call failed'));
      return work;
    }
    return work.then(
      (result) => this.guard(() => callback(null, result)),
      (error: unknown) => this.guard(() => callback(toError(error))),
    ) as Promise<T>;
  }

  /** Runs `action` so that whatever it starts is known to belong to this visit. */
  within<T>(action: () => T): T {
    return this.mod ? runningVisit.run(this, action) : action();
  }

  /** Runs the menu's own code. If it throws or rejects, the caller loses this screen and nothing more. */
  guard(action: () => unknown): void {
    try {
      const result = this.within(action);
      if (result instanceof Promise) result.catch((error: unknown) => this.#fail(error));
    } catch (error) {
      this.#fail(error);
    }
  }

  /**
   * Lets `show` have the screen and the keys, then brings the menu back. Meanwhile the menu goes on drawing
   * out of sight, so it comes back up to date. A second pop-up opens over the first. Like `sleep`, it never resolves
   * on a menu that has been left.
   */
  async popUp<T>(show: (popUp: Visit) => Promise<T>): Promise<T> {
    if (this.#hasEnded) return new Promise(() => {});
    if (this.#popUp) return this.#popUp.popUp(show);
    const { screen, line } = this.session;
    const popUp = new Visit(this.stack, this.name, this.entry);
    const hidden = new Screen(screen.profile, screen.width, screen.height);
    hidden.restore(screen.snapshot());
    [this.#popUp, this.#hiddenScreen, line.input.consumer] = [popUp, hidden, popUp.keys];
    try {
      return await show(popUp);
    } finally {
      while (popUp.#popUp)
        await new Promise<void>((resolve) => {
          popUp.#afterPopUp = resolve;
        });
      popUp.end();
      if (!this.#hasEnded) this.#uncover(hidden);
    }
  }

  /** A pop-up that runs the menu's own code, and so finds its mod's art. */
  ownPopUp<T>(show: (popUp: Visit) => Promise<T>): Promise<T> {
    return this.popUp((popUp) => {
      [popUp.#owner, popUp.mod] = [this.#owner ?? this, this.mod];
      return show(popUp);
    });
  }

  /** The caller is now on this menu. */
  begin(): void {
    const { session } = this;
    session.activity = this.entry.desc ?? '';
    session.line.input.consumer = this.keys;
    session.line.resetModes();
    this.watchdog = this.mod && new Watchdog(this);
    this.watchdog?.watch();
  }

  /** Ends the visit. The module's `leave` can still draw, but can no longer move the caller. */
  end(): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const logFault = (err: unknown): void =>
      this.session.log.error({ err, menu: this.name, mod: this.mod?.name }, 'leave() failed');
    this.#isLeaving = true;
    try {
      Promise.resolve(this.within(() => this.module?.leave())).catch(logFault);
    } catch (error) {
      logFault(error);
    }
    this.#isLeaving = false;
    this.#popUp?.end();
    this.watchdog?.stop();
    this.keys.close();
    if (this.client.eventNames().length > 0) this.client.removeAllListeners();
    this.#timers?.cancelAll();
  }

  #uncover(hidden: Screen): void {
    const { screen, line } = this.session;
    [this.#popUp, this.#hiddenScreen, line.input.consumer] = [undefined, undefined, this.keys];
    screen.restore(hidden.snapshot());
    line.input.deliverSoon();
    this.#lookForInterruptions();
    this.#afterPopUp?.();
  }

  #fail(error: unknown): void {
    this.stack.fail(this.#hasEnded ? this : (this.#owner ?? this), error);
  }

  /** One that came while the menu was busy or covered is still waiting. */
  #lookForInterruptions(): void {
    if (this.session.interruptions.length > 0) setImmediate(() => this.stack.interrupted());
  }
}
