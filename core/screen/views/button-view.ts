import { format } from '../../base/text/format.ts';
import { toMarkup } from '../../base/text/markup.ts';
import type { Styled } from '../../base/text/styled.ts';
import type { MciEntry } from '../art/mci.ts';
import type { Key } from '../terminal/key-decoder.ts';
import { TextView } from './text-view.ts';
import type { ViewAction, ViewHost } from './view.ts';

/** BT: Enter or space presses it. */
export class ButtonView extends TextView {
  #itemFormat: string | undefined;
  #focusItemFormat: string | undefined;

  constructor(host: ViewHost, mci: MciEntry) {
    super(host, mci);
    this.becomeInput();
    this.justify = 'center';
  }

  /** A form is submitted from the view in focus, so that is the button that was pressed. */
  override getData(): 'accept' | null {
    return this.hasFocus ? 'accept' : null;
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'itemFormat') this.#itemFormat = String(value);
    else if (name === 'focusItemFormat') this.#focusItemFormat = String(value);
    else super.setPropertyValue(name, value);
  }

  protected override actionOf(ch: string | undefined, key: Key | undefined): ViewAction | undefined {
    return ch === ' ' ? 'accept' : super.actionOf(ch, key);
  }

  protected override decorate(content: Styled): Styled {
    const text = super.decorate(content);
    const template = (this.hasFocus ? this.#focusItemFormat : undefined) ?? this.#itemFormat;
    return template === undefined ? text : format(template, { text: toMarkup(text) }, this.host.lookUpCode);
  }
}
