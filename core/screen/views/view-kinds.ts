import { styledValue } from '../../base/text/markup.ts';
import { Verbatim } from '../../base/text/styled.ts';
import type { MciEntry } from '../art/mci.ts';
import { ButtonView } from './button-view.ts';
import { EditTextView } from './edit-text-view.ts';
import { FullMenuView } from './full-menu-view.ts';
import { HorizontalMenuView } from './horizontal-menu-view.ts';
import { KeyEntryView } from './key-entry-view.ts';
import { MaskEditView } from './mask-edit-view.ts';
import { MultiLineView } from './multi-line/multi-line-view.ts';
import { SpinnerMenuView } from './spinner-menu-view.ts';
import { StatusBarView } from './status-bar-view.ts';
import { TextView } from './text-view.ts';
import { TickerView } from './ticker/ticker-view.ts';
import { ToggleMenuView } from './toggle-menu-view.ts';
import { VerticalMenuView } from './vertical-menu-view.ts';
import { View, type ViewHost } from './view.ts';

export interface ViewKind {
  readonly name: string;
  readonly View: new (host: ViewHost, mci: MciEntry) => View;
  /** The properties that the code's arguments set, in order: `%ET1(20,U)`. */
  readonly args: readonly string[];
}

export const VIEW_KINDS: Readonly<Record<string, ViewKind>> = {
  TL: { name: 'text label', View: TextView, args: ['textStyle', 'justify', 'width'] },
  ET: { name: 'edit text', View: EditTextView, args: ['width', 'textStyle'] },
  ME: { name: 'masked edit', View: MaskEditView, args: ['textStyle'] },
  BT: { name: 'button', View: ButtonView, args: ['width', 'textStyle', 'justify'] },
  VM: { name: 'vertical menu', View: VerticalMenuView, args: ['itemSpacing', 'justify', 'textStyle'] },
  HM: { name: 'horizontal menu', View: HorizontalMenuView, args: ['itemSpacing', 'textStyle'] },
  SM: { name: 'spinner menu', View: SpinnerMenuView, args: ['textStyle', 'justify'] },
  TM: { name: 'toggle menu', View: ToggleMenuView, args: [] },
  MT: { name: 'multi-line text', View: MultiLineView, args: [] },
  FM: {
    name: 'full menu',
    View: FullMenuView,
    args: ['itemSpacing', 'itemHorizSpacing', 'justify', 'textStyle'],
  },
  KE: { name: 'key entry', View: KeyEntryView, args: [] },
  TK: { name: 'ticker', View: TickerView, args: [] },
  SB: { name: 'status bar', View: StatusBarView, args: [] },
  XY: { name: 'position marker', View, args: [] },
};

const PREDEFINED_LABEL: ViewKind = {
  name: 'predefined code',
  View: TextView,
  args: ['width', 'textStyle', 'justify'],
};
// The older `%PL(BN,U)` names its predefined code as an argument.
const OLD_PREDEFINED_LABEL: ViewKind = { ...PREDEFINED_LABEL, args: ['', 'textStyle', 'justify', 'width'] };

function create(kind: ViewKind, host: ViewHost, mci: MciEntry): View {
  const view = new kind.View(host, mci);
  mci.args.forEach((arg, i) => {
    if (arg && kind.args[i]) view.setPropertyValue(kind.args[i], arg);
  });
  if (mci.focusArgs?.[0]) view.setPropertyValue('focusTextStyle', mci.focusArgs[0]);
  return view;
}

/** Shows a predefined code's value, which may have colours but runs no codes. */
export function showPredefined(view: TextView, value: string | Verbatim, redraw: boolean): void {
  view.setText(new Verbatim(String(value)), false);
  view.setStyledText(styledValue(value), redraw);
}

/** Undefined for a code that is neither a view nor predefined. */
export function createView(host: ViewHost, mci: MciEntry): View | undefined {
  const kind = VIEW_KINDS[mci.code];
  if (kind) return create(kind, host, mci);
  const isOld = mci.code === 'PL';
  const value = host.lookUpCode(isOld ? (mci.args[0] ?? '') : mci.code);
  if (value === undefined) return undefined;
  const label = create(isOld ? OLD_PREDEFINED_LABEL : PREDEFINED_LABEL, host, mci) as TextView;
  showPredefined(label, value, false);
  return label;
}

/** The art's view codes, sorted and joined, by which a form can have several layouts: `BTETETTL`. */
export function mciKeyOf(entries: readonly MciEntry[]): string {
  return entries
    .map((entry) => entry.code)
    .filter((code) => code in VIEW_KINDS)
    .sort()
    .join('');
}
