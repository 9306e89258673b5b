import { EventEmitter } from 'node:events';
import type { Timer } from '../../base/runtime/clock.ts';
import type { CodeLookup } from '../../base/text/markup.ts';
import type { Justify, Styled } from '../../base/text/styled.ts';
import { findTextStyle, NORMAL_STYLE, type TextStyle } from '../../base/text/text-style.ts';
import { printable } from '../../base/text/width.ts';
import type { MciEntry } from '../art/mci.ts';
import type { Key } from '../terminal/key-decoder.ts';
import type { Pen } from '../terminal/pen.ts';
import type { Screen } from '../terminal/screen.ts';
import { fillOf, penOf, penOfProperty } from './painting.ts';

/** What a view needs from the menu that it is on. */
export interface ViewHost {
  readonly screen: Screen;
  readonly lookUpCode: CodeLookup;
  readonly passwordChar: string;
  /** A timer that ends with the menu. */
  after(delayMs: number, action: () => void): Timer;
}

export type ViewAction = 'accept' | 'next' | 'previous';

export const DEFAULT_INPUT_WIDTH = 15;

const BLANK_FILL: Styled = [' '];

export const JUSTIFICATIONS: Readonly<Record<string, Justify>> = {
  left: 'left',
  L: 'left',
  center: 'center',
  both: 'center',
  C: 'center',
  right: 'right',
  R: 'right',
};

export function toCount(value: unknown): number | undefined {
  const count = typeof value === 'number' ? Math.trunc(value) : Number.parseInt(String(value), 10);
  return count >= 0 ? count : undefined;
}

/**
 * A control on a form. A view paints cells and never writes an escape sequence.
 *
 * Events: `action` (`accept`, `next` or `previous`, and the key), `key press` (character and key).
 */
export class View extends EventEmitter {
  // Declared here and set in the constructor: V8 defines class fields slowly in a base of so many classes.
  declare readonly id: number;
  declare readonly mciCode: string;
  declare readonly position: { row: number; col: number };
  /** A width of 0 means as wide as the text. */
  declare readonly dimens: { width: number; height: number };
  declare acceptsFocus: boolean;
  declare acceptsInput: boolean;
  declare hasFocus: boolean;
  /** Whether Enter on this view submits its form. */
  declare submit: boolean;
  declare submitArgName: string | undefined;
  declare omitFromSubmission: boolean;

  declare protected readonly host: ViewHost;
  declare protected pen: Pen;
  declare protected focusPen: Pen;
  declare protected textStyle: TextStyle;
  declare protected justify: Justify;
  declare protected fill: Styled;
  declare protected textOverflow: string | undefined;
  /** What stands for each character of a secret. */
  declare protected maskChar: string | undefined;
  declare private ownFocusStyle: TextStyle | undefined;

  constructor(host: ViewHost, mci: MciEntry) {
    super();
    this.host = host;
    this.id = mci.id;
    this.mciCode = mci.code;
    this.position = { row: mci.position[0], col: mci.position[1] };
    this.dimens = { width: 0, height: 1 };
    this.acceptsFocus = false;
    this.acceptsInput = false;
    this.hasFocus = false;
    this.submit = false;
    this.submitArgName = undefined;
    this.omitFromSubmission = false;
    this.pen = penOf(mci.SGR);
    this.focusPen = mci.focusSGR ? penOf(mci.focusSGR) : this.pen;
    this.textStyle = NORMAL_STYLE;
    this.justify = 'left';
    this.fill = BLANK_FILL;
    this.textOverflow = undefined;
    this.maskChar = undefined;
    this.ownFocusStyle = undefined;
  }

  protected get focusTextStyle(): TextStyle {
    return this.ownFocusStyle ?? this.textStyle;
  }

  /** The columns that the view may take. As on ENiGMA½, the screen's last column stays free. */
  protected get room(): number {
    return Math.max(0, this.host.screen.width - this.position.col);
  }

  getId(): number {
    return this.id;
  }

  getWidth(): number {
    return this.dimens.width;
  }

