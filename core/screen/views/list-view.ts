import { format } from '../../base/text/format.ts';
import { parseMarkup, styledValue } from '../../base/text/markup.ts';
import { compareNames } from '../../base/text/sort-order.ts';
import { clip, plainText, type Styled, Verbatim } from '../../base/text/styled.ts';
import { applyTextStyle } from '../../base/text/text-style.ts';
import type { MciEntry } from '../art/mci.ts';
import type { Key } from '../terminal/key-decoder.ts';
import type { Pen } from '../terminal/pen.ts';
import { toCount, View, type ViewAction, type ViewHost } from './view.ts';

/** An entry of a list. Its other fields are there for `itemFormat`. */
export interface ListItem {
  text?: unknown;
  /** The view's value while this item is chosen, if it is a string. */
  data?: unknown;
  [field: string]: unknown;
}

/** A list that its owner keeps. An array is one. */
export interface ItemSource {
  readonly length: number;
  /** An item, or undefined for one that is not loaded yet: its row is blank until the owner redraws. */
  at(index: number): unknown;
}

export interface ItemLook {
  readonly text: Styled;
  readonly pen: Pen;
}

const isRecord = (item: unknown): item is ListItem =>
  typeof item === 'object' && item !== null && !(item instanceof Verbatim);

/**
 * What all menu views share: items, the one in focus, and hot keys. Only visible items are ever rendered.
 *
 * Event: `index update` (the new index), when the caller moves.
 */
export abstract class ListView extends View {
  items: ListItem[] = [];
  focusedItemIndex = 0;
  protected itemSpacing = 0;
  /** Takes the place of `items`. */
  protected source: ItemSource | undefined;
  #hasRecords = false;
  #focusItems: readonly unknown[] | undefined;
  #itemFormat: string | undefined;
  #focusItemFormat: string | undefined;
  #hotKeys: Map<string, number> | undefined;
  #hotKeySubmits = false;
  #sortField: string | undefined;

  constructor(host: ViewHost, mci: MciEntry) {
    super(host, mci);
    this.becomeInput();
  }

  /** Takes strings, or objects for `itemFormat`. Does not redraw. */
  setItems(items: readonly unknown[]): void {
    this.source = undefined;
    this.#hasRecords = items.some(isRecord);
    // Copies, because the items of a menu file are frozen and shared, and mods write to theirs.
    this.items = items.map((item) => (isRecord(item) ? { text: '', ...item } : { text: item }));
    if (this.focusedItemIndex >= items.length) this.focusedItemIndex = 0;
    this.#sort();
  }

  setFocusItems(items: readonly unknown[]): void {
    this.#focusItems = items;
    this.invalidateRenderCache();
  }

  setHotKeys(hotKeys: Readonly<Record<string, number>>): void {
    this.setPropertyValue('hotKeys', hotKeys);
  }

  setSort(sort: boolean | string): void {
    this.setPropertyValue('sort', sort);
  }

  setItemSpacing(spacing: number): void {
    this.setPropertyValue('itemSpacing', spacing);
  }

  getItems(): unknown[] {
    return this.#hasRecords ? this.items : this.items.map((item) => item.text);
  }

