// Where every piece of mail is that has not reached its end. All of it is plain JSON, with times in
// milliseconds since the epoch, and its text is safe to print.

import { printable } from '../../../base/text/width.ts';
import { PRIVATE_AREA } from '../../messages/index.ts';
import { formatAddress, parseAddress } from '../address.ts';
import type { FtnConfig } from '../ftn-config.ts';
import { nodeFor } from '../links.ts';
import { FTN } from '../network.ts';
import type { LastResult } from '../outbound/last-result.ts';
import { Outbound } from '../outbound/outbound.ts';
import { exportStart, netmailRoute } from './backlog.ts';
import { lastWrittenAt, listInbound } from './inbound.ts';
import { NO_NODE } from './publish.ts';
import { listRejects } from './reject-folder.ts';
import type { Rejection } from './reports.ts';
import type { MailServices } from './run.ts';

export interface WaitingMessages {
  readonly messages: number;
  /** When the oldest began to wait. */
  readonly since: number;
  readonly reason: string;
  /** It will not move until the sysop acts. */
  readonly isStuck: boolean;
}

export interface WaitingFile {
  readonly path: string;
  readonly bytes: number;
  readonly since: number;
}

export interface LinkMail {
  readonly address: string;
  /** When the oldest of its messages and files began to wait. Null if nothing waits. */
  readonly since: number | null;
  /** Exported, and not yet in the outbound. */
  readonly queued: WaitingMessages | null;
  /** In the outbound, for a mailer to send. */
  readonly files: readonly (WaitingFile & { readonly flavour: string; readonly problem: string | null })[];
  readonly isBusy: boolean;
  readonly lastSession: LastResult | null;
}

export interface MailStatus {
  /** Netmail is listed by its address. */
  readonly unexported: readonly (WaitingMessages & {
    readonly areaTag: string;
    readonly to: string | null;
  })[];
  readonly links: readonly LinkMail[];
  readonly inbound: readonly (WaitingFile & { readonly isMail: boolean })[];
  readonly rejected: readonly Rejection[];
  /** Outbound folders that hold mail and are no network's. */
  readonly strayFolders: readonly string[];
}

type Unexported = MailStatus['unexported'][number];

const NEXT_SCAN = 'waiting for the next scan';
const NO_NETWORK = 'messageNetworks.ftn.networks has no network';

const waitingFor = (fault: string | undefined): { reason: string; isStuck: boolean } => ({
  reason: fault ?? NEXT_SCAN,
  isStuck: fault !== undefined,
});

async function unexportedEchomail(services: MailServices, config: FtnConfig): Promise<Unexported[]> {
  const exchange = services.messages.exchangeWith(FTN);
  const found: Unexported[] = [];
  for (const { areaTag, uplinks } of config.areas) {
    const { afterId } = await exportStart(services, areaTag);
    let messages = 0;
    let since: number | undefined;
    for await (const batch of exchange.unsent(services.database, areaTag, afterId)) {
      messages += batch.length;
      since ??= batch[0]?.storedAt;
    }
    const fault = uplinks.length === 0 ? 'the area has no uplinks' : undefined;
    if (since !== undefined) found.push({ areaTag, to: null, messages, since, ...waitingFor(fault) });
  }
  return found;
}

async function unexportedNetmail(
  services: MailServices,
  config: FtnConfig | undefined,
): Promise<Unexported[]> {
  const byAddress = new Map<string, Unexported>();
  for await (const batch of services.messages.exchangeWith(FTN).waitingMail(services.database)) {
    for (const message of batch) {
      const to = message.toAddress ?? '';
      const route = config ? netmailRoute(config, message) : NO_NETWORK;
      const { messages = 0, since = message.storedAt } = byAddress.get(to) ?? {};
      const fault = typeof route === 'string' ? route : undefined;
      byAddress.set(to, { areaTag: PRIVATE_AREA, to, messages: messages + 1, since, ...waitingFor(fault) });
    }
  }
  return [...byAddress.values()];
}

async function linkMail(services: MailServices, config: FtnConfig | undefined): Promise<LinkMail[]> {
  const rows = await services.database.all<{ link: string; messages: number; since: number }>(
    'SELECT link, count(*) AS messages, min(queued_at) AS since FROM ftn_queue GROUP BY link',
  );
  const inQueue = new Map(rows.map(({ link, ...waiting }) => [link, waiting]));
  const statuses = config ? await new Outbound({ ...services, config }).links() : [];
  const onDisk = new Map(statuses.map((status) => [formatAddress(status.address), status]));
  const uplinks = config?.areas.flatMap((area) => area.uplinks.map((link) => formatAddress(link))) ?? [];

  return [...new Set([...uplinks, ...onDisk.keys(), ...inQueue.keys()])].map((address): LinkMail => {
    const { waiting = [], busy = false, lastResult = null } = onDisk.get(address) ?? {};
    const files = waiting.map(({ path, size, modifiedAt, flavour, problem = null }) => {
      return { path: printable(path), bytes: size, since: Math.floor(modifiedAt), flavour, problem };
    });
    const parsed = parseAddress(address);
    const fault = !config ? NO_NETWORK : parsed && nodeFor(config, parsed) ? undefined : NO_NODE;
    const why =
      busy && !fault ? { reason: `the link is busy; ${NEXT_SCAN}`, isStuck: false } : waitingFor(fault);
    const counted = inQueue.get(address);
    const queued = counted ? { ...counted, ...why } : null;
    const times = [...files, ...(queued ? [queued] : [])].map(({ since }) => since);
    const since = times.length > 0 ? times.reduce((a, b) => Math.min(a, b)) : null;
    return { address, since, queued, files, isBusy: busy, lastSession: lastResult };
  });
}

export async function readStatus(services: MailServices, config: FtnConfig | undefined): Promise<MailStatus> {
  const netmail = await unexportedNetmail(services, config);
  const links = await linkMail(services, config);
  if (!config) return { unexported: netmail, links, inbound: [], rejected: [], strayFolders: [] };
  return {
    unexported: [...(await unexportedEchomail(services, config)), ...netmail],
    links,
    inbound: (await listInbound(config)).map((file) => ({
      path: printable(file.path),
      bytes: file.stats.size,
      since: Math.floor(lastWrittenAt(file)),
      isMail: file.isMail,
    })),
    rejected: await listRejects(services.database, config.paths.reject),
    strayFolders: await new Outbound({ ...services, config }).strayFolders(),
  };
}
