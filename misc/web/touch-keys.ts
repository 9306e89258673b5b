// Input on a touch screen: the system's keyboard, and buttons for the keys that it lacks.
import type { Terminal } from './xterm.js';

const BUTTON_KEYS: Readonly<Record<string, string>> = {
  escape: '\x1b',
  tab: '\t',
  enter: '\r',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
};
const BACKSPACE = '\x7f';
/** Keyboards report no Backspace in an empty field. */
const FILLER = '\n\n';
/** The `keyCode` of a key that an input method has taken. */
const COMPOSING = 229;

export interface TouchParts {
  readonly field: HTMLTextAreaElement;
  readonly buttons: HTMLElement;
  readonly control: HTMLElement;
  readonly keyboard: HTMLElement;
}

/**
 * Phone keyboards compose a word before they commit it, and xterm.js sends nothing until then, so no hot key
 * would work. This sends each change to a field of its own as it happens.
 */
export class TouchKeys {
  readonly #terminal: Terminal;
  readonly #parts: TouchParts;
  #sent = FILLER;

  constructor(terminal: Terminal, parts: TouchParts) {
    this.#terminal = terminal;
    this.#parts = parts;
    const { field, buttons } = parts;
    field.addEventListener('focus', () => this.#empty());
    field.addEventListener('compositionend', () => this.#sendChange(false));
    field.addEventListener('input', (event) => this.#sendChange((event as InputEvent).isComposing));
    field.addEventListener('keydown', (event) => this.#passOnRealKey(event));
    // A button that took the focus would close the keyboard.
    buttons.addEventListener('mousedown', (event) => event.preventDefault());
    buttons.addEventListener('click', ({ target }) => this.#press(target as HTMLButtonElement));
    // Without the clicks that follow a tap, xterm.js does not take the focus back.
    terminal.element?.addEventListener('touchend', (event) => {
      if (!event.cancelable) return;
      event.preventDefault();
      field.focus();
    });
  }

  #press(button: HTMLButtonElement): void {
    const { field, control, keyboard } = this.#parts;
    if (button === keyboard && document.activeElement === field) field.blur();
    else if (button === keyboard || button === control) field.focus();
    if (button === control) control.ariaPressed = String(control.ariaPressed !== 'true');
    const sequence = BUTTON_KEYS[button.value];
    if (!sequence) return;
    this.#terminal.input(sequence);
    this.#empty();
  }

  #empty(): void {
    this.#sent = FILLER;
    this.#parts.field.value = FILLER;
  }

  #sendChange(isComposing: boolean): void {
    const { field, control } = this.#parts;
    const [before, now] = [[...this.#sent], [...field.value]];
    let same = 0;
    while (same < before.length && before[same] === now[same]) same++;
    const added = now.slice(same).join('').replaceAll('\n', '\r');
    const isChord = control.ariaPressed === 'true' && /^[a-z]$/i.test(added);
    if (added) control.ariaPressed = 'false';
    const typed = isChord ? String.fromCharCode(added.charCodeAt(0) & 0x1f) : added;
    this.#terminal.input(BACKSPACE.repeat(before.length - same) + typed);
    this.#sent = field.value;
    if (!isComposing || isChord) this.#empty();
  }

  /** A tablet may have a real keyboard, whose arrows and chords change no text. */
  #passOnRealKey(event: KeyboardEvent): void {
    const isText = [...event.key].length === 1 && (!event.ctrlKey || event.altKey);
    if (isText || event.metaKey || event.isComposing || event.keyCode === COMPOSING) return;
    if (this.#terminal.textarea?.dispatchEvent(new KeyboardEvent('keydown', event))) return;
    event.preventDefault();
    this.#empty();
  }
}
