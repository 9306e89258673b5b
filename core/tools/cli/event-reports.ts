// The words and layout of `lightbar events`.

import { counted } from '../../base/text/plural.ts';
import { localTime } from '../../engine/commands/local-time.ts';
import type { ResultOf } from '../../engine/commands/request.ts';
import { alignColumns, indented, type Line, oneLine } from '../../engine/commands/terminal-text.ts';
import type { listEvents } from '../../host/control/answers.ts';
import { isFailure } from '../../scheduler/event-state.ts';
import type { EventStatus, Run, ServiceStatus } from '../../scheduler/status.ts';
import { roughLength } from '../../scheduler/when/phrases.ts';

export type Overview = ResultOf<typeof listEvents>;

const NOT_RUNNING = 'The board is not running, so nothing runs by itself.';

const wentWrong = ({ result }: Run): boolean => isFailure(result) || result === 'interrupted';
const isFailing = ({ failuresInARow, last }: EventStatus): boolean =>
  failuresInARow > 0 || (last !== null && wentWrong(last));
const isDown = ({ status }: ServiceStatus): boolean => status === 'restarting';

/** To the second, so that an hour that began a moment ago is not "59 minutes". */
function lengthBetween(from: number, to: number): string {
  return roughLength(Math.max(0, Math.round((to - from) / 1000) * 1000));
}

function timeUntil(next: string, now: number): string | undefined {
  return Date.parse(next) > now + 500 ? lengthBetween(now, Date.parse(next)) : undefined;
}

/** What the event is at, unless it simply waits for its time. */
function stateOf({ status, waitingFor }: EventStatus): string | undefined {
  if (status === 'idle') return undefined;
  return waitingFor ? `waiting for ${waitingFor}` : status;
}

const hasNext = (event: EventStatus): event is EventStatus & { readonly next: string } =>
  event.next !== null && (event.status === 'idle' || event.status === 'retrying');

const isPlainInterval = ({ intervalSeconds, schedule }: EventStatus): boolean =>
  Boolean(intervalSeconds) && !/@watch:|after finish/i.test(schedule);

const lengthOf = ({ durationMs }: Run): string | undefined =>
  durationMs === null ? undefined : roughLength(durationMs);

function describeEvent(event: EventStatus, now: number): Line[] {
  const { name, action, last, failuresInARow } = event;
  const took = last && lengthOf(last);
  const wait = hasNext(event) && (timeUntil(event.next, now) ?? '');
  const facts = [
    isPlainInterval(event) ? `every ${event.listedAs}` : event.schedule,
    event.parallel && 'in parallel',
    took && `took ${took}`,
    event.require.length > 0 && `requires ${event.require.join(' and ')}`,
    failuresInARow > 0 && `${counted(failuresInARow, 'failure')} in a row`,
    stateOf(event),
    wait !== false && (wait ? `next in ${wait}` : 'due now'),
  ];
  const texts = [
    name,
    ...action.flatMap((command) => indented(command, '    ')),
    `  ${facts.filter(Boolean).join(', ')}`,
    ...(last && wentWrong(last) ? [`  last run: ${verdictOf(last)}`] : []),
  ];
  return texts.map((text) => ({ text, isFailure: isFailing(event) }));
}

function uptimeOf({ status, since, next }: ServiceStatus, now: number): string {
  if (status === 'running' && since) return lengthBetween(Date.parse(since), now);
  const wait = next && timeUntil(next, now);
  return wait ? `${status} in ${wait}` : status;
}

function describeService(service: ServiceStatus, now: number): Line[] {
  const { name, action, status, restarts, error } = service;
  const facts = [
    `${status === 'running' ? 'uptime ' : ''}${uptimeOf(service, now)}`,
    restarts > 0 && counted(restarts, 'restart'),
    error && `last ended: ${oneLine(error)}`,
  ];
  const texts = [
    `service: ${name}`,
    ...action.flatMap((command) => indented(command, '    ')),
    `  ${facts.filter(Boolean).join(', ')}`,
    ...(isDown(service) ? indented(service.output, '  > ').slice(-5) : []),
  ];
  return texts.map((text) => ({ text, isFailure: isDown(service) }));
}

function joinParagraphs(paragraphs: readonly (readonly Line[])[], { isRunning }: Overview): Line[] {
  return [...paragraphs, isRunning ? [] : [NOT_RUNNING]]
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

export function describeAll(overview: Overview): Line[] {
  const { events, services, now } = overview;
  const paragraphs = [
    ...events.map((event) => describeEvent(event, now)),
    ...services.map((service) => describeService(service, now)),
  ];
  return joinParagraphs(paragraphs, overview);
}

function tabulate<Item>(
  items: readonly Item[],
  heads: readonly string[],
  cellsOf: (item: Item) => string[],
  isBad: (item: Item) => boolean,
  separator: string = ' | ',
): Line[] {
  if (items.length === 0) return [];
  const [head = '', ...rows] = alignColumns([heads, ...items.map(cellsOf)], separator);
  return [head, ...items.map((item, index) => ({ text: rows[index] ?? '', isFailure: isBad(item) }))];
}

export function tabulateAll(overview: Overview): Line[] {
  const { events, services, now } = overview;
  const eventCells = (event: EventStatus): string[] => {
    const { last } = event;
    const wait = hasNext(event) && (timeUntil(event.next, now) ?? 'now');
    return [
      event.name,
      isPlainInterval(event) ? event.listedAs.replace(/^1 /, '') : event.schedule,
      [stateOf(event), wait].filter(Boolean).join(': '),
      last ? (last.result === 'ok' && lengthOf(last)) || last.result : '',
      event.require.join(', '),
      event.parallel ? 'P' : '',
    ];
  };
  const serviceCells = (service: ServiceStatus): string[] => [
    service.name,
    uptimeOf(service, now),
    service.action.join('; '),
  ];
  const tables = [
    tabulate(events, ['events', 'every', 'next', 'last', 'require', 'options'], eventCells, isFailing),
    tabulate(services, ['services', 'uptime', 'action'], serviceCells, isDown),
  ];
  return joinParagraphs(tables, overview);
}

function verdictOf({ result, error }: Run): string {
  return error ? `${result}: ${oneLine(error)}` : result;
}

export function describeRuns(runs: readonly Run[], withOutput: boolean): Line[] {
  const cellsOf = (run: Run): string[] => [
    localTime(run.startedAt, 'second'),
    run.event,
    run.trigger,
    lengthOf(run) ?? '',
    verdictOf(run),
  ];
  const [head, ...rows] = tabulate(
    runs,
    ['started', 'event', 'trigger', 'took', 'result'],
    cellsOf,
    wentWrong,
    '  ',
  );
  if (head === undefined) return ['There have been no runs.'];
  const outputOf = (index: number): string[] =>
    withOutput ? indented(runs[index]?.output ?? '', '  > ') : [];
  return [head, ...rows.flatMap((row, index) => [row, ...outputOf(index)])];
}

export function describeOutcome(run: Run): Line[] {
  const text = `${run.event} took ${lengthOf(run)}, ${verdictOf(run)}`;
  return [...indented(run.output, ''), { text, isFailure: run.result !== 'ok' }];
}

export function describeSteering(event: EventStatus, isPausing: boolean): string {
  if (isPausing)
    return `${event.name} is paused.${event.status === 'running' ? ' Its run in progress goes on.' : ''}`;
  if (event.status === 'disabled') return `${event.name} is resumed, but "enabled: false" keeps it off.`;
  return `${event.name} is resumed.${hasNext(event) ? ` It is next due at ${localTime(event.next, 'second')}.` : ''}`;
}
