import { format } from '../../base/text/format.ts';
import { plainText } from '../../base/text/styled.ts';
import { printable } from '../../base/text/width.ts';
import type { MciEntry } from '../art/mci.ts';
import type { Key } from '../terminal/key-decoder.ts';
import { View, type ViewHost } from './view.ts';

/** The character that a key types, if it types one. */
export function typedCharacter(ch: string | undefined, key: Key | undefined): string | undefined {
  return ch === undefined || key?.ctrl || key?.meta ? undefined : printable(ch) || undefined;
}

export const ERASING_KEYS: readonly string[] = ['backspace', 'delete', 'ctrl + d'];

// These change the value itself, which is how a command prompt ignores case. The rest only change its look.
const STYLES_THAT_EDIT = ['upper', 'lower', 'title'];

/** A view that the caller types into. Its text is always shown as it is: no code in it has any effect. */
export abstract class InputView extends View {
  constructor(host: ViewHost, mci: MciEntry) {
    super(host, mci);
    this.becomeInput();
  }

  abstract setText(text: unknown, redraw?: boolean): void;

  clearText(): void {
    this.setText('');
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name !== 'text') return super.setPropertyValue(name, value);
    this.setText(
      typeof value === 'string' ? plainText(format(value, {}, this.host.lookUpCode)) : value,
      false,
    );
  }

  protected asValue(typed: string): string {
    return STYLES_THAT_EDIT.includes(this.textStyle.name) ? this.textStyle.apply(typed) : typed;
  }

  protected asShown(typed: string): string {
    return (this.hasFocus ? this.focusTextStyle : this.textStyle).apply(typed);
  }
}
