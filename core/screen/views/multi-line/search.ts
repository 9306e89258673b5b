import { Pace, type Steps } from '../../../base/runtime/steps.ts';
import { SPACE, TAB } from '../../../base/text/wrap.ts';
import { firstIndexWhere } from '../bisect.ts';
import type { WrappedText } from './wrapped-text.ts';

export interface Match {
  readonly start: number;
  readonly end: number;
}

export const MAX_MATCHES = 50_000;

/** The places where some words show in a text, in any case and across soft wraps. */
export function* findMatches(text: WrappedText, query: string): Steps<Match[]> {
  const pace = new Pace();
  const pieces: string[] = [];
  let piece: number[] = [];
  // For each UTF-16 unit of the pieces.
  const offsets: number[] = [];
  for (let offset = 0; offset < text.length; offset += text.hiddenAt(offset) || 1) {
    if (text.hiddenAt(offset)) continue;
    const codePoint = text.codePointAt(offset);
    piece.push(codePoint === TAB ? SPACE : codePoint);
    offsets.push(offset);
    if (codePoint > 0xffff) offsets.push(offset);
    if (!pace.isDueAfter(1)) continue;
    pieces.push(String.fromCodePoint(...piece));
    piece = [];
    yield;
  }
  const visible = pieces.join('') + String.fromCodePoint(...piece);
  const pattern = new RegExp(query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'giu');
  const matches: Match[] = [];
  for (const { 0: found, index } of visible.matchAll(pattern)) {
    matches.push({ start: offsets[index] as number, end: (offsets[index + found.length - 1] as number) + 1 });
    if (matches.length === MAX_MATCHES) break;
    if (pace.isDueAfter(found.length)) yield;
  }
  return matches;
}

/** Matches, and the one that the caller is at. */
export class Search {
  readonly matches: readonly Match[];
  #index = 0;

  constructor(matches: readonly Match[]) {
    this.matches = matches;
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
