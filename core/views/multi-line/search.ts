import { TAB } from '../../text/wrap.ts';
import { firstIndexWhere } from '../bisect.ts';
import type { WrappedText } from './wrapped-text.ts';

export interface Match {
  readonly start: number;
  readonly end: number;
}

/** The places where some words show in a text, in any case and across soft wraps. */
export class Search {
  readonly matches: readonly Match[];
  #index = 0;

  constructor(text: WrappedText, query: string) {
    let visible = '';
    // For each UTF-16 unit of `visible`.
    const offsets: number[] = [];
    for (let offset = 0; offset < text.length; offset += text.hiddenAt(offset) || 1) {
      if (text.hiddenAt(offset)) continue;
      const codePoint = text.codePointAt(offset);
      visible += codePoint === TAB ? ' ' : String.fromCodePoint(codePoint);
      while (offsets.length < visible.length) offsets.push(offset);
    }
    const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'giu');
    this.matches = Array.from(visible.matchAll(pattern), ({ 0: found, index }) => ({
      start: offsets[index] as number,
      end: (offsets[index + found.length - 1] as number) + 1,
    }));
  }

  get current(): Match | undefined {
    return this.matches[this.#index];
  }

  /** Past either end it wraps. */
  step(direction: 1 | -1): void {
    this.#index = (this.#index + direction + this.matches.length) % (this.matches.length || 1);
  }

  matchAt(offset: number): Match | undefined {
    const { matches } = this;
    const match = matches[firstIndexWhere(matches.length, (index) => (matches[index] as Match).end > offset)];
    return match && match.start <= offset ? match : undefined;
  }
}
