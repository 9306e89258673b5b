// Why a view can never have the value that a handler asks for.
import { suggestOr } from '../../base/config/suggest.ts';
import { isContainer } from '../../base/config/tree.ts';
import { quoted } from '../../base/text/quoted.ts';
import { ButtonView } from '../../screen/views/button-view.ts';
import { EditTextView } from '../../screen/views/edit-text-view.ts';
import { InputView } from '../../screen/views/input-view.ts';
import { ListView } from '../../screen/views/list-view.ts';
import type { Field } from './live-form.ts';

const valuesOfLists = new WeakMap<ListView, unknown[]>();

function valuesOf(list: ListView): unknown[] {
  const values =
    valuesOfLists.get(list) ??
    list.items.map((_, index) => {
      list.focusedItemIndex = index;
      return list.getData();
    });
  valuesOfLists.set(list, values);
  return values;
}

function listMismatch(list: ListView, wanted: unknown): string | undefined {
  const values = valuesOf(list);
  if (values.length === 0 || values.includes(wanted)) return undefined;
  const text = String(wanted);
  const isIndex = /^\d+$/.test(text);
  const named = list.items.findIndex((item) => item.text === wanted || item.data === wanted);
  const meant = values.find((value) => String(value) === text) ?? values[isIndex ? Number(text) : named];
  if (meant !== undefined) {
    const kind = typeof meant === 'number' ? 'its index, as a number' : 'its data, as text';
    return `that item gives ${kind}. Write ${JSON.stringify(meant)}.`;
  }
  const data = values.filter((value) => typeof value === 'string');
  if (data.length === 0)
    return `its items are numbered from 0 to ${values.length - 1}. Write one of those numbers.`;
  return `no item has that data. ${suggestOr(text, data, `There ${data.length > 1 ? 'are' : 'is'} ${quoted(data)}.`)}`;
}

function typedMismatch({ view, properties }: Field, wanted: unknown): string | undefined {
  if (typeof wanted !== 'string') return `what a caller types is text. Write "${wanted}", in quotes.`;
  if (view.mciCode === 'KE') {
    const isCapitalised = properties.caseInsensitive !== false && /^\p{Ll}$/u.test(wanted);
    return isCapitalised
      ? `the view turns a letter into a capital. Write "${wanted.toUpperCase()}".`
      : undefined;
  }
  if (!(view instanceof InputView)) return undefined;
  view.setText(wanted, false);
  const value = String(view.getData());
  if (value === wanted) return undefined;
  if (value.toLowerCase() === wanted.toLowerCase())
    return `the view's textStyle changes the case. Write "${value}".`;
  if (view instanceof EditTextView)
    return "it is longer than the view's maxLength. Raise that, or shorten it.";
  return view.mciCode === 'ME' ? "it does not fit the view's maskPattern. Change one of them." : undefined;
}

/** Finishes a sentence. `itemsAreFinal` is false where code may fill a list anew. */
export function findMismatch(field: Field, wanted: unknown, itemsAreFinal: boolean): string | undefined {
  const { view } = field;
  if (wanted === null) return undefined;
  if (isContainer(wanted)) return 'a list or a block equals nothing. Write one handler for each value.';
  if (view instanceof ListView) return itemsAreFinal ? listMismatch(view, wanted) : undefined;
  if (view instanceof ButtonView)
    return wanted === 'accept' ? undefined : 'a pressed button gives "accept". Write that.';
  return typedMismatch(field, wanted);
}
