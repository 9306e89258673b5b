import { existsSync, lstatSync, readdirSync, renameSync, rmSync, type Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DAY, HOUR } from '../../base/runtime/durations.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';

const MEGABYTE = 1 << 20;
// 1970 began on a Thursday, and a week of logs begins on Sunday.
const DAYS_SINCE_SUNDAY = 4;

/** Whole units since 1970, of a date whose UTC fields are the local time. */
const UNITS: Readonly<Record<string, (local: Date) => number>> = {
  ms: (local) => local.getTime(),
  h: (local) => local.getTime() / HOUR,
  d: (local) => local.getTime() / DAY,
  w: (local) => (local.getTime() / DAY + DAYS_SINCE_SUNDAY) / 7,
  m: (local) => local.getUTCFullYear() * 12 + local.getUTCMonth(),
  y: (local) => local.getUTCFullYear(),
};

/** `period` is as in `12h`, or a word such as `daily`, whose first letter is its unit. */
function periodNumber(period: string, time: number): number {
  const [, length = '1', unit = period.charAt(0)] = /^(\d+)(\w+)$/.exec(period) ?? [];
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return Math.floor((UNITS[unit]?.(local) ?? 0) / Number(length));
}

export const logPath = ({ paths, logging }: BoardConfig): string =>
  join(paths.logs, logging.rotatingFile.fileName);

/** The numbers of the older logs, `NAME.0` and up, oldest first. */
function olderLogs(path: string): number[] {
  const prefix = `${basename(path)}.`;
  return readdirSync(dirname(path))
    .flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []))
    .filter((ending) => /^(0|[1-9]\d{0,3})$/.test(ending))
    .map(Number)
    .sort((a, b) => b - a);
}

/** The log and the older ones, newest first. A link or a device is not among them. */
export function listLogs(config: BoardConfig): string[] {
  const path = logPath(config);
  if (!existsSync(dirname(path))) return [];
  const older = olderLogs(path).map((number) => `${path}.${number}`);
  return [path, ...older.reverse()].filter((each) => lstatSync(each, { throwIfNoEntry: false })?.isFile());
}

/**
 * Sets the log aside if it was last written in an earlier period, or has no room for `bytes` more. Gives the
 * file that is then in its place, if any. A link or a device is never moved.
 */
export function rotateIfDue(config: BoardConfig, now: number, bytes: number = 0): Stats | undefined {
  const path = logPath(config);
  const { period, count, maxMegabytes } = config.logging.rotatingFile;
  const file = lstatSync(path, { throwIfNoEntry: false });
  if (!file?.isFile() || file.size === 0) return file;
  const isFull = file.size + bytes > maxMegabytes * MEGABYTE;
  // A file's time can lag the clock by a tick, which would put a period's first line in the one before.
  const isOld = periodNumber(period, file.mtimeMs + 20) < periodNumber(period, now);
  if (!isFull && !isOld) return file;
  const shift = (from: string, number: number): void =>
    number < count ? renameSync(from, `${path}.${number}`) : rmSync(from);
  for (const number of olderLogs(path)) shift(`${path}.${number}`, number + 1);
  shift(path, 0);
  return undefined;
}

/** Does for a quiet log what a write would, and removes the older logs that `count` no longer allows. Gives those. */
export function trimLogs(config: BoardConfig, now: number): string[] {
  const path = logPath(config);
  if (!lstatSync(dirname(path), { throwIfNoEntry: false })) return [];
  rotateIfDue(config, now);
  const surplus = olderLogs(path).filter((number) => number >= config.logging.rotatingFile.count);
  const removed = surplus.map((number) => `${path}.${number}`);
  for (const file of removed) rmSync(file);
  return removed;
}