  getHeight(): number {
    return this.dimens.height;
  }

  /** The normal colours, as an escape sequence. */
  getSGR(): string {
    return this.pen.toSgr();
  }

  getFocusSGR(): string {
    return this.focusPen.toSgr();
  }

  setPosition(position: { row: number; col: number } | readonly [row: number, col: number]): void {
    const [row, col] = 'row' in position ? [position.row, position.col] : position;
    Object.assign(this.position, { row, col });
  }

  setDimension({ width, height }: { width: number; height: number }): void {
    this.setWidth(width);
    this.setHeight(height);
  }

  setWidth(width: number): void {
    this.dimens.width = Math.min(toCount(width) ?? 0, this.room);
  }

  setHeight(height: number): void {
    this.dimens.height = Math.max(1, Math.min(height, this.host.screen.height - this.position.row + 1));
  }

  /** Sets a property as a menu or theme names it. One that this view lacks is ignored. */
  setPropertyValue(name: string, value: unknown): void {
    if (name === 'width') this.setWidth(toCount(value) ?? this.dimens.width);
    else if (name === 'height') this.setHeight(toCount(value) ?? this.dimens.height);
    else if (name === 'acceptsFocus') this.acceptsFocus = value === true;
    else if (name === 'acceptsInput') this.acceptsInput = value === true;
    else if (name === 'submit') this.submit = value === true;
    else if (name === 'omit') this.omitFromSubmission = value === true;
    else if (name === 'argName') this.submitArgName = String(value);
    else if (name === 'textStyle') this.textStyle = findTextStyle(value) ?? NORMAL_STYLE;
    else if (name === 'focusTextStyle') this.ownFocusStyle = findTextStyle(value) ?? NORMAL_STYLE;
    else if (name === 'justify') this.justify = JUSTIFICATIONS[String(value)] ?? this.justify;
    else if (name === 'textOverflow') this.textOverflow = printable(String(value));
    else if (name === 'styleSGR1') this.pen = penOfProperty(value, this.pen);
    else if (name === 'styleSGR2') this.focusPen = penOfProperty(value, this.focusPen);
    else if (name === 'textMaskChar') this.maskChar = [...printable(String(value))][0];
    else if (name === 'password') this.maskChar ??= value === true ? this.host.passwordChar : undefined;
    else if (name === 'fillChar') this.fill = fillOf(value) ?? this.fill;
  }

  /** What the view adds to its form's values; undefined adds nothing. */
  getData(): unknown {
    return undefined;
  }

  redraw(): void {}

  setFocus(hasFocus: boolean): void {
    this.hasFocus = hasFocus;
    if (hasFocus) this.host.screen.showCursor(false);
    this.redraw();
  }

  /** Returns what the key asks of the form, if anything. */
  onKeyPress(ch: string | undefined, key: Key | undefined): ViewAction | undefined {
    const action = this.actionOf(ch, key);
    if (!action) this.handleKey(ch, key);
    this.emit('key press', ch, key);
    if (action) this.emit('action', action, key);
    return action;
  }

  /** Starts whatever the view does by itself, such as scrolling. Its form may call this more than once. */
  start(): void {}

  /** Stops that, when its form is put away. */
  stop(): void {}

  /** For the constructor of a view that takes keys. */
  protected becomeInput(): void {
    this.acceptsFocus = true;
    this.acceptsInput = true;
    this.setWidth(DEFAULT_INPUT_WIDTH);
  }

  protected actionOf(_ch: string | undefined, key: Key | undefined): ViewAction | undefined {
    if (key?.name === 'return') return 'accept';
    if (key?.name === 'tab') return 'next';
    return key?.name === 'shift + tab' ? 'previous' : undefined;
  }

  /** A key that neither accepts nor leaves the view. */
  protected handleKey(_ch: string | undefined, _key: Key | undefined): void {}

  protected showCursorAt(row: number, col: number): void {
    this.host.screen.moveTo(row, col);
    this.host.screen.showCursor(true);
  }
}
