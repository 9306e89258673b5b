import { formatLine } from '../../base/text/format.ts';
import type { CodeLookup } from '../../base/text/markup.ts';
import { clip, clipStart, type Styled, styledWidth } from '../../base/text/styled.ts';
import { applyTextStyle, findTextStyle, NORMAL_STYLE } from '../../base/text/text-style.ts';
import type { Pen } from '../terminal/pen.ts';
import type { Screen } from '../terminal/screen.ts';
import { fillOf, paintField, penOfProperty } from './painting.ts';
import { JUSTIFICATIONS, toCount } from './view.ts';

/** The styles that only a panel has, as SGR parameters. */
export const PANEL_STYLES: ReadonlyMap<string, number> = new Map([
  ['bold', 1],
  ['reverse', 7],
  ['blink', 5],
]);

/** One part of a status bar. */
export class StatusPanel {
  readonly name: string | undefined;
  readonly fills: boolean;
  readonly #settings: Readonly<Record<string, unknown>>;
  readonly #lookUp: CodeLookup;
  #value: Styled = [];

  constructor(settings: Readonly<Record<string, unknown>>, lookUp: CodeLookup) {
    this.#settings = settings;
    this.#lookUp = lookUp;
    this.name = settings.name === undefined ? undefined : String(settings.name);
    this.fills = settings.width === 'fill';
    this.refresh();
  }

  /** As wide as its text, unless it has a width. 0 when it fills. */
  get width(): number {
    return this.fills ? 0 : (toCount(this.#settings.width) ?? styledWidth(this.#value));
  }

  /** 0 when there is nothing to refresh. */
  intervalMs(ofBar: number): number {
    return this.#settings.text === undefined ? 0 : (toCount(this.#settings.refreshInterval) ?? ofBar);
  }

  refresh(): void {
    this.setValue(this.#settings.text);
  }

  setValue(value: unknown): void {
    const style = findTextStyle(this.#settings.textStyle) ?? NORMAL_STYLE;
    this.#value = applyTextStyle(formatLine(value, this.#lookUp), style);
  }

  /** Returns the panel's colours, which the separator after it starts with. */
  paint(screen: Screen, row: number, col: number, width: number, barPen: Pen): Pen {
    const { styleSGR1, textStyle, justify, fillChar, overflow } = this.#settings;
    const fillPen = styleSGR1 === undefined ? barPen : penOfProperty(styleSGR1, barPen);
    const mode = PANEL_STYLES.get(String(textStyle));
    paintField(screen, (overflow === 'clip-left' ? clipStart : clip)(this.#value, width), {
      row,
      col,
      width,
      justify: JUSTIFICATIONS[String(justify)] ?? 'left',
      pen: mode ? fillPen.withSgr([mode]) : fillPen,
      fill: fillOf(fillChar ?? ' ') ?? [' '],
      fillPen,
    });
    return fillPen;
  }
}
