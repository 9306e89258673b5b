import { printJson, printLines } from '../../engine/commands/terminal-text.ts';
import { type DescribeOptions, describeSchedule } from '../../scheduler/when/describe.ts';

/** As `Mon 2030-01-07 04:30:00 +09:00`. */
function timeWriter(timeZone: string | undefined): (time: string) => string {
  const numeric = { year: 'numeric', month: '2-digit', day: '2-digit' } as const;
  const clock = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' } as const;
  const format = new Intl.DateTimeFormat('en-US', {
    timeZone,
    weekday: 'short',
    timeZoneName: 'longOffset',
    ...numeric,
    ...clock,
  });
  return (time) => {
    const part = Object.fromEntries(
      format.formatToParts(new Date(time)).map(({ type, value }) => [type, value]),
    );
    const offset = part.timeZoneName?.replace('GMT', '') || '+00:00';
    return `${part.weekday} ${part.year}-${part.month}-${part.day} ${part.hour}:${part.minute}:${part.second} ${offset}`;
  };
}

export function parseEvent(
  text: string,
  { json, ...options }: DescribeOptions & { readonly json?: boolean },
): void {
  const { intervalSeconds, parsedAs, listedAs, next } = describeSchedule(text, options);
  if (json) return printJson({ intervalSeconds, listedAs, next });
  const length = parsedAs === null ? [] : [`parsed as: ${parsedAs}`, `listed as: ${listedAs}`];
  const times = next.map(timeWriter(options.timezone)).map((time) => `next: ${time}`);
  const lines = [...length, ...times];
  printLines(lines.length > 0 ? lines : ['It is understood, and gives no times.']);
}
