// What was written on this board and has not been exported. The scan and the status see it alike.
import type { Message } from '../../messages/index.ts';
import { type FtnAddress, parseAddress } from '../address.ts';
import type { FtnConfig } from '../ftn-config.ts';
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

const MESSAGES_PER_BATCH = 100;

/** A first scan passes over old messages, so that joining a network does not flood it with a board's past. */
export async function exportStart(
  { database, messages: { exchange }, clock }: MailServices,
  areaTag: string,
): Promise<ExportStart> {
  const mark = await exchange.exportMark(database, areaTag);
  if (await database.get('SELECT 1 FROM ftn_areas WHERE area_tag = ?', [areaTag])) {
    return { afterId: mark, isFirst: false, leavesOldMessages: false };
  }
  const isOldAfter = async (id: number, localOnly: boolean): Promise<boolean> => {
    const [next] = await exchange.after(database, areaTag, id, { limit: 1, localOnly });
    return next !== undefined && next.storedAt < clock.now() - FIRST_SCAN_MS;
  };
  // Ids grow with time, so halving finds the last old one.
  let [low, high] = [mark, await exchange.newestId(database, areaTag)];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (await isOldAfter(middle, false)) low = middle + 1;
    else high = middle;
  }
  return { afterId: low, isFirst: true, leavesOldMessages: low > mark && (await isOldAfter(mark, true)) };
}

/** In batches, each with the id up to which it accounts for the area. */
export async function* waitingEchomail(
  { database, messages }: MailServices,
  areaTag: string,
  afterId: number,
): AsyncGenerator<{ batch: Message[]; lastId: number }> {
  const options = { limit: MESSAGES_PER_BATCH, localOnly: true };
  for (let lastId = afterId; ; ) {
    const found = await messages.exchange.after(database, areaTag, lastId, options);
    if (found.length === 0) return;
    lastId = found.at(-1)?.id ?? lastId;
    // One that has a MSGID was sent by the program that the board ran before.
    yield { batch: found.filter(({ networkId }) => !networkId), lastId };
  }
}

export async function* waitingNetmail({ database, messages }: MailServices): AsyncGenerator<Message[]> {
  for (let afterId = 0; ; ) {
    const batch = await messages.exchange.waitingMail(database, { afterId, limit: MESSAGES_PER_BATCH });
    if (batch.length === 0) return;
    afterId = batch.at(-1)?.id ?? afterId;
    yield batch;
  }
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
