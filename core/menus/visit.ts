import type { Theme } from '../art/themes.ts';
import type { MenuEntry } from '../config/menu-schema.ts';
import { type Callback, callEitherStyle, type ForeignFunction, takesCallback } from '../runtime/callbacks.ts';
import type { Timer } from '../runtime/clock.ts';
import { toError } from '../runtime/errors.ts';
import type { KeyConsumer } from '../session/input-queue.ts';
import { PREDEFINED_CODES } from '../session/predefined-codes.ts';
import type { Session } from '../session/session.ts';
import type { KeyPress } from '../terminal/key-decoder.ts';
import { Screen } from '../terminal/screen.ts';
import type { CodeLookup } from '../text/markup.ts';
import type { ViewHost } from '../views/view.ts';
import { Client } from './client.ts';
import type { MenuModule } from './menu-module.ts';
import type { MenuStack } from './menu-stack.ts';

/** A form that is listening for keys. */
export interface KeyTaker {
  /** True when the key started an action, and so is for no other form. */
  takeKey(press: KeyPress): boolean;
}

/**
 * Mods in callback style often never call back, or wait for a key before they do. So keys wait this long
 * for such a mod, and are then delivered anyway.
 */
const PATIENCE_WITH_MODS_MS = 500;
const NO_TIMER: Timer = { cancel: (): void => {} };

/**
 * One stay on one menu. It owns all that the menu starts, so that leaving ends it all: timers stop, keys
 * go elsewhere, and whatever is still drawn is drawn out of sight.
 */
export class Visit implements ViewHost, KeyConsumer {
  readonly session: Session;
  readonly stack: MenuStack;
  readonly name: string;
  readonly entry: MenuEntry;
  /** As it was on arrival; a reload shows at the next menu. */
  readonly theme: Theme;
  readonly client: Client;
  module: MenuModule | undefined;
  /** Where the cursor stood when art that filled the screen held back its last line end. */
  owedNewLine: { readonly clears: number; readonly col: number } | undefined;
  #hasEnded = false;
  #isLeaving = false;
  #hiddenScreen: Screen | undefined;
  #popUp: Visit | undefined;
  #timers: Set<Timer> | undefined;
  #forms: readonly KeyTaker[] = [];
  #reader: ((press: KeyPress) => void) | undefined;
  #holds = 0;
  #heldSince = 0;
  #awaitedCallbacks = 0;
  #patienceTimer: Timer | undefined;

