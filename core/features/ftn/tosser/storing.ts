// Carries out sorted packets: their messages, and the copies for other links, in one transaction.

import type { Queries } from '../../../base/storage/database.ts';
import type { MessageHeader } from '../../messages/index.ts';
import { MESSAGES_PER_STEP } from '../../messages/index.ts';
import type { PackedMessage } from '../packet/packet.ts';
import { departedAmong, enqueue, type OutgoingCopy, recordDeparted } from './ledger.ts';
import { oneAhead } from './one-ahead.ts';
import type { Run } from './run.ts';
import type { SortedPacket } from './sorted-packet.ts';
import type { SortedMessage } from './sorting.ts';

export interface StoredPacket<Packet extends SortedPacket = SortedPacket> {
  readonly packet: Packet;
  readonly headers: MessageHeader[];
  duplicates: number;
  forwarded: number;
  readonly oddities: string[];
  readonly refused: { readonly packed: PackedMessage; readonly reason: string }[];
}

interface Item {
  readonly message: SortedMessage;
  readonly result: StoredPacket;
}

// This too bounds how long the event loop is held between two statements.
const BYTES_PER_STEP = 1 << 20;

async function* stepsOf(results: readonly StoredPacket[]): AsyncGenerator<Item[]> {
  let step: Item[] = [];
  let bytes = 0;
  for (const result of results) {
    for await (const messages of result.packet.messages()) {
      for (const message of messages) {
        step.push({ message, result });
        bytes += message.packed.text.length * (1 + (message.copies?.length ?? 0));
        if (step.length < MESSAGES_PER_STEP && bytes < BYTES_PER_STEP) continue;
        yield step;
        [step, bytes] = [[], 0];
      }
    }
  }
  if (step.length > 0) yield step;
}

async function storeStep(
  { messages, clock }: Run,
  transaction: Queries,
  step: readonly Item[],
): Promise<void> {
  const digests = step.map(({ message }) => message.digest).filter((digest) => digest !== undefined);
  const departed = await departedAmong(transaction, digests);
  const hasDeparted = ({ digest }: SortedMessage): boolean => digest !== undefined && departed.has(digest);
  const arriving = step
    .map(({ message }) => (hasDeparted(message) ? undefined : message.arriving))
    .filter((message) => message !== undefined);
  const outcomes = (await messages.exchange.insertChecked(transaction, arriving)).values();

  const copies: OutgoingCopy[] = [];
  const inTransit: string[] = [];
  for (const { message, result } of step) {
    const outcome = message.arriving && !hasDeparted(message) ? outcomes.next().value : undefined;
    const reason = outcome?.status === 'refused' ? outcome.error.message : message.refusal;
    if (hasDeparted(message) || outcome?.status === 'duplicate') result.duplicates++;
    else if (reason) result.refused.push({ packed: message.packed, reason });
    else {
      if (outcome?.status === 'stored') result.headers.push(outcome.header);
      else if (message.digest) {
        departed.add(message.digest);
        inTransit.push(message.digest);
      }
      if (message.oddities?.length) result.oddities.push(...message.oddities);
      if (!message.copies?.length) continue;
      result.forwarded++;
      copies.push(...message.copies);
    }
  }
  await enqueue(transaction, copies, clock.now());
  await recordDeparted(transaction, inTransit, clock.now());
}

export async function storePackets<Packet extends SortedPacket>(
  run: Run,
  packets: readonly Packet[],
): Promise<StoredPacket<Packet>[]> {
  const results = packets.map((packet): StoredPacket<Packet> => {
    return { packet, headers: [], duplicates: 0, forwarded: 0, oddities: [], refused: [] };
  });
  await run.database.transaction(async (transaction) => {
    for await (const step of oneAhead(stepsOf(results))) await storeStep(run, transaction, step);
  });
  return results;
}
