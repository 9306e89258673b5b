// Reads and sorts the inbound's files, and gathers their packets into batches of a size that stores well.
import { basename } from 'node:path';
import { toError } from '../../../base/runtime/errors.ts';
import { archiverOf } from '../../../base/zip/archivers.ts';
import { findBounds } from '../../../base/zip/bounds.ts';
import { bufferSource } from '../../../base/zip/source.ts';
import { MESSAGES_PER_STEP } from '../../messages/index.ts';
import { type BundledFile, unpackBundle } from '../packet/bundle.ts';
import { hasPacketVersion } from '../packet/header.ts';
import { PacketError } from '../packet/packet-error.ts';
import { type InboundFile, readInbound } from './inbound.ts';
import { BUNDLE_LIMITS } from './limits.ts';
import type { Run } from './run.ts';
import { type SortedPacket, sortPacket } from './sorted-packet.ts';

/** A file on its way through a toss. A large bundle takes many batches. */
export interface FileInHand extends InboundFile {
  isBundle: boolean;
  takenPackets: number;
  /** It is a packet that stops after a whole message, so more may follow. */
  isOpenEnded?: boolean;
  readonly refused: { readonly packet: BundledFile; readonly error: PacketError }[];
  /** A `PacketError` rejects the file. Any other leaves it in the inbound, to be tried again. */
  error?: Error;
}

export interface BatchedPacket extends BundledFile, SortedPacket {
  readonly file: FileInHand;
}

export interface Batch {
  readonly packets: BatchedPacket[];
  /** The files that have no packet in a later batch. */
  readonly lastOf: FileInHand[];
}

// A transaction has a fixed cost, so small packets share one. A packet is never split.
const BYTES_PER_BATCH = 1 << 20;

async function packetsIn(file: FileInHand, reading: Promise<Buffer>): Promise<BundledFile[]> {
  const { path } = file;
  const bytes = await reading;
  const marked = archiverOf(bytes);
  const asPacket = [{ name: basename(path), bytes }];
  // A packet starts with two node numbers, which can happen to spell the shorter of the archivers' marks.
  if (marked !== 'ZIP' && hasPacketVersion(bytes)) return asPacket;
  const archiver = marked ?? ((await findBounds(bufferSource(bytes))) && 'ZIP');
  if (!archiver) return asPacket;
  if (archiver !== 'ZIP') {
    throw new PacketError(
      `it is packed with ${archiver}, and only ZIP can be unpacked. Ask the link to use ZIP`,
    );
  }
  file.isBundle = true;
  return unpackBundle(bytes, BUNDLE_LIMITS);
}

export async function* batchesOf(run: Run, files: readonly InboundFile[]): AsyncGenerator<Batch> {
  let batch: Batch = { packets: [], lastOf: [] };
  let [messages, bytes] = [0, 0];
  for (const [listed, reading] of readInbound(files)) {
    const file: FileInHand = { ...listed, isBundle: false, takenPackets: 0, refused: [] };
    const fail = (error: unknown): never[] => {
      file.error = toError(error);
      return [];
    };
    for (const packet of await packetsIn(file, reading).catch(fail)) {
      if (messages >= MESSAGES_PER_STEP || bytes >= BYTES_PER_BATCH) {
        yield batch;
        batch = { packets: [], lastOf: [] };
        [messages, bytes] = [0, 0];
      }
      bytes += packet.bytes.length;
      try {
        const sorted = await sortPacket(run, packet.bytes, file.isSecure);
        batch.packets.push({ ...packet, ...sorted, file });
        messages += sorted.messageCount;
        file.takenPackets++;
        file.isOpenEnded = !file.isBundle && !sorted.isTerminated;
      } catch (error) {
        if (error instanceof PacketError && file.isBundle) file.refused.push({ packet, error });
        else fail(error);
      }
    }
    batch.lastOf.push(file);
  }
  yield batch;
}
