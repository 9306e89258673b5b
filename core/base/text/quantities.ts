import { moment } from '../runtime/moment.ts';

export interface Scaled {
  readonly amount: number;
  readonly unit: string;
}

const SIZE_UNITS = ['B', 'KB', 'MB', 'GB', 'TB', 'PB', 'EB'];
const COUNT_UNITS = ['', 'K', 'M', 'B', 'T', 'P', 'E'];

function scale(value: number, step: number, units: readonly string[]): Scaled {
  const rounded = (power: number): number => Math.round((value / step ** power) * 100) / 100;
  let power = 0;
  while (Math.abs(rounded(power)) >= step && power < units.length - 1) power++;
  return { amount: rounded(power), unit: units[power] ?? '' };
}

export const scaleSize = (bytes: number): Scaled => scale(bytes, 1024, SIZE_UNITS);
export const scaleCount = (count: number): Scaled => scale(count, 1000, COUNT_UNITS);

/** `1.5 KB` */
export function describeSize(bytes: number): string {
  const { amount, unit } = scaleSize(bytes);
  return `${amount} ${unit}`;
}

/** `1.5K` */
export function describeCount(count: number): string {
  const { amount, unit } = scaleCount(count);
  return `${amount}${unit}`;
}

/** `2 hours` */
export function describeDuration(amount: number, unit: 'seconds' | 'minutes' | 'hours'): string {
  return moment.duration(amount, unit).humanize();
}

/** Puts commas in the whole part of a number. */
export function groupThousands(number: number | string): string {
  return String(number).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}