  /** Null if there is none, or it has not been read yet. `Item` is the type of what the list was given. */
  getItem<Item = unknown>(index: number): Item | null;
  getItem(index: number): unknown {
    if (this.source) return (index >= 0 && index < this.source.length ? this.source.at(index) : null) ?? null;
    return (this.#hasRecords ? this.items[index] : this.items[index]?.text) ?? null;
  }

  getCount(): number {
    return (this.source ?? this.items).length;
  }

  /** Does not redraw. */
  removeItem(index: number): void {
    this.items.splice(index, 1);
    this.#focusItems = this.#focusItems?.toSpliced(index, 1);
    const focus = this.focusedItemIndex - (this.focusedItemIndex > index ? 1 : 0);
    this.focusedItemIndex = Math.max(0, Math.min(focus, this.getCount() - 1));
  }

  getFocusItemIndex(): number {
    return this.focusedItemIndex;
  }

  setFocusItemIndex(index: number): void {
    this.focusedItemIndex = Math.max(0, Math.min(index, this.getCount() - 1));
    this.redraw();
  }

  focusNext(): void {
    this.moveFocusTo(this.focusedItemIndex + 1);
  }

  focusPrevious(): void {
    this.moveFocusTo(this.focusedItemIndex - 1);
  }

  focusFirst(): void {
    this.moveFocusTo(0);
  }

  focusLast(): void {
    this.moveFocusTo(this.getCount() - 1);
  }

  /** For mods that change `items` in place. */
  drawItem(_index: number): void {
    this.invalidateRenderCache();
    this.redraw();
  }

  /** Forgets whatever was worked out from the items. */
  invalidateRenderCache(): void {}

  override getData(): string | number {
    const item = this.getItem(this.focusedItemIndex);
    return isRecord(item) && typeof item.data === 'string' ? item.data : this.focusedItemIndex;
  }

  override setPropertyValue(name: string, value: unknown): void {
    if (name === 'items' && Array.isArray(value)) this.setItems(value);
    else if (name === 'focusItems' && Array.isArray(value)) this.setFocusItems(value);
    else if (name === 'itemFormat') this.#itemFormat = String(value);
    else if (name === 'focusItemFormat') this.#focusItemFormat = String(value);
    else if (name === 'itemSpacing') this.itemSpacing = Math.min(toCount(value) ?? this.itemSpacing, 99);
    else if (name === 'focusItemIndex') {
      // With no items yet, it waits for those that a module brings.
      this.focusedItemIndex = Math.min(
        toCount(value) ?? 0,
        (this.getCount() || Number.POSITIVE_INFINITY) - 1,
      );
    } else if (name === 'hotKeySubmit' || name === 'hotKeysSubmit') this.#hotKeySubmits = value === true;
    else if (name === 'hotKeys' && isRecord(value)) {
      this.#hotKeys = new Map(Object.entries(value).map(([ch, index]) => [ch.toLowerCase(), Number(index)]));
    } else if (name === 'sort') {
      this.#sortField = value === true ? 'text' : typeof value === 'string' ? value : undefined;
      this.#sort();
    } else super.setPropertyValue(name, value);
  }

  override onKeyPress(ch: string | undefined, key: Key | undefined): ViewAction | undefined {
    const index = ch === undefined ? undefined : this.#hotKeys?.get(ch.toLowerCase());
    if (index === undefined || !(index >= 0 && index < this.getCount())) return super.onKeyPress(ch, key);
    this.moveFocusTo(index);
    this.emit('key press', ch, key);
    if (!this.#hotKeySubmits) return undefined;
    this.emit('action', 'accept', key);
    return 'accept';
  }

  /** A move by the caller. Past either end it wraps. */
  protected moveFocusTo(index: number): void {
    const count = this.getCount();
    if (count === 0) return;
    this.focusedItemIndex = index < 0 ? count - 1 : index >= count ? 0 : index;
    this.redraw();
    this.emit('index update', this.focusedItemIndex);
  }

  protected lookOf(index: number, isFocused: boolean, hasFocusStyle: boolean = isFocused): ItemLook {
    const item = this.getItem(index);
    const pen = isFocused ? this.focusPen : this.pen;
    const focusItem = isFocused ? this.#focusItems?.[index] : undefined;
    if (focusItem !== undefined)
      return { text: this.parse(isRecord(focusItem) ? focusItem.text : focusItem), pen };
    const template = (isFocused ? this.#focusItemFormat : undefined) ?? this.#itemFormat;
    if (isRecord(item) && template !== undefined) {
      // A format for the focus brings its own colours, so it starts from the plain ones.
      const start = this.#focusItemFormat === undefined ? pen : this.pen;
      return { text: format(template, item, this.host.lookUpCode), pen: start };
    }
    const text = isRecord(item) ? styledValue(item.text) : this.parse(item);
    return { text: applyTextStyle(text, hasFocusStyle ? this.focusTextStyle : this.textStyle), pen };
  }

  /** As on ENiGMA½, an item is cut to the view's width only when `textOverflow` is set. */
  protected fit(text: Styled, width: number): Styled {
    return this.textOverflow === undefined ? text : clip(text, width, this.textOverflow);
  }

  protected parse(text: unknown): Styled {
    return typeof text === 'string' ? parseMarkup(text, this.host.lookUpCode) : styledValue(text);
  }

  #sort(): void {
    this.invalidateRenderCache();
    const field = this.#sortField;
    if (field === undefined) return;
    const keyed = this.items.map((item) => ({ item, key: plainText(styledValue(item[field])) }));
    this.items = keyed.sort((a, b) => compareNames(a.key, b.key)).map(({ item }) => item);
  }
}
