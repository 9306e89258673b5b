import { localTime } from '../../engine/commands/local-time.ts';
import type { ReportOptions } from '../../engine/commands/options.ts';
import { alignColumns, printJson, printLines } from '../../engine/commands/terminal-text.ts';
import { HOST_REQUESTS } from '../../host/control/requests.ts';
import { reach } from './board-link.ts';

interface BanOptions extends ReportOptions {
  /** Minutes. */
  readonly for: number;
  readonly reason?: string;
}

const endOf = (until: string | null): string => (until ? localTime(until) : 'removed');

export async function addBan(address: string, options: BanOptions): Promise<void> {
  const { board, json, for: minutes, reason = '' } = options;
  const ban = await reach({ board }).ask(HOST_REQUESTS.addBan, { address, minutes, reason });
  if (json) return printJson(ban);
  printLines([`${ban.address} is banned until ${endOf(ban.until)}.`]);
}

export async function removeBan(address: string, { board, json }: ReportOptions): Promise<void> {
  const ban = await reach({ board }).ask(HOST_REQUESTS.removeBan, { address });
  if (json) return printJson(ban);
  printLines([`The ban of ${ban.address} is lifted.`]);
}

export async function listBans({ board, json }: ReportOptions): Promise<void> {
  const bans = await reach({ board }).ask(HOST_REQUESTS.listBans, {});
  if (json) return printJson(bans);
  if (bans.length === 0) return printLines(['There are no bans.']);
  const rows = bans.map((ban) => [
    ban.address,
    endOf(ban.until),
    ban.isAutomatic ? 'board' : 'sysop',
    ban.reason,
  ]);
  printLines(alignColumns([['Address', 'Until', 'By', 'Reason'], ...rows]));
}
