import type { KeyPress } from '../../screen/terminal/key-decoder.ts';

/** Whether a key whose bytes have been read is still to be delivered. Asked as it arrives, and in its turn. */
export type KeyFate = () => boolean;

/** Whoever has the caller's attention: in practice, the menu that is showing. */
export interface KeyConsumer {
  /** Asked only while a key is waiting. */
  wantsKey(): boolean;
  handleKey(press: KeyPress): void;
  /** What the caller sent, as it arrives and before it is decoded. If it reads them, it says what their keys are for. */
  handleBytes(bytes: Buffer): KeyFate | undefined;
}

export interface InputSource {
  pauseInput(): void;
  resumeInput(): void;
}

/** With this many keys waiting, the line is not read. */
const HIGH_WATER = 8192;
/** After this many keys, or this much time on a paste, other callers get a turn. */
const KEYS_PER_TURN = 64;
const TURN_MS = 8;
const KEYS_IN_A_PASTE = 32;

/** A caller's keys, in order. One that nobody wants yet waits for whoever comes next. */
export class InputQueue {
  consumer: KeyConsumer | undefined;
  readonly #source: InputSource;
  readonly #keys: KeyPress[] = [];
  readonly #fates = new WeakMap<KeyPress, KeyFate>();
  #head = 0;
  #isPaused = false;
  #isScheduled = false;

  constructor(source: InputSource) {
    this.#source = source;
  }

  get length(): number {
    return this.#keys.length - this.#head;
  }

  get isDelivering(): boolean {
    return this.#isScheduled;
  }

  /** Adds a key. Call `deliver` after the last of a batch. */
  add(press: KeyPress, fate?: KeyFate): void {
    if (fate && !fate()) return;
    // A copy, as equal keys may be one object.
    const own = fate ? { ...press } : press;
    if (fate) this.#fates.set(own, fate);
    this.#keys.push(own);
  }

  /** Whether a key of this name is waiting. */
  holds(name: string): boolean {
    return this.#keys.some(({ key }, index) => index >= this.#head && key?.name === name);
  }

  discard(): void {
    this.#head = this.#keys.length;
    this.deliver();
  }

  deliver(): void {
    const turnEnd = this.length >= KEYS_IN_A_PASTE ? performance.now() + TURN_MS : 0;
    for (let count = 0; !this.#isScheduled && this.length > 0 && this.consumer?.wantsKey(); count++) {
      if (count === KEYS_PER_TURN || (turnEnd > 0 && count > 0 && performance.now() > turnEnd))
        this.deliverSoon();
      else {
        const press = this.#keys[this.#head++] as KeyPress;
        if (this.#fates.get(press)?.() !== false) this.consumer.handleKey(press);
      }
    }
    if (this.#head > 0 && this.#head >= this.length) {
      // In place: a new array for each key would last until the next, long enough to need a full collection.
      this.#keys.length = this.#keys.copyWithin(0, this.#head).length - this.#head;
      this.#head = 0;
    }
    const isFull = this.length >= HIGH_WATER;
    if (isFull && !this.#isPaused) this.#source.pauseInput();
    else if (!isFull && this.#isPaused) this.#source.resumeInput();
    this.#isPaused = isFull;
  }

  /** For when the consumer may have become ready. Waiting a turn lets the code that it is running finish. */
  deliverSoon(): void {
    if (this.#isScheduled || this.length === 0) return;
    this.#isScheduled = true;
    setImmediate(() => {
      this.#isScheduled = false;
      this.deliver();
    });
  }
}
