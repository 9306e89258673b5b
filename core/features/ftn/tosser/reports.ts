// What a toss or a scan tells its caller. All of it is plain JSON, and its text is safe to print.
import { counted } from '../../../base/text/plural.ts';
import { printable } from '../../../base/text/width.ts';

export interface Rejection {
  /** Where it is kept, in the reject folder. */
  readonly path: string;
  /** The inbound file that it was, or was part of. */
  readonly source: string;
  readonly reason: string;
  /** In milliseconds since the epoch. */
  readonly at: number;
}

interface RunReport {
  /** The addresses of the links that have new files in the outbound. */
  links: string[];
  /** Links whose busy flag is held. Their mail goes to the outbound at the next scan or toss. */
  busyLinks: string[];
  /** Oddities that lost nothing. */
  notes: string[];
  /** Work that failed, and will be tried again. */
  failures: string[];
}

export interface TossReport extends RunReport {
  packets: number;
  /** Messages stored on this board. */
  imported: number;
  duplicates: number;
  /** Messages sent on to other links. */
  forwarded: number;
  rejected: Rejection[];
  /** Files that are cut short, and may still be arriving. They stay in the inbound. */
  unfinished: string[];
}

export interface ScanReport extends RunReport {
  /** Messages exported, however many links each goes to. */
  echomail: number;
  netmail: number;
  /** Netmail that has nowhere to go. It keeps waiting. */
  unroutable: number;
}

const runReport = (): RunReport => ({ links: [], busyLinks: [], notes: [], failures: [] });

export function newTossReport(): TossReport {
  return {
    packets: 0,
    imported: 0,
    duplicates: 0,
    forwarded: 0,
    rejected: [],
    unfinished: [],
    ...runReport(),
  };
}

/** Two tosses in a row as one. What is still to do is the later one's word. */
export function joinTossReports(first: TossReport, later: TossReport): TossReport {
  return {
    ...later,
    packets: first.packets + later.packets,
    imported: first.imported + later.imported,
    duplicates: first.duplicates + later.duplicates,
    forwarded: first.forwarded + later.forwarded,
    rejected: [...first.rejected, ...later.rejected],
    links: [...new Set([...first.links, ...later.links])],
    notes: [...first.notes, ...later.notes],
  };
}

export function newScanReport(): ScanReport {
  return { echomail: 0, netmail: 0, unroutable: 0, ...runReport() };
}

const MAX_QUOTE = 60;
const MAX_REASONS = 5;

/** Another system's text, made fit for a log or a terminal. */
export function quoted(text: string): string {
  return `"${printable(text.slice(0, MAX_QUOTE))}${text.length > MAX_QUOTE ? '…' : ''}"`;
}

/** One line for the reasons of many messages, such as `2 messages: no origin line; 1 message: …`. */
export function tally(reasons: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const reason of reasons) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const lines = [...counts]
    .slice(0, MAX_REASONS)
    .map(([reason, count]) => `${counted(count, 'message')}: ${reason}`);
  if (counts.size > MAX_REASONS) lines.push(`and ${counts.size - MAX_REASONS} more reasons`);
  return lines.join('; ');
}
