import { isConfigObject } from '../../base/config/tree.ts';
import { parseMarkup } from '../../base/text/markup.ts';
import { leadingColumns, type Styled, styledWidth } from '../../base/text/styled.ts';
import { paintFill, paintStyled } from './painting.ts';
import { Repeater } from './repeater.ts';
import { StatusPanel } from './status-panel.ts';
import { TextView } from './text-view.ts';
import { toCount } from './view.ts';

/** SB: a label that refreshes itself, or a row of panels that code sets one by one. */
export class StatusBarView extends TextView {
  #template: unknown = '';
  #panels: StatusPanel[] | undefined;
  #separator: Styled = [];
  #anchorsRight = false;
  #intervalMs = 0;
  /** Undefined while it is stopped. */
  #repeaters: Repeater[] | undefined;
  #paintedWidth = 0;

  /** The text is formatted anew at each refresh. */
  override setText(text: unknown, redraw = true): void {
    this.#template = text;
    super.setText(text, redraw);
  }

  /** Takes what a label does. A panel that the theme lacks is ignored. */
  setPanel(nameOrIndex: string | number, value: unknown): void {
    this.setPanels({ [nameOrIndex]: value });
  }

  setPanels(values: Readonly<Record<string, unknown>>): void {
    for (const [key, value] of Object.entries(values)) {
      (this.#panels?.find(({ name }) => name === key) ?? this.#panels?.[Number(key)])?.setValue(value);
    }
    this.redraw();
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'anchor') this.#anchorsRight = value === 'right';
    else if (name === 'separator') this.#separator = parseMarkup(String(value));
    else if (name === 'refreshInterval') this.#intervalMs = toCount(value) ?? 0;
    else if (name === 'panels' && Array.isArray(value)) {
      this.#panels = value
        .filter(isConfigObject)
        .map((settings) => new StatusPanel(settings, this.host.lookUpCode));
    } else super.setPropertyValue(name, value);
    if (!this.#repeaters) return;
    this.stop();
    this.start();
  }

  override redraw(): void {
    if (!this.#panels) return super.redraw();
    const { screen } = this.host;
    const { row, col: left } = this.position;
    const panels = this.#anchorsRight ? this.#panels.toReversed() : this.#panels;
    const gaps = styledWidth(this.#separator) * Math.max(0, panels.length - 1);
    const fixed = panels.reduce((sum, panel) => sum + panel.width, gaps);
    const filler = panels.find((panel) => panel.fills);
    const spare = Math.max(0, (this.dimens.width || (filler ? this.room : 0)) - fixed);
    // As on ENiGMA½, panels are not cut to the bar's width, and art shows to the right of left-justified ones.
    paintFill(
      screen,
      row,
      left,
      Math.max(this.#paintedWidth, this.justify === 'left' ? 0 : spare + fixed),
      this.fill,
      this.pen,
    );
    let col = left + (filler ? 0 : leadingColumns(spare, this.justify));
    for (const [index, panel] of panels.entries()) {
      const width = Math.min(panel === filler ? spare : panel.width, screen.width);
      const pen = panel.paint(screen, row, col, width, this.pen);
      col += width;
      if (index < panels.length - 1) col = paintStyled(screen, row, col, this.#separator, pen);
    }
    this.#paintedWidth = col - left;
  }

  override start(): void {
    if (this.#repeaters) return;
    const refresh = (panel: StatusPanel): Repeater =>
      new Repeater(this.host, panel.intervalMs(this.#intervalMs), () => {
        panel.refresh();
        this.redraw();
      });
    this.#repeaters = this.#panels?.map(refresh) ?? [
      new Repeater(this.host, this.#intervalMs, () => this.setText(this.#template)),
    ];
    for (const repeater of this.#repeaters) repeater.start();
  }

  override stop(): void {
    for (const repeater of this.#repeaters ?? []) repeater.stop();
    this.#repeaters = undefined;
  }
}
