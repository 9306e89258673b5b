import { moment } from '../../base/runtime/moment.ts';

const FORMATS = { day: 'YYYY-MM-DD', minute: 'YYYY-MM-DD HH:mm', second: 'YYYY-MM-DD HH:mm:ss' } as const;

/** Milliseconds or ISO 8601 text, as reports show it. */
export function localTime(time: number | string, precision: keyof typeof FORMATS = 'minute'): string {
  return moment(new Date(time)).format(FORMATS[precision]);
}
