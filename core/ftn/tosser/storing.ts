// Carries out a sorted packet: its messages, and their copies for other links, in one transaction.
import type { MessageHeader } from '../../messages/message.ts';
import type { PackedMessage } from '../packet/packet.ts';
import { departedAmong, enqueue, type Parcel, recordDeparted } from './ledger.ts';
import type { Run } from './run.ts';
import type { SortedMessage } from './sorting.ts';

export interface StoredPacket {
  readonly headers: MessageHeader[];
  duplicates: number;
  forwarded: number;
  readonly oddities: string[];
  readonly refused: { readonly packed: PackedMessage; readonly reason: string }[];
}

// Bounds how long the event loop is held between two statements.
const MESSAGES_PER_STEP = 500;

export async function storePacket(
  { database, messages, clock }: Run,
  sorted: readonly SortedMessage[],
): Promise<StoredPacket> {
  const stored: StoredPacket = { headers: [], duplicates: 0, forwarded: 0, oddities: [], refused: [] };
  await database.transaction(async (transaction) => {
    for (let start = 0; start < sorted.length; start += MESSAGES_PER_STEP) {
      const step = sorted.slice(start, start + MESSAGES_PER_STEP);
      const departed = await departedAmong(
        transaction,
        step.flatMap(({ digest }) => digest ?? []),
      );
      const hasDeparted = ({ digest }: SortedMessage): boolean =>
        digest !== undefined && departed.has(digest);
      const arriving = step.flatMap((each) => (each.arriving && !hasDeparted(each) ? each.arriving : []));
      const outcomes = (await messages.exchange.insert(transaction, arriving)).values();

      const parcels: Parcel[] = [];
      const inTransit: string[] = [];
      for (const each of step) {
        const outcome = each.arriving && !hasDeparted(each) ? outcomes.next().value : undefined;
        const reason = each.refusal ?? (outcome?.status === 'refused' ? outcome.error.message : undefined);
        if (reason) stored.refused.push({ packed: each.packed, reason });
        else if (hasDeparted(each) || outcome?.status === 'duplicate') stored.duplicates++;
        else {
          if (outcome?.status === 'stored') stored.headers.push(outcome.header);
          else if (each.digest) {
            departed.add(each.digest);
            inTransit.push(each.digest);
          }
          stored.oddities.push(...(each.oddities ?? []));
          if (each.parcels?.length) stored.forwarded++;
          parcels.push(...(each.parcels ?? []));
        }
      }
      await enqueue(transaction, parcels, clock.now());
      await recordDeparted(transaction, inTransit, clock.now());
    }
  });
  await messages.announce(stored.headers);
  return stored;
}
