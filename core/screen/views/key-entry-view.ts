import { displayWidth } from '../../base/text/width.ts';
import type { MciEntry } from '../art/mci.ts';
import type { Key } from '../terminal/key-decoder.ts';
import { typedCharacter } from './input-view.ts';
import { View, type ViewAction, type ViewHost } from './view.ts';

/** KE: any key accepts, and is the value. */
export class KeyEntryView extends View {
  #entered: string | undefined;
  #echo = '';
  #echoedKeys: readonly string[] | undefined;
  #ignoresCase = true;
  #eatsTab = true;
  #paintedWidth = 0;

  constructor(host: ViewHost, mci: MciEntry) {
    super(host, mci);
    this.becomeInput();
  }

  /** The character, or the name of a key that has none. */
  override getData(): string | undefined {
    return this.#entered;
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'keys' && Array.isArray(value)) this.#echoedKeys = value.map(String);
    else if (name === 'caseInsensitive') this.#ignoresCase = value === true;
    else if (name === 'eatTabKey') this.#eatsTab = value === true;
    else super.setPropertyValue(name, value);
  }

  override onKeyPress(ch: string | undefined, key: Key | undefined): ViewAction | undefined {
    if (this.actionOf(ch, key) === 'accept') {
      const entered = ch === undefined ? key?.name : this.#fold(ch);
      const isEchoed = this.#echoedKeys?.some((name) => this.#fold(name) === entered) ?? true;
      const typed = typedCharacter(ch, key);
      this.#entered = entered;
      if (typed && isEchoed && displayWidth(typed) > 0) this.#echo = this.textStyle.apply(this.#fold(typed));
      this.redraw();
    }
    return super.onKeyPress(ch, key);
  }

  override redraw(): void {
    const { row, col } = this.position;
    const width = displayWidth(this.#echo);
    const cover = ' '.repeat(Math.max(0, this.#paintedWidth - width));
    this.host.screen.paint(row, col, this.#echo + cover, this.hasFocus ? this.focusPen : this.pen);
    this.#paintedWidth = width;
    if (this.hasFocus) this.showCursorAt(row, col + width);
  }

  protected override actionOf(ch: string | undefined, key: Key | undefined): ViewAction {
    return (this.#eatsTab ? undefined : super.actionOf(ch, key)) ?? 'accept';
  }

  #fold(text: string): string {
    return this.#ignoresCase ? text.toUpperCase() : text;
  }
}
