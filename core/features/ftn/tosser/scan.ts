// Queues what was written on this board, or came from another kind of network. A message's copies, its MSGID and the
// record that it has gone are one transaction, so it is queued exactly once.

import { memoize } from '../../../base/runtime/memo.ts';
import { EACH } from '../../../base/storage/rows.ts';
import type { ArrivingMessage, ExportedMessage, Message } from '../../messages/index.ts';
import { PRIVATE_AREA } from '../../messages/index.ts';
import { type FtnAddress, formatAddress } from '../address.ts';
import type { FtnArea, FtnConfig } from '../ftn-config.ts';
import { networkFor, nodeFor } from '../links.ts';
import { FTN } from '../network.ts';
import { composeEchomail, composeNetmail, type LocalMessage, withVia } from '../packet/compose.ts';
import { splitText } from '../packet/control-lines.ts';
import { exportStart, netmailRoute } from './backlog.ts';
import { digestOf, enqueue, type OutgoingCopy, recordDeparted, reserveSerials } from './ledger.ts';
import { FIRST_SCAN_DAYS } from './limits.ts';
import type { ScanReport } from './reports.ts';
import { echoCopies, mailboxFor } from './routing.ts';
import type { Run } from './run.ts';

type Stamped = Omit<LocalMessage, 'encoding'>;

function encodingFor(config: FtnConfig, link: FtnAddress, { body, meta }: Message): string {
  const explicit = meta.System?.explicit_encoding;
  if (typeof explicit === 'string') return explicit;
  if (body.includes('\x1b[')) return config.packetAnsiMsgEncoding;
  return nodeFor(config, link)?.encoding ?? config.packetMsgEncoding;
}

/** Gives each message of a batch its MSGID, and the REPLY of its parent, which may be in the same batch. */
async function stamperFor(
  { database, messages, clock }: Run,
  batch: readonly Message[],
): Promise<(message: Message, address: FtnAddress) => Stamped> {
  const nextSerial = await reserveSerials(database, batch.length, clock.now());
  const msgIds = await messages.exchangeWith(FTN).networkIds(
    database,
    batch.flatMap(({ replyToId }) => replyToId ?? []),
  );
  return ({ id, replyToId, from, to, subject, body, writtenAt }: Message, address: FtnAddress): Stamped => {
    const msgId = `${formatAddress(address)} ${nextSerial()}`;
    msgIds.set(id, msgId);
    return { address, from, to, subject, body, writtenAt, msgId, replyTo: msgIds.get(replyToId ?? 0) };
  };
}

function sentRecordOf({ id }: Message, { msgId, replyTo }: Stamped): ExportedMessage {
  const meta = { FtnKludge: { MSGID: msgId, ...(replyTo && { REPLY: replyTo }) } };
  return { id, networkId: msgId, duplicateKey: msgId, meta };
}

async function exportEchomail(
  run: Run,
  area: FtnArea,
  batch: readonly Message[],
  mark: number,
): Promise<void> {
  const { config, database, messages, clock } = run;
  const { address } = area.network;
  const stamp = await stamperFor(run, batch);
  const exported: ExportedMessage[] = [];
  const digests: string[] = [];
  const copies = batch.flatMap((message) => {
    const stamped = stamp(message, address);
    exported.push(sentRecordOf(message, stamped));
    const composedIn = memoize(area.uplinks.length, (encoding: string) => {
      const packed = composeEchomail({ ...stamped, encoding }, area.echoTag, config.originLine);
      digests.push(digestOf(packed, splitText(packed.text), area.echoTag));
      return packed;
    });
    const trail = { zone: address.zone, seenBy: [], path: [] };
    return echoCopies(area, area.uplinks, trail, (link) => composedIn(encodingFor(config, link, message)));
  });
  await database.transaction(async (transaction) => {
    await enqueue(transaction, copies, clock.now());
    await recordDeparted(transaction, digests, clock.now());
    await messages.exchangeWith(FTN).recordSent(transaction, exported);
    await messages.exchangeWith(FTN).setExportMark(transaction, area.areaTag, mark);
  });
}

