// Empties the inbound. A file goes only when all that it held is stored or in the reject folder, so a run that
// is killed leaves it to be tossed again, and what was stored the first time is then known as duplicate.
import { unlink } from 'node:fs/promises';
import { basename } from 'node:path';
import { reasonOf } from '../../../base/runtime/disk-faults.ts';
import { toError } from '../../../base/runtime/errors.ts';
import { letOthersWrite } from '../../../base/storage/rows.ts';
import { printable } from '../../../base/text/width.ts';
import { publicAmong } from '../../messages/index.ts';
import { formatAddress } from '../address.ts';
import { HEADER_BYTES } from '../packet/header.ts';
import { joinPacket, packMessage } from '../packet/packet.ts';
import { PacketError } from '../packet/packet-error.ts';
import { type BatchedPacket, batchesOf, type FileInHand } from './batches.ts';
import { type InboundFile, isUnchanged, lastWrittenAt, listInbound, stampOf } from './inbound.ts';
import { oneAhead } from './one-ahead.ts';
import { type Content, forgetRemovedRejects, keepIn, reject } from './reject-folder.ts';
import { quoted, type TossReport, tally } from './reports.ts';
import type { Run } from './run.ts';
import { type StoredPacket, storePackets } from './storing.ts';

// Each flush of the database waits for the disk, so files are deleted in groups.
const FILES_PER_FLUSH = 200;
const BULK_BYTES = 1 << 20;

/** Why the file goes to the reject folder as it is, if it does. */
function faultOfWhole({ error, refused: [first], takenPackets }: FileInHand): PacketError | undefined {
  if (error instanceof PacketError) return error;
  if (!first || takenPackets > 0) return undefined;
  return new PacketError(
    `nothing in it can be taken. Of ${quoted(first.packet.name)}: ${first.error.message}`,
  );
}

interface Finished {
  readonly file: InboundFile;
  readonly isRejected: boolean;
}

class Toss {
  readonly #run: Run;
  readonly #report: TossReport;
  readonly #settleMs: number;
  readonly #finished: Finished[] = [];
  #uncounted = 0;

  constructor(run: Run, report: TossReport, settleMs: number) {
    this.#run = run;
    this.#report = report;
    this.#settleMs = settleMs;
  }

