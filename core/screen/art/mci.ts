import type { Pen } from '../terminal/pen.ts';

/** An MCI code found in art. The field names are ENiGMA½'s, which mods read. */
export interface MciEntry {
  code: string;
  id: number;
  /** Row and column, from 1. */
  position: [number, number];
  args: readonly string[];
  SGR: string;
  /** From the code's second occurrence, if it has one. */
  focusSGR?: string;
  focusArgs?: readonly string[];
}

/** By code and id, such as `TL2`. */
export type MciMap = Record<string, MciEntry>;

export interface MciToken {
  readonly kind: 'mci';
  readonly source: string;
  readonly code: string;
  readonly id: number | undefined;
  readonly args: readonly string[];
}

const MCI_CODE = /%([A-Z]{2})(\d{1,2})?(?:\(([0-9A-Za-z,]+)\))?/g;
const FIRST_GENERATED_ID = 100;

export function splitMci(text: string): (MciToken | { kind: 'text'; source: string })[] {
  const tokens: (MciToken | { kind: 'text'; source: string })[] = [];
  let end = 0;
  for (const { 0: source, 1: code = '', 2: id, 3: args, index } of text.matchAll(MCI_CODE)) {
    if (index > end) tokens.push({ kind: 'text', source: text.slice(end, index) });
    tokens.push({ kind: 'mci', source, code, id: id ? Number(id) : undefined, args: args?.split(',') ?? [] });
    end = index + source.length;
  }
  if (end < text.length) tokens.push({ kind: 'text', source: text.slice(end) });
  return tokens;
}

/** Gathers the codes of one piece of art as it is drawn. */
export class MciCollector {
  map: MciMap = {};
  #nextId = FIRST_GENERATED_ID;

  add({ code, id, args }: MciToken, row: number, col: number, pen: Pen): void {
    const entry: MciEntry = { code, id: id ?? this.#nextId++, position: [row, col], args, SGR: pen.toSgr() };
    const first = this.map[code + entry.id];
    if (first) Object.assign(first, { focusSGR: entry.SGR, focusArgs: args });
    else this.map[code + entry.id] = entry;
  }
}

/** A copy of `map` after the screen has scrolled up by `lines`. */
export function scrolledMci(map: MciMap, lines: number): MciMap {
  const copy: MciMap = {};
  for (const key in map) {
    const entry = map[key] as MciEntry;
    copy[key] = { ...entry, position: [entry.position[0] - lines, entry.position[1]] };
  }
  return copy;
}
