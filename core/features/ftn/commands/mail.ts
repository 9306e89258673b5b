import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigError, formatDiagnostic, hasErrors } from '../../../base/config/diagnostic.ts';
import { systemClock } from '../../../base/runtime/clock.ts';
import { SysopError } from '../../../base/runtime/errors.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import { printJson, printLines } from '../../../engine/commands/terminal-text.ts';
import { loadBoardConfig } from '../../../host/board/load-board-config.ts';
import { openLogFile } from '../../../host/board/log-file.ts';
import { requireOwner } from '../../../host/control/claim.ts';
import { tellBoard } from '../../../tools/cli/ask-board.ts';
import { withBoardData } from '../../../tools/cli/board-data.ts';
import { parseAddress } from '../address.ts';
import { type FtnConfig, readFtnConfig } from '../ftn-config.ts';
import { createMailParts, type MailParts } from '../mail-parts.ts';
import { joinTossReports, type ScanReport, type TossReport } from '../tosser/reports.ts';
import { describeCall, describeScan, describeStatus, describeToss } from './reports.ts';

interface Outcome {
  readonly value: unknown;
  readonly lines: readonly string[];
  readonly hasFailed: boolean;
}

const SETTLE_MS = 1000;
const NO_NETWORK = 'This board is in no network. Add one under messageNetworks.ftn.networks.';

async function withMail(
  { board, json }: ReportOptions,
  work: (parts: MailParts, ftn: FtnConfig | undefined) => Promise<Outcome>,
): Promise<void> {
  const config = loadBoardConfig(board).value;
  requireOwner(config.paths);
  const { value: ftn, diagnostics } = readFtnConfig(config);
  if (!ftn && hasErrors(diagnostics)) throw new ConfigError(diagnostics);
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic, process.cwd()));
  const { log } = openLogFile(() => config);
  const { value, lines, hasFailed } = await withBoardData(
    config,
    async (data) => {
      const parts = createMailParts({ data, clock: systemClock, log, setup: () => ({ config, ftn }) });
      const outcome = await work(parts, ftn).finally(() => parts.mailer.close());
      // Or the next caller to search would wait for it.
      await data.messages.indexWords();
      return outcome;
    },
    log,
  );
  if (json) printJson(value);
  else printLines(lines);
  if (hasFailed) process.exitCode = 1;
}

function needNetwork(ftn: FtnConfig | undefined): asserts ftn is FtnConfig {
  if (!ftn) throw new SysopError(NO_NETWORK);
}

const failed = ({ failures }: ScanReport | TossReport): boolean => failures.length > 0;

/** A sysop who asks wants a verdict, so a file that is cut short gets only a moment in which to grow. */
async function tossToTheEnd(tosser: MailParts['tosser']): Promise<TossReport> {
  const first = await tosser.toss(undefined, SETTLE_MS);
  if (first.unfinished.length === 0) return first;
  await sleep(SETTLE_MS);
  return joinTossReports(first, await tosser.toss(undefined, SETTLE_MS));
}

export function toss(options: ReportOptions): Promise<void> {
  return withMail(options, async ({ tosser }, ftn) => {
    needNetwork(ftn);
    const report = await tossToTheEnd(tosser);
    if (report.links.length > 0) await tellBoard(options.board, 'followUpMail');
    return { value: report, lines: describeToss(report), hasFailed: failed(report) };
  });
}

export function scan(options: ReportOptions): Promise<void> {
  return withMail(options, async ({ tosser }, ftn) => {
    needNetwork(ftn);
    const report = await tosser.scan();
    if (report.links.length > 0) await tellBoard(options.board, 'followUpMail');
    return { value: report, lines: describeScan(report), hasFailed: failed(report) };
  });
}

export function poll(written: string | undefined, options: ReportOptions): Promise<void> {
  return withMail(options, async ({ tosser, mailer }, ftn) => {
    needNetwork(ftn);
    const one = written === undefined ? undefined : parseAddress(written);
    if (written !== undefined && !one)
      throw new SysopError(`${JSON.stringify(written)} is not an address. Write it like 21:1/100.`);
    const links = one ? [one] : ftn.binkp.nodes.flatMap(({ address, host }) => (host && address) || []);
    if (links.length === 0)
      throw new SysopError(
        'There is nobody to call. Give a node a host in scannerTossers.ftn_bso.binkp.nodes.',
      );
    const scanned = await tosser.scan();
    const calls = await Promise.all(links.map((address) => mailer.poll(address)));
    const tossed = await tossToTheEnd(tosser);
    return {
      value: { scan: scanned, calls, toss: tossed },
      lines: [...describeScan(scanned), ...calls.flatMap(describeCall), ...describeToss(tossed)],
      hasFailed: failed(scanned) || failed(tossed) || calls.some(({ ok }) => !ok),
    };
  });
}

export function status(options: ReportOptions): Promise<void> {
  return withMail(options, async ({ tosser }, ftn) => {
    const value = await tosser.status();
    const lines = describeStatus(value, systemClock.now());
    return { value, lines: ftn ? lines : [NO_NETWORK, ...lines], hasFailed: false };
  });
}
