// Where one session's files go: a partial file outside the inbound, and then, whole, into it.
import { createHash, randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { copyFile, type FileHandle, open, rm, stat, truncate, utimes } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import type { Clock } from '../../../base/runtime/clock.ts';
import { errorCode } from '../../../base/runtime/errors.ts';
import type { Log } from '../../../base/runtime/log.ts';
import type { BinkpConfig } from '../binkp-config.ts';
import { ifPresent, makeFolder, namesIn, publishAs, syncToDisk } from '../outbound/disk.ts';
import { identify, localName, type WireFile } from './file-names.ts';

const PARTIAL = /^binkp-[0-9a-f]{16}-[0-9a-f]{16}\.part$/;
const tag = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** Removes the partial files that nobody has come back for. */
export async function sweepPartials(
  { tempDir, inboundTempMaxAgeMs }: BinkpConfig,
  now: number,
  log: Log,
): Promise<void> {
  for (const name of (await namesIn(tempDir)).filter((each) => PARTIAL.test(each))) {
    const found = await ifPresent(stat(join(tempDir, name)));
    if (!found || now - found.mtimeMs <= inboundTempMaxAgeMs) continue;
    await rm(join(tempDir, name), { force: true });
    log.info(
      { file: join(tempDir, name), bytes: found.size },
      'Removed a partial file that no call has resumed',
    );
  }
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

async function isCopy(source: string, target: string): Promise<boolean> {
  const [ours, theirs] = await Promise.all([stat(source), ifPresent(stat(target))]);
  if (!theirs?.isFile() || theirs.size !== ours.size) return false;
  return (await digestOf(source)) === (await ifPresent(digestOf(target)));
}

/** Never replaces a file. One that is there already, since our M_GOT was lost, is not stored twice. */
async function placeIn(folder: string, source: string, name: string): Promise<string> {
  const { name: stem, ext } = parse(name);
  let target = join(folder, name);
  while (!(await publishAs(source, target)) && !(await isCopy(source, target))) {
    target = join(folder, `${stem}-${randomBytes(4).toString('hex')}${ext}`);
  }
  await syncToDisk(folder);
  return target;
}

export class Inbox {
  readonly #inbound: string;
  readonly #tempDir: string;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #prefix: string;
  readonly #canResume: boolean;

  /** Only a later session with the same `owner` can resume a file. Without one, none can. */
  constructor(
    inbound: string,
    tempDir: string,
    { clock, log }: { clock: Clock; log: Log },
    owner: string | undefined,
  ) {
    this.#inbound = inbound;
    this.#tempDir = tempDir;
    this.#clock = clock;
    this.#log = log;
    this.#canResume = owner !== undefined;
    this.#prefix = `binkp-${tag(owner ?? randomBytes(16).toString('hex'))}-`;
  }

  async hasPartials(): Promise<boolean> {
    return (await namesIn(this.#tempDir)).some((name) => name.startsWith(this.#prefix));
  }

  /** How much of the file we have. */
  async bytesOf(file: WireFile): Promise<number> {
    const size = (await ifPresent(stat(this.#partialOf(file))))?.size ?? 0;
    if (size < file.size) return size;
    // After a crash a whole one may be the very file that is in the inbound, so it must not be written to.
    if (size > 0) await this.startOver(file, 'a crash left it whole');
    else await this.discard(file);
    return 0;
  }

  /** Opens the partial file for appending at `offset`. */
  async open(file: WireFile, offset: number): Promise<FileHandle> {
    await makeFolder(this.#tempDir);
    const path = this.#partialOf(file);
    // By its name, because Windows cannot truncate through a handle that only appends.
    await ifPresent(truncate(path, offset));
    return open(path, 'a');
  }

  /** Keeps a closed partial file for another session. */
  async setAside(file: WireFile): Promise<void> {
    const now = new Date(this.#clock.now());
    await (this.#canResume ? ifPresent(utimes(this.#partialOf(file), now, now)) : this.discard(file));
  }

  /** Drops what has arrived, so that the file comes again from its start. */
  startOver(file: WireFile, reason: string): Promise<void> {
    this.#log.info({ file: localName(file.name), reason }, 'Removed a partial file that cannot be resumed');
    return this.discard(file);
  }

  discard(file: WireFile): Promise<void> {
    return rm(this.#partialOf(file), { force: true });
  }

  /** Moves a whole, synced file into the inbound for good, and gives its path. */
  async deliver(file: WireFile): Promise<string> {
    const partial = this.#partialOf(file);
    const name = localName(file.name);
    await makeFolder(this.#inbound);
    const path = await placeIn(this.#inbound, partial, name).catch((error: unknown) => {
      if (errorCode(error) !== 'EXDEV') throw error;
      return this.#deliverAcrossDisks(partial, name);
    });
    await this.discard(file);
    return path;
  }

  async #deliverAcrossDisks(partial: string, name: string): Promise<string> {
    const landing = join(this.#inbound, '.arriving');
    const copy = join(landing, basename(partial));
    await makeFolder(landing);
    try {
      await rm(copy, { force: true });
      await copyFile(partial, copy);
      await syncToDisk(copy);
      return await placeIn(this.#inbound, copy, name);
    } finally {
      await rm(copy, { force: true });
    }
  }

  #partialOf(file: WireFile): string {
    return join(this.#tempDir, `${this.#prefix}${tag(identify(file))}.part`);
  }
}
