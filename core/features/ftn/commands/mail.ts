import { ConfigError, formatDiagnostic, hasErrors } from '../../../base/config/diagnostic.ts';
import { systemClock } from '../../../base/runtime/clock.ts';
import type { BoardLink } from '../../../engine/commands/board-link.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import { printJson, printLines } from '../../../engine/commands/terminal-text.ts';
import { readFtnConfig } from '../ftn-config.ts';
import type { ScanReport, TossReport } from '../tosser/reports.ts';
import { describeCall, describeScan, describeStatus, describeToss, NO_NETWORK } from './reports.ts';
import { MAIL_REQUESTS } from './requests.ts';

/** A running board may have refused the saved config, so its flaws are looked for here. */
async function checkConfig(board: BoardLink): Promise<void> {
  const { value: ftn, diagnostics } = readFtnConfig(await board.readConfig());
  if (!ftn && hasErrors(diagnostics)) throw new ConfigError(diagnostics);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic, process.cwd()));
}

function report({ json }: ReportOptions, value: unknown, lines: readonly string[], hasFailed: boolean): void {
  if (json) printJson(value);
  else printLines(lines);
  if (hasFailed) process.exitCode = 1;
}

const failed = ({ failures }: ScanReport | TossReport): boolean => failures.length > 0;

export async function toss(board: BoardLink, options: ReportOptions): Promise<void> {
  await checkConfig(board);
  const tossed = await board.ask(MAIL_REQUESTS.tossMail, {});
  report(options, tossed, describeToss(tossed), failed(tossed));
}

export async function scan(board: BoardLink, options: ReportOptions): Promise<void> {
  await checkConfig(board);
  const scanned = await board.ask(MAIL_REQUESTS.scanMail, {});
  report(options, scanned, describeScan(scanned), failed(scanned));
}

export async function poll(
  board: BoardLink,
  address: string | undefined,
  options: ReportOptions,
): Promise<void> {
  await checkConfig(board);
  const polled = await board.ask(MAIL_REQUESTS.pollLinks, { address });
  const { scan: scanned, calls, toss: tossed } = polled;
  const lines = [...describeScan(scanned), ...calls.flatMap(describeCall), ...describeToss(tossed)];
  report(options, polled, lines, failed(scanned) || failed(tossed) || calls.some(({ ok }) => !ok));
}

export async function status(board: BoardLink, options: ReportOptions): Promise<void> {
  await checkConfig(board);
  const { isInNetwork, status: value } = await board.ask(MAIL_REQUESTS.readMailStatus, {});
  const lines = describeStatus(value, systemClock.now());
  report(options, value, isInNetwork ? lines : [NO_NETWORK, ...lines], false);
}
