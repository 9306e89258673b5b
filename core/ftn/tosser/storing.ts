// Carries out sorted packets: their messages, and the copies for other links, in one transaction.
import type { MessageHeader } from '../../messages/message.ts';
import type { Queries } from '../../storage/database.ts';
import type { PackedMessage } from '../packet/packet.ts';
import { departedAmong, enqueue, type Parcel, recordDeparted } from './ledger.ts';
import type { Run } from './run.ts';
import type { SortedMessage, SortedPacket } from './sorting.ts';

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

// These bound how long the event loop is held between two statements.
const MESSAGES_PER_STEP = 500;
const BYTES_PER_STEP = 1 << 20;

function* stepsOf(results: readonly StoredPacket[]): Generator<Item[]> {
  let step: Item[] = [];
  let bytes = 0;
  for (const result of results) {
    for (const message of result.packet.messages) {
      step.push({ message, result });
      bytes += message.packed.text.length * (1 + (message.parcels?.length ?? 0));
      if (step.length < MESSAGES_PER_STEP && bytes < BYTES_PER_STEP) continue;
      yield step;
      [step, bytes] = [[], 0];
    }
  }
  if (step.length > 0) yield step;
}

async function storeStep(
  { messages, clock }: Run,
  transaction: Queries,
  step: readonly Item[],
): Promise<void> {
  const departed = await departedAmong(
    transaction,
    step.flatMap(({ message }) => message.digest ?? []),
  );
  const hasDeparted = ({ digest }: SortedMessage): boolean => digest !== undefined && departed.has(digest);
  const arriving = step.flatMap(({ message }) => (!hasDeparted(message) && message.arriving) || []);
  const outcomes = (await messages.exchange.insert(transaction, arriving)).values();

  const parcels: Parcel[] = [];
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
      result.oddities.push(...(message.oddities ?? []));
      if (message.parcels?.length) result.forwarded++;
      parcels.push(...(message.parcels ?? []));
    }
  }
  await enqueue(transaction, parcels, clock.now());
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
    for (const step of stepsOf(results)) await storeStep(run, transaction, step);
  });
  await run.messages.announce(results.flatMap(({ headers }) => headers));
  return results;
}
