import { LINE_FEED, TAB } from '../../../base/text/wrap.ts';
import type { Editor } from './editor.ts';

export interface KeyBinding {
  readonly keys: readonly string[];
  readonly about: string;
  readonly run: (editor: Editor) => void;
}

const bind = (keys: string[], about: string, run: KeyBinding['run']): KeyBinding => ({ keys, about, run });

// Many BBS terminals cannot send Ctrl with an arrow, Home or End, so nothing depends on those.
export const EDIT_KEYS: readonly KeyBinding[] = [
  bind(['left arrow'], 'back a character', (e) => e.moveTo(e.text.before(e.caret))),
  bind(['right arrow'], 'on a character', (e) => e.moveTo(e.text.after(e.caret))),
  bind(['up arrow'], 'up a row', (e) => e.moveByRows(-1)),
  bind(['down arrow'], 'down a row', (e) => e.moveByRows(1)),
  bind(['page up'], 'up a page', (e) => e.turnPage(-1)),
  bind(['page down'], 'down a page', (e) => e.turnPage(1)),
  bind(['home', 'ctrl + a'], "to the row's first word, then its first column", (e) => e.moveHome()),
  bind(['end', 'ctrl + e'], 'to the end of the row', (e) => e.moveTo(e.text.endOf(e.row))),
  bind(['ctrl + b', 'ctrl + left arrow'], 'back a word', (e) => e.moveTo(e.previousWord)),
  bind(['ctrl + f', 'ctrl + right arrow'], 'on a word', (e) => e.moveTo(e.nextWord)),
  bind(['ctrl + home'], 'to the start of the text', (e) => e.moveTo(0)),
  bind(['ctrl + end'], 'to the end of the text', (e) => e.moveTo(e.text.length)),
  bind(['return'], 'break the line', (e) => e.insert([LINE_FEED])),
  bind(['tab'], 'insert a tab', (e) => e.insert([TAB])),
  bind(['insert', 'ctrl + v'], 'switch between inserting and overtyping', (e) => {
    e.isOvertyping = !e.isOvertyping;
  }),
  bind(['backspace', 'ctrl + d'], 'delete backwards', (e) => e.deleteTo(e.text.before(e.caret))),
  // As in ET, for terminals whose Backspace key is taken for Delete.
  bind(['delete'], 'delete forwards, or backwards at the end of the text', (e) =>
    e.deleteTo(e.caret < e.text.length ? e.text.after(e.caret) : e.text.before(e.caret)),
  ),
  bind(['ctrl + w'], 'delete a word backwards', (e) => e.deleteTo(e.previousWord)),
  bind(['ctrl + t'], 'delete a word forwards', (e) => e.deleteTo(e.nextWord)),
  bind(['ctrl + y'], 'delete the row', (e) => e.deleteRow()),
  bind(['ctrl + k'], 'cut the row; again adds the next', (e) => e.cutRow()),
  bind(['ctrl + u'], 'paste', (e) => e.paste()),
];

export const PREVIEW_KEYS: readonly KeyBinding[] = [
  bind(['up arrow'], 'scroll back a row', (e) => e.scrollTo(e.top - 1)),
  bind(['down arrow'], 'scroll on a row', (e) => e.scrollTo(e.top + 1)),
  bind(['page up'], 'scroll back a page', (e) => e.turnPage(-1)),
  bind(['page down'], 'scroll on a page', (e) => e.turnPage(1)),
  bind(['home'], 'show the start', (e) => e.moveTo(0)),
  bind(['end'], 'show the end', (e) => e.moveTo(e.text.length)),
];
