import type { Log } from '../../base/runtime/log.ts';

/** Least severe first. */
export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export const LINES_KEPT_OF_A_LEVEL = 500;
export const MAX_LINE_KEPT_LENGTH = 8192;
const LEVEL_STARTS_AT = '{"level":"'.length;

export interface LogLine {
  /** Counts up from 1, across all levels. */
  readonly serial: number;
  readonly level: LogLevel;
  /** As it went to the file, so its secrets are already left out. */
  readonly json: string;
}

function shortened(json: string): string {
  const { time, node, msg = '' } = JSON.parse(json) as Record<string, unknown>;
  const note = 'This entry is too long to keep here. The log file has all of it.';
  return JSON.stringify({ time, node: Number(node) || undefined, msg: String(msg).slice(0, 500), note });
}

/** The log's last lines. Each level has a ring of its own, so that a busy hour pushes no error out. */
export class RecentLog {
  readonly #rings = new Map<string, { readonly level: LogLevel; readonly lines: LogLine[]; next: number }>(
    LOG_LEVELS.map((level) => [level, { level, lines: [], next: 0 }]),
  );
  #serial = 0;

  /** Changes with each line. */
  get serial(): number {
    return this.#serial;
  }

  /** Takes a line that starts with its level. It is parsed only when someone looks. */
  add(line: string): void {
    const ring = this.#rings.get(line.slice(LEVEL_STARTS_AT, line.indexOf('"', LEVEL_STARTS_AT)));
    if (!ring) return;
    const json = line.length > MAX_LINE_KEPT_LENGTH ? shortened(line) : line;
    ring.lines[ring.next] = { serial: ++this.#serial, level: ring.level, json };
    ring.next = (ring.next + 1) % LINES_KEPT_OF_A_LEVEL;
  }

  /** The last `count` lines of this level or worse, oldest first. */
  last(count: number, least: LogLevel): LogLine[] {
    return LOG_LEVELS.slice(LOG_LEVELS.indexOf(least))
      .flatMap((level) => this.#rings.get(level)?.lines ?? [])
      .sort((a, b) => a.serial - b.serial)
      .slice(-count);
  }
}

export interface RememberingLog extends Log {
  readonly recent: RecentLog;
}

/** Empty for a log that writes no file, such as a preview's. */
export const recentOf = (log: Log | RememberingLog): RecentLog =>
  'recent' in log ? log.recent : new RecentLog();
