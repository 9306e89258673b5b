import type { BoardOption, ReportOptions } from '../../engine/commands/options.ts';
import { printJson, printLines } from '../../engine/commands/terminal-text.ts';
import { HOST_REQUESTS } from '../../host/control/requests.ts';
import { reach } from './board-link.ts';
import {
  describeAll,
  describeOutcome,
  describeRuns,
  describeSteering,
  tabulateAll,
} from './event-reports.ts';
import { exitSoon } from './exit-soon.ts';

export async function listEvents({
  board,
  json,
  services,
}: ReportOptions & { readonly services?: boolean }): Promise<void> {
  const overview = await reach({ board }).ask(HOST_REQUESTS.listEvents, {});
  if (json) printJson(services ? overview.services : overview.events);
  else printLines(describeAll(services ? { ...overview, events: [] } : overview));
}

export async function tabulateEvents({ board }: BoardOption): Promise<void> {
  printLines(tabulateAll(await reach({ board }).ask(HOST_REQUESTS.listEvents, {})));
}

export async function showHistory(
  name: string | undefined,
  { board, json, count }: ReportOptions & { readonly count: number },
): Promise<void> {
  const runs = await reach({ board }).ask(HOST_REQUESTS.listRuns, { name, count });
  if (json) printJson(runs);
  else printLines(describeRuns(runs, name !== undefined));
}

export async function runEvent(name: string, { board }: BoardOption): Promise<void> {
  try {
    const run = await reach({ board }).ask(HOST_REQUESTS.runEvent, { name });
    printLines(describeOutcome(run));
    if (run.result !== 'ok') process.exitCode = 1;
  } finally {
    // On a stopped board the mods have started in this process.
    exitSoon();
  }
}

export async function steerEvent(
  type: 'pauseEvent' | 'resumeEvent',
  name: string,
  { board }: BoardOption,
): Promise<void> {
  printLines([
    describeSteering(await reach({ board }).ask(HOST_REQUESTS[type], { name }), type === 'pauseEvent'),
  ]);
}
