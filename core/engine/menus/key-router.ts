import type { Timer } from '../../base/runtime/clock.ts';
import type { KeyPress } from '../../screen/terminal/key-decoder.ts';
import type { KeyConsumer, KeyFate } from '../session/input-queue.ts';
import type { Visit } from './visit.ts';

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

/** Decides when a menu is ready for a key, and who gets it: one reader, or else the listeners and forms. */
export class KeyRouter implements KeyConsumer {
  readonly #visit: Visit;
  #forms: readonly KeyTaker[] = [];
  #reader: ((press: KeyPress) => void) | undefined;
  /** Of a menu that has asked for a key from under this, its own pop-up. */
  #beneath: KeyRouter | undefined;
  #holds = 0;
  #heldSince = 0;
  #awaitedCallbacks = 0;
  #patienceTimer: Timer | undefined;

  constructor(visit: Visit) {
    this.#visit = visit;
  }

  get isHeld(): boolean {
    return this.#holds > 0;
  }

  get isReading(): boolean {
    return this.#reading !== undefined;
  }

  /** Whether anything is there to take a key, now or once the keys are no longer held. */
  get hasTakers(): boolean {
    return this.#forms.length > 0 || this.#reader !== undefined || this.#hasListeners;
  }

  /** True while no key could have any effect, however long it waited. */
  get isDeaf(): boolean {
    if (this.#reading || this.#hasListeners) return false;
    return this.#forms.length === 0 || (this.#holds > 0 && this.#awaitedCallbacks === 0);
  }

  /** Whose reader gets the next key. A pop-up's own comes first. */
  get #reading(): KeyRouter | undefined {
    if (this.#reader) return this;
    const beneath = this.#beneath;
    if (!beneath || this.hasTakers) return undefined;
    return beneath.#reader ? beneath : undefined;
  }

  get #hasListeners(): boolean {
    const { client } = this.#visit;
    return client.listenerCount('key press') > 0 || client.listenerCount('data') > 0;
  }

  /** Gives the next key to `reader` alone. Undefined takes the request back. */
  read(reader: ((press: KeyPress) => void) | undefined): void {
    this.#reader = reader;
    const front = reader && this.#visit.ownFront;
    if (front) front.keys.#beneath = this;
    this.wake();
  }

  /** Takes a request back, unless another has taken its place. */
  forget(reader: (press: KeyPress) => void): void {
    if (this.#reader === reader) this.read(undefined);
  }

  hold(): void {
    if (this.#holds++ === 0) this.#heldSince = this.#visit.session.services.clock.elapsed();
  }

  release(): void {
    if (--this.#holds === 0) this.wake();
  }

  countAwaitedCallback(change: 1 | -1): void {
    this.#awaitedCallbacks += change;
    this.wake();
  }

  addForm(form: KeyTaker): void {
    if (!this.#forms.includes(form)) this.#forms = [...this.#forms, form];
    this.wake();
  }

  removeForm(form: KeyTaker): void {
    this.#forms = this.#forms.filter((other) => other !== form);
  }

  /** Keys typed ahead may be waiting for whatever has just changed. */
  wake(): void {
    this.#visit.session.line.input.deliverSoon();
  }

  wantsKey(): boolean {
    if (this.isDeaf) {
      this.#visit.watchdog?.watch();
      return false;
    }
    if (this.#reading || this.#holds === 0) return true;
    const { line, services } = this.#visit.session;
    const leftMs = this.#heldSince + PATIENCE_WITH_MODS_MS - services.clock.elapsed();
    this.#patienceTimer?.cancel();
    if (leftMs > 0) this.#patienceTimer = this.#visit.after(leftMs, () => line.input.deliver());
    return leftMs <= 0;
  }

  handleKey(press: KeyPress): void {
    const visit = this.#visit;
    const reading = this.#reading ?? this;
    const reader = reading.#reader;
    // Taken first, so that a form which this key opens does not get it too.
    const forms = this.#forms;
    visit.stack.noteWait();
    // Later keys wait a turn, until whoever reads this one has had its say.
    if (reader) reading.read(undefined);
    visit.guard(() => {
      if (reader) return reader(press);
      visit.client.emit('key press', press.ch, press.key);
      forms.some((form) => this.#forms.includes(form) && form.takeKey(press));
    });
  }

  /** A key that a mod has read as bytes goes only to what was listening on this menu when it came. */
  handleBytes(bytes: Buffer): KeyFate | undefined {
    const visit = this.#visit;
    const { client, session } = visit;
    if (client.listenerCount('data') === 0) return undefined;
    const [reader, forms, listeners] = [this.#reader, this.#forms, client.listeners('key press')];
    visit.stack.noteWait();
    visit.guard(() => client.emit('data', bytes));
    return (): boolean => {
      if (visit.hasEnded || session.line.input.consumer !== this) return false;
      if (this.#reader) return this.#reader === reader;
      return (
        this.#forms.some((form) => forms.includes(form)) ||
        client.listeners('key press').some((listener) => listeners.includes(listener))
      );
    };
  }

  close(): void {
    this.#forms = [];
    this.#reader = undefined;
  }
}
