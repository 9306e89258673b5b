// Takes a packet or refuses it whole, and has its messages sorted at a pace that lets callers' keys through.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MESSAGES_PER_STEP } from '../../messages/index.ts';
import { isEchomail } from '../packet/control-lines.ts';
import { readHeader } from '../packet/header.ts';
import { type PackedMessage, type PacketEnd, readMessages } from '../packet/packet.ts';
import { PacketError } from '../packet/packet-error.ts';
import { admit, type Source } from './admission.ts';
import { MAX_PACKET_MESSAGES } from './limits.ts';
import type { Run } from './run.ts';
import { type SortedMessage, Sorter } from './sorting.ts';

type Messages = readonly SortedMessage[];

export interface SortedPacket extends PacketEnd {
  readonly source: Source;
  readonly messageCount: number;
  /** All of them in order, some at a time. It never asks the database, so a transaction may wait for it. */
  messages(): Iterable<Messages> | AsyncIterable<Messages>;
}

// Sorting gives way after about this much text, so neither a key nor SQLite's thread waits a millisecond for it.
const BYTES_PER_TURN = 16_000;
const BYTES_FOR_ANY_MESSAGE = 500;

const workOf = ({ text }: PackedMessage): number => text.length + BYTES_FOR_ANY_MESSAGE;

async function* sortRest(
  bytes: Buffer,
  sorter: Sorter,
  early: ReadonlyMap<number, SortedMessage>,
): AsyncGenerator<Messages> {
  let turn: SortedMessage[] = [];
  let [index, work] = [0, 0];
  for (const packed of readMessages(bytes)) {
    turn.push(early.get(index++) ?? (sorter.sort(packed) as SortedMessage));
    work += workOf(packed);
    if (work < BYTES_PER_TURN) continue;
    yield turn;
    [turn, work] = [[], 0];
    await nextTurn();
  }
  yield turn;
}

/**
 * Throws `PacketError` if the packet as a whole cannot be taken. Most of a long packet's echomail is only
 * looked over here. It is sorted while the messages before it are stored, so it is never all in memory.
 */
export async function sortPacket(run: Run, bytes: Buffer, isInSecureInbound: boolean): Promise<SortedPacket> {
  const source = admit(run.config, readHeader(bytes), isInSecureInbound);
  const sorter = new Sorter(run, source);
  const early = new Map<number, SortedMessage>();
  const reader = readMessages(bytes);
  let [count, work] = [0, 0];
  let next = reader.next();
  for (; !next.done; next = reader.next(), count++) {
    if (count === MAX_PACKET_MESSAGES) {
      throw new PacketError(`it holds more than ${MAX_PACKET_MESSAGES.toLocaleString('en')} messages`);
    }
    const packed = next.value;
    if (count < MESSAGES_PER_STEP || !source.isProven || !isEchomail(packed.text)) {
      const sorted = sorter.sort(packed);
      early.set(count, sorted instanceof Promise ? await sorted : sorted);
      work += workOf(packed);
    } else work += workOf(packed) >> 3;
    if (work < BYTES_PER_TURN) continue;
    work = 0;
    await nextTurn();
  }
  return {
    source,
    messageCount: count,
    ...next.value,
    messages: () => (early.size === count ? [[...early.values()]] : sortRest(bytes, sorter, early)),
  };
}