async function scanArea(run: Run, area: FtnArea, report: ScanReport): Promise<void> {
  const { database, messages, log, signal } = run;
  const { areaTag } = area;
  const exchange = messages.exchangeWith(FTN);
  const start = await exportStart(run, areaTag);
  if (start.isFirst) {
    await database.transaction(async (transaction) => {
      await transaction.run('INSERT INTO ftn_areas VALUES (?)', [areaTag]);
      await exchange.setExportMark(transaction, areaTag, start.afterId);
    });
  }
  if (start.leavesOldMessages) {
    const note = `${areaTag} has joined ${area.network.name}. Its messages from over ${FIRST_SCAN_DAYS} days ago stay on this board`;
    log.warn(note);
    report.notes.push(note);
  }

  // Read first: whatever is posted from here on has a higher id.
  const newestId = await exchange.newestId(database, areaTag);
  let mark = start.afterId;
  for await (const batch of exchange.unsent(database, areaTag, mark)) {
    if (signal?.aborted) return;
    mark = batch.at(-1)?.id ?? mark;
    await exportEchomail(run, area, batch, mark);
    report.echomail += batch.length;
  }
  // Trimming spares all that is above the mark, so it must pass imported messages too.
  if (newestId > mark) await exchange.setExportMark(database, areaTag, newestId);
}

async function exportNetmail(run: Run, batch: readonly Message[], report: ScanReport): Promise<void> {
  const { config, database, messages, clock, log } = run;
  const stamp = await stamperFor(run, batch);
  const exported: ExportedMessage[] = [];
  const copies: OutgoingCopy[] = [];
  const forUs: { message: Message; arriving: ArrivingMessage }[] = [];
  for (const message of batch) {
    const route = netmailRoute(config, message);
    if (typeof route === 'string') {
      log.warn({ messageId: message.id, reason: route }, 'Netmail cannot be sent, and keeps waiting');
      report.unroutable++;
    } else if (route.hop) {
      const { link, sender } = route.hop;
      const stamped = stamp(message, sender);
      const packed = composeNetmail({ ...stamped, encoding: encodingFor(config, link, message) }, route.to);
      copies.push({ link, sender, isNetmail: true, message: withVia(packed, sender, clock.now()) });
      exported.push(sentRecordOf(message, stamped));
    } else {
      const { from, fromUserId, to, subject, body, writtenAt, replyToId } = message;
      const fromAddress = formatAddress(networkFor(config, route.to).address);
      const toUserId = (await mailboxFor(run, to)).id;
      const arriving = { from, fromUserId, fromAddress, to, toUserId, subject, body, writtenAt, replyToId };
      forUs.push({ message, arriving: { ...arriving, areaTag: PRIVATE_AREA, network: FTN.name } });
    }
  }

  const delivered = await database.transaction(async (transaction) => {
    const outcomes = await messages.exchange.insert(
      transaction,
      forUs.map(({ arriving }) => arriving),
    );
    for (const [index, { message }] of forUs.entries()) {
      if (outcomes[index]?.status === 'stored') exported.push({ id: message.id });
      else report.unroutable++;
    }
    await enqueue(transaction, copies, clock.now());
    await messages.exchangeWith(FTN).recordSent(transaction, exported);
    return outcomes.flatMap((outcome) => (outcome.status === 'stored' ? outcome.header : []));
  });
  await messages.announce(delivered);
  report.netmail += exported.length;
}

export async function scanMessages(run: Run, report: ScanReport): Promise<void> {
  const { config, database, messages, signal } = run;
  // An area that leaves its network and comes back has a first scan again.
  await database.run(`DELETE FROM ftn_areas WHERE area_tag NOT IN ${EACH}`, [
    JSON.stringify(config.areas.map(({ areaTag }) => areaTag)),
  ]);
  for (const area of config.areas) {
    if (area.uplinks.length > 0) await scanArea(run, area, report);
  }
  for await (const batch of messages.exchangeWith(FTN).waitingMail(database)) {
    if (signal?.aborted) return;
    await exportNetmail(run, batch, report);
  }
}
