// The board's side of `lightbar mail`.
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { SysopError } from '../../../base/runtime/errors.ts';
import { type Asked, answer } from '../../../engine/commands/request.ts';
import { parseAddress } from '../address.ts';
import type { FtnConfig } from '../ftn-config.ts';
import type { NetworkMail } from '../network-mail.ts';
import { joinTossReports, type TossReport } from '../tosser/reports.ts';
import { NO_NETWORK } from './reports.ts';

const SETTLE_MS = 1000;
const nothing = z.object({});

function requireNetwork({ context }: NetworkMail): FtnConfig {
  const ftn = context.settings();
  if (!ftn) throw new SysopError(NO_NETWORK);
  return ftn;
}

/** A sysop who asks wants a verdict, so a file that is cut short gets only a moment in which to grow. */
async function tossToTheEnd({ state: mail, signal, isRunning }: Asked<NetworkMail>): Promise<TossReport> {
  let report = await mail.toss(signal, SETTLE_MS);
  if (report.unfinished.length > 0) {
    await sleep(SETTLE_MS);
    report = joinTossReports(report, await mail.toss(signal, SETTLE_MS));
  }
  // Or the next caller to search would wait for it. A running board sees to that by itself.
  if (!isRunning) await mail.context.needs.messages.base.indexWords(signal);
  return report;
}

export const tossMail = answer(nothing, (asked: Asked<NetworkMail>) => {
  requireNetwork(asked.state);
  return tossToTheEnd(asked);
});

export const scanMail = answer(nothing, ({ state: mail, signal }: Asked<NetworkMail>) => {
  requireNetwork(mail);
  return mail.scan(signal);
});

export const pollLinks = answer(
  z.object({ address: z.string().optional() }),
  async (asked: Asked<NetworkMail>, { address: written }) => {
    const { state: mail, signal } = asked;
    const { nodes } = requireNetwork(mail).binkp;
    const one = written === undefined ? undefined : parseAddress(written);
    if (written !== undefined && !one)
      throw new SysopError(`${JSON.stringify(written)} is not an address. Write it like 21:1/100.`);
    const links = one ? [one] : nodes.flatMap(({ address, host }) => (host && address) || []);
    if (links.length === 0)
      throw new SysopError(
        'There is nobody to call. Give a node a host in scannerTossers.ftn_bso.binkp.nodes.',
      );
    // With no delivery to follow, which would take the mail from these calls.
    const scan = await mail.tosser.scan(signal);
    const calls = await mail.callBeforeToss(links, signal);
    return { scan, calls, toss: await tossToTheEnd(asked) };
  },
);

export const readMailStatus = answer(nothing, async ({ state: mail }: Asked<NetworkMail>) => ({
  isInNetwork: mail.context.settings() !== undefined,
  status: await mail.tosser.status(),
}));
