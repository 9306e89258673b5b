import { groupThousands } from '../../base/text/quantities.ts';
import { printable } from '../../base/text/width.ts';

export interface Count {
  readonly what: string;
  readonly count: number;
}

export interface Exception extends Count {
  readonly why: string;
  /** The first few, by id or by name. */
  readonly examples: readonly string[];
}

export interface ImportReport {
  readonly imported: readonly Count[];
  /** Imported, but not quite as they were. */
  readonly changed: readonly Exception[];
  readonly leftOut: readonly Exception[];
  readonly notes: readonly string[];
}

const MAX_EXAMPLES = 10;

/** Exceptions of one kind are counted together, so a million of them take no more room than ten. */
class Exceptions {
  readonly #kinds = new Map<string, { what: string; count: number; why: string; examples: string[] }>();

  add(what: string, why: string, example?: string | number, count: number = 1): void {
    const kind = this.#kinds.get(`${what}\0${why}`) ?? { what, count: 0, why, examples: [] };
    this.#kinds.set(`${what}\0${why}`, kind);
    kind.count += count;
    if (example === undefined || kind.examples.length === MAX_EXAMPLES) return;
    if (!kind.examples.includes(String(example))) kind.examples.push(String(example));
  }

  get all(): Exception[] {
    return [...this.#kinds.values()];
  }
}

/** Gathers the report as the parts run. */
export class Tally {
  readonly changed = new Exceptions();
  readonly leftOut = new Exceptions();
  readonly notes: string[] = [];
  readonly #counts = new Map<string, number>();

  count(what: string, count: number): void {
    this.#counts.set(what, (this.#counts.get(what) ?? 0) + count);
  }

  get report(): ImportReport {
    const imported = [...this.#counts].map(([what, count]) => ({ what, count }));
    return { imported, changed: this.changed.all, leftOut: this.leftOut.all, notes: this.notes };
  }
}

const countLine = ({ what, count }: Count): string => `${groupThousands(count).padStart(11)}  ${what}`;

function exceptionLine(exception: Exception): string {
  const { why, examples } = exception;
  const more = examples.length === MAX_EXAMPLES && exception.count > MAX_EXAMPLES ? ', …' : '';
  return `${countLine(exception)}: ${why}${examples.length > 0 ? ` (${examples.join(', ')}${more})` : ''}`;
}

export function formatReport({ imported, changed, leftOut, notes }: ImportReport, heading: string): string {
  const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [title, ...lines] : []);
  const lines = [
    ...section(heading, imported.map(countLine)),
    ...section('Changed:', changed.map(exceptionLine)),
    ...(leftOut.length > 0 ? section('Left out:', leftOut.map(exceptionLine)) : ['Nothing is left out.']),
    ...notes,
  ];
  // Names were typed by callers, and must not be able to drive the sysop's terminal.
  return lines.map(printable).join('\n');
}
