// A question on one line.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { verbatim } from '../../base/text/styled.ts';
import { displayWidth, fitWidth, printable } from '../../base/text/width.ts';
import type { MciEntry } from '../../screen/art/mci.ts';
import type { KeyPress } from '../../screen/terminal/key-decoder.ts';
import { EditTextView } from '../../screen/views/edit-text-view.ts';
import { BRIGHT_PEN } from '../../screen/views/painting.ts';
import { MAX_TYPED_LINE_LENGTH } from '../session/typed-line.ts';
import type { AskOptions, LinePlace, QuestionOptions } from './ui.ts';
import type { Visit } from './visit.ts';

const YES_OR_NO = ' (y/N)';
/** A label gives way only so far, and a longer answer scrolls. */
const LEAST_ROOM_TO_TYPE = 22;

/** What is drawn is sent at the end of the turn, so a key that comes before then was typed blind too. */
async function firstKey(visit: Visit, { allowsTypeAhead }: QuestionOptions): Promise<KeyPress> {
  if (!allowsTypeAhead) await visit.hold(() => nextTurn().then(() => visit.ui.discardKeys()));
  return visit.readKey();
}

export async function askYesOrNo(
  visit: Visit,
  place: LinePlace,
  question: string,
  options: QuestionOptions,
): Promise<boolean> {
  const { row, col, width } = place;
  const line = fitWidth(fitWidth(printable(question), width - YES_OR_NO.length) + YES_OR_NO, width);
  visit.screen.paint(row, col, line, BRIGHT_PEN);
  visit.screen.showCursor(false);
  return (await firstKey(visit, options)).ch?.toLowerCase() === 'y';
}

export async function askForLine(
  visit: Visit,
  { row, col, width }: LinePlace,
  label: string,
  options: AskOptions,
): Promise<string | undefined> {
  const { text = '', maxLength = MAX_TYPED_LINE_LENGTH } = options;
  const entry: MciEntry = { code: 'ET', id: 0, position: [row, col], args: [], SGR: BRIGHT_PEN.toSgr() };
  const field = new EditTextView(visit, entry);
  const shown = fitWidth(printable(label), Math.max(width >> 1, width - LEAST_ROOM_TO_TYPE));
  field.setPropertyValue('width', width);
  field.setPropertyValue('maxLength', maxLength);
  field.setPropertyValue('prefixFormat', displayWidth(shown) > 0 ? '|07{label}: ' : '');
  field.setText(text, false);
  field.setPrefixValues({ label: verbatim(shown) });
  field.setFocus(true);
  let press = await firstKey(visit, options);
  while (press.key?.name !== 'escape' && field.onKeyPress(press.ch, press.key) !== 'accept')
    press = await visit.readKey();
  visit.screen.showCursor(false);
  return press.key?.name === 'escape' ? undefined : field.getData().trim();
}
