// What the `mail` commands print.

import { counted } from '../../../base/text/plural.ts';
import { describeDuration, describeSize } from '../../../base/text/quantities.ts';
import { formatAddress } from '../address.ts';
import { describeFailedCall, type SessionResult } from '../binkp/session-result.ts';
import type { Rejection, ScanReport, TossReport } from '../tosser/reports.ts';
import type { LinkMail, MailStatus, WaitingMessages } from '../tosser/status.ts';

export const NO_NETWORK = 'This board is in no network. Add one under messageNetworks.ftn.networks.';

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [title, ...indented(lines)] : [];

function describeFiles(sizes: readonly number[]): string {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  return `${counted(sizes.length, 'file')}${sizes.length > 0 ? ` (${describeSize(total)})` : ''}`;
}

function asides({ busyLinks, notes, failures }: ScanReport | TossReport): string[] {
  return [
    ...busyLinks.map((link) => `${link} is busy, so its mail waits for the next scan.`),
    ...notes,
    ...failures.map((failure) => `Failed: ${failure}`),
  ];
}

const describeRejection = ({ source, reason, path }: Rejection): string =>
  `${source}: ${reason} (kept as ${path})`;

export function describeToss(report: TossReport): string[] {
  const { packets, imported, duplicates, forwarded, rejected, unfinished } = report;
  return [
    `Tossed ${counted(packets, 'packet')}: ${imported} imported, ${counted(duplicates, 'duplicate')}, ${forwarded} sent on.`,
    ...indented([
      ...rejected.map((each) => `Rejected ${describeRejection(each)}`),
      ...unfinished.map((path) => `${path} is cut short, and may still be arriving.`),
      ...asides(report),
    ]),
  ];
}

export function describeScan(report: ScanReport): string[] {
  const { echomail, netmail, unroutable, links } = report;
  const destination = links.length > 0 ? `, for ${links.join(', ')}` : '';
  const stuck = unroutable > 0 ? [`${unroutable} netmail has no route. See "lightbar mail status".`] : [];
  return [
    `Exported ${echomail} echomail and ${netmail} netmail${destination}.`,
    ...indented([...stuck, ...asides(report)]),
  ];
}

export function describeCall(call: SessionResult): string[] {
  const { ok, address, host, sent, received, kept, refused } = call;
  const [out, back] = [sent, received].map((files) => describeFiles(files.map(({ size }) => size)));
  return [
    ok
      ? `Called ${address ? formatAddress(address) : host}: sent ${out}, received ${back}.`
      : describeFailedCall(call).replace(/(?<![.!?])$/, '.'),
    ...indented([
      ...kept.map(({ path, reason }) => `${path} was not sent: ${reason}`),
      ...refused.map(({ name, reason }) => `${name} was not taken: ${reason}`),
    ]),
  ];
}

export function describeStatus(status: MailStatus, now: number): string[] {
  const age = (time: number): string => describeDuration(Math.max(0, now - time) / 1000, 'seconds');
  const waiting = ({ messages, since, reason, isStuck }: WaitingMessages): string =>
    `${counted(messages, 'message')} for ${age(since)}; ${isStuck ? 'STUCK: ' : ''}${reason}`;

  function lastCall({ lastSession: last }: LinkMail): string {
    if (!last) return 'no session yet';
    if (last.ok) return `last session ${age(last.at)} ago`;
    const worked = last.lastOkAt === undefined ? '' : `; last worked ${age(last.lastOkAt)} ago`;
    return `${counted(last.failures, 'failed session')} in a row, the last ${age(last.at)} ago: ${last.reason}${worked}`;
  }

  function describeLink(link: LinkMail): string[] {
    const { address, since, files, queued, isBusy } = link;
    const packed =
      since === null
        ? 'nothing waiting'
        : `${describeFiles(files.map(({ bytes }) => bytes))} waiting for ${age(since)}`;
    return [
      `${address}: ${packed}${isBusy ? ', busy now' : ''}; ${lastCall(link)}`,
      ...indented([
        ...(queued ? [`Not yet packed: ${waiting(queued)}`] : []),
        ...files.flatMap(({ path, problem }) => (problem ? `${path}: ${problem}` : [])),
      ]),
    ];
  }

  const { links, unexported, inbound, rejected, strayFolders } = status;
  const rest = [
    ...section(
      'Not yet exported',
      unexported.map((each) => `${each.to ? `netmail to ${each.to}` : each.areaTag}: ${waiting(each)}`),
    ),
    ...section(
      'In the inbound',
      inbound.map(
        ({ path, bytes, since, isMail }) =>
          `${path} (${describeSize(bytes)}) for ${age(since)}${isMail ? '' : '; not mail'}`,
      ),
    ),
    ...section(
      'Rejected',
      rejected.map((each) => `${age(each.at)} ago, ${describeRejection(each)}`),
    ),
    ...section("Mail in folders that are no network's", strayFolders),
  ];
  return [
    ...section('Links', links.flatMap(describeLink)),
    ...rest,
    ...(rejected.length === 0 ? ['Nothing was rejected.'] : []),
  ];
}
