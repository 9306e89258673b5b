// Moves queued messages to the outbound, exactly once. For each file, under the link's busy flag:
//   1. write it as the link's draft, which no mailer reads;
//   2. record its final name in its messages' rows;
//   3. rename the draft, and list the file in the flow file;
//   4. delete the rows.
// After a crash, rows with a name say that 3 is in doubt, and the disk settles it. A draft has yet to be
// renamed. A file under the name has yet to be sent. With neither, a mailer has sent it and deleted it.
import { rename, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { reasonOf } from '../../../base/runtime/disk-faults.ts';
import { SysopError, toError } from '../../../base/runtime/errors.ts';
import { EACH } from '../../../base/storage/rows.ts';
import { type FtnAddress, formatAddress, parseAddress } from '../address.ts';
import type { FtnNode } from '../ftn-config.ts';
import { nodeFor } from '../links.ts';
import { ifPresent, syncToDisk } from '../outbound/disk.ts';
import type { HeldLink } from '../outbound/held-link.ts';
import { spelledFor } from '../outbound/layout.ts';
import { Outbound } from '../outbound/outbound.ts';
import { type BundledFile, packBundle } from '../packet/bundle.ts';
import { writeHeader } from '../packet/header.ts';
import { joinPacket } from '../packet/packet.ts';
import { reserveSerials } from './ledger.ts';
import type { ScanReport, TossReport } from './reports.ts';
import type { Run } from './run.ts';

interface Row {
  readonly id: number;
  readonly sender: string;
  readonly isNetmail: number;
  readonly message: Buffer;
}

const WEEKDAYS = ['su', 'mo', 'tu', 'we', 'th', 'fr', 'sa'];
const ROWS_PER_READ = 200;

export const NO_NODE = 'scannerTossers.ftn_bso.nodes does not list the link';

function storedAddress(text: string): FtnAddress {
  const address = parseAddress(text);
  if (!address) throw new Error(`The mail queue holds "${text}" as an address`);
  return address;
}

/** Groups of about `targetBytes`. */
function packetsOf(rows: readonly Row[], targetBytes: number): Buffer[][] {
  const packets: Buffer[][] = [];
  let size = targetBytes;
  for (const { message } of rows) {
    if (size >= targetBytes) {
      packets.push([]);
      size = 0;
    }
    packets.at(-1)?.push(message);
    size += message.length;
  }
  return packets;
}

class LinkPublisher {
  readonly #run: Run;
  readonly #link: HeldLink;
  readonly #node: FtnNode;
  readonly #key: string;
  readonly #draft: string;

  constructor(run: Run, link: HeldLink, node: FtnNode) {
    this.#run = run;
    this.#link = link;
    this.#node = node;
    this.#key = formatAddress(link.address);
    this.#draft = join(link.folder, `${this.#key.replace(/\D/g, '-')}.draft`);
  }

  async publishNext(): Promise<'listed' | 'sent before' | 'none'> {
    const file = (await this.#fileInDoubt()) ?? (await this.#draftNext());
    if (!file) return 'none';
    await this.#run.database.flush();
    await ifPresent(rename(this.#draft, file));
    const isUnsent = (await ifPresent(stat(file))) !== undefined;
    if (isUnsent) await this.#link.add(file);
    await this.#run.database.run('DELETE FROM ftn_queue WHERE link = ? AND file = ?', [this.#key, file]);
    // Or a power cut could bring the rows back, and the next draft would be taken for theirs.
    await this.#run.database.flush();
    return isUnsent ? 'listed' : 'sent before';
  }

  async #fileInDoubt(): Promise<string | undefined> {
    const { database, log } = this.#run;
    const sql = 'SELECT file FROM ftn_queue WHERE link = ? AND file IS NOT NULL LIMIT 1';
    const file = (await database.get<{ file: string }>(sql, [this.#key]))?.file;
    if (!file) return undefined;
    log.warn({ link: this.#key, file }, 'Packing a file for a link was interrupted, and is finished now');
    if (dirname(file) === this.#link.folder) return file;
    // The outbound has moved since, so the disk cannot tell. The link knows a second copy by its MSGID.
    await database.run('UPDATE ftn_queue SET file = NULL WHERE link = ?', [this.#key]);
    return undefined;
  }

  /** Netmail is never bundled: many systems unpack nothing from a link that they do not know well. */
  #isBundled({ isNetmail }: Row): boolean {
    return !isNetmail && this.#node.archiveType === 'zip';
  }

  /** The oldest waiting message, and as many of its kind as fill a file. */
  async #nextRows(): Promise<Row[]> {
    const { database, config } = this.#run;
    const select = `SELECT id, sender, is_netmail AS isNetmail, message FROM ftn_queue
                    WHERE link = ? AND file IS NULL`;
    const first = await database.get<Row>(`${select} ORDER BY id LIMIT 1`, [this.#key]);
    if (!first) return [];
    const rows = [first];
    let room = this.#isBundled(first) ? config.bundleTargetByteSize : config.packetTargetByteSize;
    room -= first.message.length;
    while (room > 0) {
      const more = await database.all<Row>(
        `${select} AND id > ? AND sender = ? AND is_netmail = ? ORDER BY id LIMIT ?`,
        [this.#key, rows.at(-1)?.id ?? 0, first.sender, first.isNetmail, ROWS_PER_READ],
      );
      for (const row of more) {
        if (room > 0) rows.push(row);
        room -= row.message.length;
      }
      if (more.length < ROWS_PER_READ) break;
    }
    return rows;
  }

  async #newName(extension: string): Promise<string> {
    const { database, config, clock } = this.#run;
    for (;;) {
      const serial = (await reserveSerials(database, 1, clock.now()))();
      const name = spelledFor(config, this.#link.address, `${serial}.${extension}`);
      if (!(await ifPresent(stat(join(this.#link.folder, name))))) return name;
    }
  }

  async #draftNext(): Promise<string | undefined> {
    const { database, config, clock } = this.#run;
    const rows = await this.#nextRows();
    const [first] = rows;
    if (!first) return undefined;

    const now = clock.now();
    const { packetType: type, packetPassword: password } = this.#node;
    const header = writeHeader(
      { type, from: storedAddress(first.sender), to: this.#link.address, password },
      now,
    );
    const packets: BundledFile[] = [];
    for (const messages of packetsOf(rows, config.packetTargetByteSize)) {
      packets.push({ name: await this.#newName('pkt'), bytes: joinPacket(header, messages) });
    }
    const { name, bytes } =
      packets[0] && !this.#isBundled(first)
        ? packets[0]
        : {
            name: await this.#newName(`${WEEKDAYS[new Date(now).getDay()]}0`),
            bytes: await packBundle(packets, now),
          };

    await writeFile(this.#draft, bytes, { flush: true });
    await syncToDisk(this.#link.folder);
    const file = join(this.#link.folder, name);
    await database.run(`UPDATE ftn_queue SET file = ? WHERE id IN ${EACH}`, [
      file,
      JSON.stringify(rows.map(({ id }) => id)),
    ]);
    return file;
  }
}

async function publishFor(run: Run, key: string, report: ScanReport | TossReport): Promise<void> {
  const address = storedAddress(key);
  const node = nodeFor(run.config, address);
  if (!node) throw new SysopError(NO_NODE);
  const link = await new Outbound(run).tryHold(address);
  if (!link) {
    run.log.info({ link: key }, 'The link is busy, so its mail waits for the next scan');
    report.busyLinks.push(key);
    return;
  }
  try {
    const publisher = new LinkPublisher(run, link, node);
    while (!run.signal?.aborted) {
      const outcome = await publisher.publishNext();
      if (outcome === 'none') break;
      if (outcome === 'listed' && !report.links.includes(key)) report.links.push(key);
    }
  } finally {
    await link.release();
  }
}

/** One link's failure leaves its mail in the queue, and does not hold up the others. */
export async function publishQueue(run: Run, report: ScanReport | TossReport): Promise<void> {
  for (const { link } of await run.database.all<{ link: string }>('SELECT DISTINCT link FROM ftn_queue')) {
    try {
      await publishFor(run, link, report);
    } catch (thrown) {
      const err = toError(thrown);
      run.log.error({ err, link }, 'Packing mail failed; it waits for the next scan');
      report.failures.push(`Cannot pack mail for ${link}: ${reasonOf(err)}`);
    }
  }
}
