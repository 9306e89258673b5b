// The mail that is waiting or stuck, for the sysop's console.
import { counted } from '../../base/text/plural.ts';
import type { StatusRow } from '../../engine/feature/context.ts';
import type { MailStatus } from './tosser/status.ts';

export const mailRow = (
  name: string,
  state: string,
  detail: string,
  at?: number,
  isTrouble = false,
): StatusRow => ({
  kind: 'mail',
  name,
  state,
  detail,
  at,
  isTrouble,
});

export function mailRows({ unexported, links, inbound, rejected, strayFolders }: MailStatus): StatusRow[] {
  const rows = unexported.map(({ areaTag, to, messages, reason, since, isStuck }) =>
    mailRow(to ?? areaTag, counted(messages, 'message'), reason, since, isStuck),
  );
  for (const { address, queued, files, since, lastSession } of links) {
    if (queued)
      rows.push(
        mailRow(address, counted(queued.messages, 'message'), queued.reason, queued.since, queued.isStuck),
      );
    const failure =
      lastSession?.ok === false ? `the last call failed: ${lastSession.reason ?? ''}` : undefined;
    const fault = files.find(({ problem }) => problem)?.problem ?? failure;
    const state = files.length > 0 ? counted(files.length, 'file') : 'call failed';
    if (files.length > 0 || fault)
      rows.push(
        mailRow(address, state, fault ?? 'waiting for a call', since ?? lastSession?.at, Boolean(fault)),
      );
  }
  const arrived = inbound.filter(({ isMail }) => isMail);
  if (arrived[0])
    rows.push(mailRow('inbound', counted(arrived.length, 'file'), 'waiting to be tossed', arrived[0].since));
  const last = rejected.toSorted((a, b) => a.at - b.at).at(-1);
  if (last) rows.push(mailRow('rejected', counted(rejected.length, 'file'), last.reason, last.at, true));
  for (const folder of strayFolders) rows.push(mailRow('outbound', 'no network', folder, undefined, true));
  return rows;
}
