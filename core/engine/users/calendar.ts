// Days are written YYYY-MM-DD, in the board's time zone, so they compare as text.

import { DAY } from '../../base/runtime/durations.ts';
export function localDay(time: number): string {
  const wallClock = time - new Date(time).getTimezoneOffset() * 60_000;
  return new Date(wallClock).toISOString().slice(0, 10);
}

export function dayBefore(day: string): string {
  return new Date(Date.parse(day) - DAY).toISOString().slice(0, 10);
}

export function isRealDay(day: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(day) ? Date.parse(day) : Number.NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(day);
}

export function wholeYearsBetween(firstDay: string, lastDay: string): number {
  const years = Number(lastDay.slice(0, 4)) - Number(firstDay.slice(0, 4));
  return lastDay.slice(5) < firstDay.slice(5) ? years - 1 : years;
}