  constructor(stack: MenuStack, name: string, entry: MenuEntry) {
    this.session = stack.session;
    this.stack = stack;
    this.name = name;
    this.entry = entry;
    this.theme = this.session.theme;
    this.client = new Client(this);
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** Neither loading nor running an action, and not under a pop-up. */
  get isAtRest(): boolean {
    return this.#holds === 0 && !this.#hasEnded && !this.#popUp;
  }

  get screen(): Screen {
    const { screen } = this.session;
    if (this.#hasEnded && !this.#isLeaving)
      this.#hiddenScreen ??= new Screen(screen.profile, screen.width, screen.height);
    return this.#hiddenScreen ?? screen;
  }

  get artFolders(): readonly string[] {
    return this.theme.artFolders;
  }

  get passwordChar(): string {
    return this.theme.helpers.getPasswordChar();
  }

  readonly lookUpCode: CodeLookup = (code) => PREDEFINED_CODES.get(code)?.read(this.session);

  after(delayMs: number, action: () => void): Timer {
    if (this.#hasEnded) return NO_TIMER;
    this.#timers ??= new Set();
    const timers = this.#timers;
    const timer = this.session.services.clock.after(delayMs, () => {
      timers.delete(timer);
      this.guard(action);
    });
    timers.add(timer);
    return {
      cancel(): void {
        timers.delete(timer);
        timer.cancel();
      },
    };
  }

  /** Never resolves if the menu is left first, so the code after it does not run. */
  sleep(delayMs: number): Promise<void> {
    return new Promise((resolve) => this.after(delayMs, resolve));
  }

  /** The next key, ahead of any form. Like `sleep`, it never resolves once the menu is left. */
  readKey(): Promise<KeyPress> {
    return new Promise((resolve) => {
      this.#reader = resolve;
      this.session.line.input.deliverSoon();
    });
  }

  /** As `readKey`, but gives up after a while. */
  readKeyWithin(delayMs: number): Promise<KeyPress | undefined> {
    return new Promise((resolve) => {
      const timer = this.after(delayMs, () => {
        this.#reader = undefined;
        resolve(undefined);
      });
      void this.readKey().then((press) => {
        timer.cancel();
        resolve(press);
      });
    });
  }

  /** Keeps keys in the queue until `work` is done, except those that it reads itself. */
  async hold<T>(work: () => T | Promise<T>): Promise<T> {
    if (this.#holds++ === 0) this.#heldSince = this.session.services.clock.elapsed();
    try {
      return await work();
    } finally {
      if (--this.#holds === 0) {
        this.session.line.input.deliverSoon();
        if (this.session.interruptions.length > 0) setImmediate(() => this.stack.interrupted());
      }
    }
  }

  /** Calls a hook or method in whichever style it is written. */
  async call<T = unknown>(fn: ForeignFunction, self: unknown, args: readonly unknown[]): Promise<T> {
    if (!takesCallback(fn, args.length)) return Reflect.apply(fn, self, args);
    this.#awaitedCallbacks++;
    this.session.line.input.deliverSoon();
    try {
      return await callEitherStyle<T>(fn, self, args);
    } finally {
      this.#awaitedCallbacks--;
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

  /** Runs the menu's own code. If it throws or rejects, the caller loses this screen and nothing more. */
  guard(action: () => unknown): void {
    try {
      const result = action();
      if (result instanceof Promise) result.catch((error: unknown) => this.stack.fail(this, error));
    } catch (error) {
      this.stack.fail(this, error);
    }
  }

  /**
   * Lets `show` have the screen and the keys, then brings the menu back. Meanwhile the menu goes on drawing
   * out of sight, so it comes back up to date.
   */
  async popUp(show: (popUp: Visit) => Promise<void>): Promise<void> {
    const { screen, line } = this.session;
    const popUp = new Visit(this.stack, this.name, this.entry);
    const hidden = new Screen(screen.profile, screen.width, screen.height);
    hidden.restore(screen.snapshot());
    [this.#popUp, this.#hiddenScreen, line.input.consumer] = [popUp, hidden, popUp];
    await show(popUp);
    popUp.end();
    if (this.#hasEnded) return;
    [this.#popUp, this.#hiddenScreen, line.input.consumer] = [undefined, undefined, this];
    screen.restore(hidden.snapshot());
    line.input.deliverSoon();
  }

  addForm(form: KeyTaker): void {
    if (!this.#forms.includes(form)) this.#forms = [...this.#forms, form];
    this.session.line.input.deliverSoon();
  }

  removeForm(form: KeyTaker): void {
    this.#forms = this.#forms.filter((other) => other !== form);
  }

  wantsKey(): boolean {
    if (this.#reader) return true;
    const hasListeners = this.client.listenerCount('key press') > 0;
    if (this.#holds === 0) return hasListeners || this.#forms.length > 0;
    if (!hasListeners && (this.#awaitedCallbacks === 0 || this.#forms.length === 0)) return false;

    const { line, services } = this.session;
    const leftMs = this.#heldSince + PATIENCE_WITH_MODS_MS - services.clock.elapsed();
    this.#patienceTimer?.cancel();
    if (leftMs > 0) this.#patienceTimer = this.after(leftMs, () => line.input.deliver());
    return leftMs <= 0;
  }

  handleKey(press: KeyPress): void {
    const reader = this.#reader;
    this.#reader = undefined;
    this.stack.noteWait();
    if (reader) {
      // Later keys wait a turn, until whoever read this one has had its say.
      this.session.line.input.deliverSoon();
      return reader(press);
    }
    this.guard(() => {
      // Taken first, so that a form which this key opens does not get it too.
      const forms = this.#forms;
      this.client.emit('key press', press.ch, press.key);
      forms.some((form) => this.#forms.includes(form) && form.takeKey(press));
    });
  }

  /** Ends the visit. The module's `leave` can still draw, but can no longer move the caller. */
  end(): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const logFault = (err: unknown): void =>
      this.session.log.error({ err, menu: this.name }, 'leave() failed');
    this.#isLeaving = true;
    try {
      Promise.resolve(this.module?.leave()).catch(logFault);
    } catch (error) {
      logFault(error);
    }
    this.#isLeaving = false;
    this.#popUp?.end();
    this.#forms = [];
    this.#reader = undefined;
    this.client.removeAllListeners();
    for (const timer of this.#timers ?? []) timer.cancel();
  }
}
