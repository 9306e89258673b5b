// Where an export starts, and where a netmail goes. The scan and the status see it alike.
import type { Message } from '../../messages/index.ts';
import { type FtnAddress, parseAddress } from '../address.ts';
import type { FtnConfig } from '../ftn-config.ts';
import { FTN } from '../network.ts';
import { FIRST_SCAN_MS } from './limits.ts';
import { quoted } from './reports.ts';
import { type Hop, hopFor, isOurAddress } from './routing.ts';
import type { MailServices } from './run.ts';

export interface ExportStart {
  readonly afterId: number;
  /** The area has never been scanned. */
  readonly isFirst: boolean;
  readonly leavesOldMessages: boolean;
}

/** A first scan passes over old messages, so that joining a network does not flood it with a board's past. */
export async function exportStart(
  { database, messages, clock }: MailServices,
  areaTag: string,
): Promise<ExportStart> {
  const exchange = messages.exchangeWith(FTN);
  const mark = await exchange.exportMark(database, areaTag);
  if (await database.get('SELECT 1 FROM ftn_areas WHERE area_tag = ?', [areaTag])) {
    return { afterId: mark, isFirst: false, leavesOldMessages: false };
  }
  const isOld = (at: number | undefined): boolean => at !== undefined && at < clock.now() - FIRST_SCAN_MS;
  // Ids grow with time, so halving finds the last old one.
  let [low, high] = [mark, await exchange.newestId(database, areaTag)];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isOld(await exchange.nextArrival(database, areaTag, middle))) low = middle + 1;
    else high = middle;
  }
  const { value: unsent } = await exchange.unsent(database, areaTag, mark).next();
  return { afterId: low, isFirst: true, leavesOldMessages: low > mark && isOld(unsent?.[0]?.storedAt) };
}

/** Where a netmail goes, or why it cannot. It has no hop if it is for this board itself. */
export function netmailRoute(
  config: FtnConfig,
  { toAddress = '' }: Message,
): { to: FtnAddress; hop?: Hop } | string {
  const to = parseAddress(toAddress, config.defaultNetwork.address.zone);
  if (!to) return `${quoted(toAddress)} is not an FTN address`;
  if (isOurAddress(config, to)) return { to };
  const hop = hopFor(config, to);
  return typeof hop === 'string' ? hop : { to, hop };
}