  async all(files: readonly InboundFile[]): Promise<void> {
    const tossed = new Set(this.#run.openEnded);
    this.#run.openEnded.clear();
    for (const file of files) if (tossed.has(stampOf(file))) this.#finishOpenEnded(file);
    const untossed = files.filter((file) => !tossed.has(stampOf(file)));
    for await (const { packets, lastOf } of oneAhead(batchesOf(this.#run, untossed))) {
      if (this.#run.signal?.aborted) break;
      await this.#store(packets);
      for (const file of lastOf) await this.#finish(file).catch((error) => this.#fail(file, error));
      if (this.#finished.length >= FILES_PER_FLUSH) await this.#closeGroup();
      await letOthersWrite();
    }
    await this.#closeGroup();
  }

  /** A failure marks the packet's file, and holds up no other. */
  async #store(packets: readonly BatchedPacket[]): Promise<void> {
    const [first, second] = packets;
    if (!first) return;
    let results: StoredPacket<BatchedPacket>[] = [];
    try {
      results = await storePackets(this.#run, packets);
    } catch (error) {
      if (second) for (const packet of packets) await this.#store([packet]);
      else first.file.error = toError(error);
    }
    const headers = results.flatMap((result) => result.headers);
    this.#uncounted += publicAmong(headers);
    this.#run.messages.tell(headers);
    for (const result of results) {
      await this.#account(result).catch((error) => {
        result.packet.file.error = toError(error);
      });
    }
  }

  async #account(result: StoredPacket<BatchedPacket>): Promise<void> {
    const { packet, headers, duplicates, forwarded, oddities, refused } = result;
    const { file, name, bytes, source, strayBytes, isTerminated } = packet;
    const report = this.#report;
    report.packets++;
    report.imported += headers.length;
    report.duplicates += duplicates;
    report.forwarded += forwarded;
    const from = formatAddress(source.address);
    const { log } = this.#run;
    log.info({ file: file.path, from, imported: headers.length, duplicates, forwarded }, 'Tossed a packet');

    if (oddities.length > 0) {
      log.warn({ file: file.path, from, oddities: tally(oddities) }, 'Odd messages were imported');
      report.notes.push(`${quoted(name)} from ${from}: ${tally(oddities)}`);
    }
    if (!isTerminated) {
      log.warn(
        { file: file.path, from },
        'A packet has no end mark. Its messages are whole, and were tossed',
      );
      report.notes.push(
        `${quoted(name)} from ${from} has no end mark. Its messages are whole, and were tossed`,
      );
    }
    if (refused.length > 0) {
      // A packet of their own, under the first one's header, can be put back in the inbound as it is.
      const packed = refused.map((each) => packMessage(each.packed));
      const reason = `set aside from a packet of ${from}. ${tally(refused.map((each) => each.reason))}`;
      await this.#reject(file, name, joinPacket(bytes.subarray(0, HEADER_BYTES), packed), reason);
    }
    if (strayBytes > 0) {
      const reason = `${strayBytes} bytes follow the end of the packet. The messages before them were tossed`;
      await this.#reject(file, name, bytes, reason);
    }
  }

  async #finish(inHand: FileInHand): Promise<void> {
    const { error, refused, ...file } = inHand;
    if (error && !(error instanceof PacketError)) throw error;
    const fault = faultOfWhole(inHand);
    if (fault) {
      if ((fault.cutShort && this.#isFresh(file)) || !(await isUnchanged(file))) {
        this.#report.unfinished.push(printable(file.path));
        return;
      }
      await this.#reject(file, basename(file.path), file.path, fault.message);
    } else if (file.isOpenEnded) return this.#finishOpenEnded(file);
    else {
      for (const each of refused)
        await this.#reject(file, each.packet.name, each.packet.bytes, each.error.message);
    }
    this.#finished.push({ file, isRejected: fault !== undefined });
  }

  #isFresh(file: InboundFile): boolean {
    return this.#run.clock.now() - lastWrittenAt(file) < this.#settleMs;
  }

  /** Its writer may only have paused between two messages, and would lose the rest if the file went now. */
  #finishOpenEnded(file: InboundFile): void {
    if (this.#isFresh(file)) {
      this.#run.openEnded.add(stampOf(file));
      this.#report.unfinished.push(printable(file.path));
    } else this.#finished.push({ file, isRejected: false });
  }

  async #reject({ path }: InboundFile, name: string, content: Content, reason: string): Promise<void> {
    this.#report.rejected.push(await reject(this.#run, { name, content, source: path, reason }));
  }

  #fail({ path }: InboundFile, thrown: unknown): void {
    const err = toError(thrown);
    this.#run.log.error({ err, file: path }, 'Tossing a file failed; it stays in the inbound');
    this.#report.failures.push(printable(`Cannot toss ${path}: ${reasonOf(err)}`));
  }

  async #closeGroup(): Promise<void> {
    await this.#run.messages.count(this.#uncounted);
    this.#uncounted = 0;
    if (this.#finished.length === 0) return;
    await this.#run.database.flush();
    const remove = ({ file, isRejected }: Finished): Promise<void> =>
      this.#remove(file, isRejected).catch((error) => this.#fail(file, error));
    const finished = this.#finished.splice(0);
    // Files are kept one at a time, as they may pass through one draft.
    if (this.#run.config.paths.retain) for (const each of finished) await remove(each);
    else await Promise.all(finished.map(remove));
  }

  async #remove(file: InboundFile, isRejected: boolean): Promise<void> {
    if (!(await isUnchanged(file))) return;
    const { retain } = this.#run.config.paths;
    if (retain && !isRejected) await keepIn(retain, basename(file.path), file.path);
    await unlink(file.path);
  }
}

export async function tossInbound(run: Run, report: TossReport, settleMs: number): Promise<void> {
  await forgetRemovedRejects(run);
  const files = (await listInbound(run.config)).filter(({ isMail }) => isMail);
  const toss = (): Promise<void> => new Toss(run, report, settleMs).all(files);
  const bytes = files.reduce((sum, { stats }) => sum + stats.size, 0);
  if (bytes < BULK_BYTES) return toss();
  await run.database.inBulk(toss);
}
