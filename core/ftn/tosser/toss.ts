// Empties the inbound. A file goes only when all that it held is stored or in the reject folder, so a run that
// is killed leaves it to be tossed again, and what was stored the first time is then known as duplicate.
import { readFile, rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { toError } from '../../runtime/errors.ts';
import { printable } from '../../text/width.ts';
import { formatAddress } from '../address.ts';
import { archiverOf, type BundledFile, describeBytes, unpackBundle } from '../packet/bundle.ts';
import { HEADER_BYTES, hasPacketVersion } from '../packet/header.ts';
import { joinPacket, packMessage } from '../packet/packet.ts';
import { PacketError } from '../packet/packet-error.ts';
import { type InboundFile, isUnchanged, lastWrittenAt, listInbound } from './inbound.ts';
import { BUNDLE_LIMITS, FILE_BYTES_MAX } from './limits.ts';
import { type Content, forgetRemovedRejects, keepIn, reject } from './reject-folder.ts';
import { quoted, type TossReport, tally } from './reports.ts';
import { flushCommits, type Run } from './run.ts';
import { type SortedPacket, sortPacket } from './sorting.ts';
import { storePacket } from './storing.ts';

// Each flush of the database waits for the disk, so files are deleted in groups.
const FILES_PER_FLUSH = 200;

interface Opened {
  readonly packets: readonly BundledFile[];
  readonly isBundle: boolean;
}

async function openFile({ path, stats }: InboundFile): Promise<Opened> {
  if (stats.size > FILE_BYTES_MAX)
    throw new PacketError(`it is larger than ${describeBytes(FILE_BYTES_MAX)}`);
  const bytes = await readFile(path);
  const archiver = archiverOf(bytes);
  // A packet starts with two node numbers, which can happen to spell the shorter of the archivers' marks.
  if (!archiver || (archiver !== 'ZIP' && hasPacketVersion(bytes))) {
    return { packets: [{ name: basename(path), bytes }], isBundle: false };
  }
  if (archiver !== 'ZIP') {
    throw new PacketError(
      `it is packed with ${archiver}, and only ZIP can be unpacked. Ask the link to use ZIP`,
    );
  }
  return { packets: await unpackBundle(bytes, BUNDLE_LIMITS), isBundle: true };
}

function orPacketError<T>(work: Promise<T>): Promise<T | PacketError> {
  return work.catch((error: unknown) => {
    if (error instanceof PacketError) return error;
    throw error;
  });
}

class Toss {
  readonly #run: Run;
  readonly #report: TossReport;
  readonly #settleMs: number;
  #finished: { file: InboundFile; isRejected: boolean }[] = [];

  constructor(run: Run, report: TossReport, settleMs: number) {
    this.#run = run;
    this.#report = report;
    this.#settleMs = settleMs;
  }

  async all(): Promise<void> {
    await forgetRemovedRejects(this.#run);
    for (const file of await listInbound(this.#run.config)) {
      if (this.#run.signal?.aborted) break;
      if (file.isMail) await this.#attempt(file, () => this.#tossFile(file));
      if (this.#finished.length >= FILES_PER_FLUSH) await this.#removeFinished();
    }
    await this.#removeFinished();
  }

  /** One file's failure leaves that file in the inbound, and does not hold up the rest. */
  async #attempt({ path }: InboundFile, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (thrown) {
      const err = toError(thrown);
      this.#run.log.error({ err, file: path }, 'Tossing a file failed; it stays in the inbound');
      this.#report.failures.push(printable(`Cannot toss ${path}: ${err.message}`));
    }
  }

  async #tossFile(file: InboundFile): Promise<void> {
    const opened = await orPacketError(openFile(file));
    if (opened instanceof PacketError) return this.#rejectWhole(file, opened);

    const refused: { packet: BundledFile; error: PacketError }[] = [];
    for (const packet of opened.packets) {
      if (this.#run.signal?.aborted) return;
      const sorted = await orPacketError(sortPacket(this.#run, packet.bytes, file.isSecure));
      if (sorted instanceof PacketError) refused.push({ packet, error: sorted });
      else await this.#import(file, packet, sorted);
    }

    const [first] = refused;
    if (first && !opened.isBundle) return this.#rejectWhole(file, first.error);
    if (first && refused.length === opened.packets.length) {
      const reason = `nothing in it can be taken. Of ${quoted(first.packet.name)}: ${first.error.message}`;
      return this.#rejectWhole(file, new PacketError(reason));
    }
    for (const { packet, error } of refused)
      await this.#reject(file, packet.name, packet.bytes, error.message);
    this.#finished.push({ file, isRejected: false });
  }

  async #import(file: InboundFile, { name, bytes }: BundledFile, sorted: SortedPacket): Promise<void> {
    const { headers, duplicates, forwarded, oddities, refused } = await storePacket(
      this.#run,
      sorted.messages,
    );
    const report = this.#report;
    report.packets++;
    report.imported += headers.length;
    report.duplicates += duplicates;
    report.forwarded += forwarded;
    const from = formatAddress(sorted.source.address);
    const { log } = this.#run;
    log.info({ file: file.path, from, imported: headers.length, duplicates, forwarded }, 'Tossed a packet');

    if (oddities.length > 0) {
      log.warn({ file: file.path, from, oddities: tally(oddities) }, 'Odd messages were imported');
      report.notes.push(`${quoted(name)} from ${from}: ${tally(oddities)}`);
    }
    if (refused.length > 0) {
      // A packet of their own, under the first one's header, can be put back in the inbound as it is.
      const packed = refused.map((each) => packMessage(each.packed));
      const reason = `set aside from a packet of ${from}. ${tally(refused.map((each) => each.reason))}`;
      await this.#reject(file, name, joinPacket(bytes.subarray(0, HEADER_BYTES), packed), reason);
    }
    if (sorted.strayBytes > 0) {
      const reason = `${sorted.strayBytes} bytes follow the end of the packet. The messages before them were tossed`;
      await this.#reject(file, name, bytes, reason);
    }
  }

  async #rejectWhole(file: InboundFile, { message, cutShort }: PacketError): Promise<void> {
    const isFresh = this.#run.clock.now() - lastWrittenAt(file) < this.#settleMs;
    if ((cutShort && isFresh) || !(await isUnchanged(file))) {
      this.#report.unfinished.push(printable(file.path));
      return;
    }
    await this.#reject(file, basename(file.path), file.path, message);
    this.#finished.push({ file, isRejected: true });
  }

  async #reject({ path }: InboundFile, name: string, content: Content, reason: string): Promise<void> {
    this.#report.rejected.push(await reject(this.#run, { name, content, source: path, reason }));
  }

  async #removeFinished(): Promise<void> {
    if (this.#finished.length === 0) return;
    await flushCommits(this.#run);
    const { retain } = this.#run.config.paths;
    for (const { file, isRejected } of this.#finished) {
      await this.#attempt(file, async () => {
        if (!(await isUnchanged(file))) return;
        if (retain && !isRejected) await keepIn(retain, basename(file.path), file.path);
        await rm(file.path);
      });
    }
    this.#finished = [];
  }
}

export function tossInbound(run: Run, report: TossReport, settleMs: number): Promise<void> {
  return new Toss(run, report, settleMs).all();
}
