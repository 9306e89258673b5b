import { isUtf8 } from 'node:buffer';
import { lstat, readdir, rename, rm, statfs } from 'node:fs/promises';
import { basename, join, resolve, sep } from 'node:path';
import type { Duplex } from 'node:stream';
import iconv from 'iconv-lite';
import type { Programs } from '../../../base/programs/programs.ts';
import { counted } from '../../../base/text/plural.ts';
import { describeSize } from '../../../base/text/quantities.ts';
import { numberedName, safeFileName } from '../file-text.ts';
import type { Offer } from './protocols.ts';
import { runProgram } from './run-program.ts';
import { ZmodemWatch } from './zmodem-watch.ts';

export interface UploadLimits {
  readonly fileBytes: number;
  readonly batchBytes: number;
  readonly files: number;
}

export interface Reception {
  /** Empty, and used by nothing else. */
  readonly folder: string;
  readonly limits: UploadLimits;
  /** For a protocol that carries no name. */
  readonly fileName?: string | undefined;
  /** Is given all the names so far each time that a file is whole, before the sender hears so. */
  readonly onWhole?: ((names: readonly string[]) => Promise<void>) | undefined;
}

export interface Received {
  /** The files that arrived whole and within the limits. The folder holds nothing else. */
  readonly paths: readonly string[];
  /** How many files either side passed over. */
  readonly skipped: number;
  readonly fault: Error | undefined;
}

/** Its message is for the caller. */
export class RefusedUploadError extends Error {
  override readonly name: string = 'RefusedUploadError';
}

export class DiskFullError extends RefusedUploadError {}

/** The folder is measured each time that this much has come, so an upload can overrun a limit only briefly. */
const MEASURE_EVERY_BYTES = 256 * 1024;

/** What lies in the folder, and which of it is known to be whole. */
class Arrivals {
  /** Sizes by name, in the order of arrival. */
  readonly whole = new Map<string, number>();
  readonly #folder: string;
  readonly #reception: Reception;

  constructor(folder: string, reception: Reception) {
    this.#folder = folder;
    this.#reception = reception;
  }

  /** Throws if a limit is passed. With `isComplete`, what has come since the last such call is whole. */
  async measure(isComplete: boolean): Promise<void> {
    const { fileBytes, batchBytes, files } = this.#reception.limits;
    const fresh = (await this.#names()).filter((name) => !(isUtf8(name) && this.whole.has(String(name))));
    if (this.whole.size + fresh.length > files)
      throw new RefusedUploadError(`One upload may hold ${counted(files, 'file')} at most.`);
    const found = await Promise.all(fresh.map((name) => lstat(this.#pathOf(name)).catch(() => {})));
    const sizes = new Map(fresh.flatMap((name, at) => (found[at]?.isFile() ? [[name, found[at].size]] : [])));
    if ([...sizes.values()].some((size) => size > fileBytes))
      throw new RefusedUploadError(`A file may be ${describeSize(fileBytes)} at most.`);
    if ([...this.whole.values(), ...sizes.values()].reduce((sum, size) => sum + size, 0) > batchBytes)
      throw new RefusedUploadError(`One upload may be ${describeSize(batchBytes)} at most.`);
    if (!isComplete) return;
    for (const [name, size] of sizes) this.whole.set(await this.#nameInUtf8(name), size);
    await this.#reception.onWhole?.([...this.whole.keys()]);
  }

  /** Removes all else, and any file that was written to again. */
  async keepWhole(): Promise<string[]> {
    const kept = new Set<string>();
    for (const name of await this.#names()) {
      const path = this.#pathOf(name);
      const found = await lstat(path);
      if (found.isFile() && found.size === this.whole.get(String(name))) kept.add(String(name));
      else await rm(path, { recursive: true, force: true });
    }
    return [...this.whole.keys()].flatMap((name) => (kept.has(name) ? join(this.#folder, name) : []));
  }

  /** As bytes, since they may not be UTF-8. */
  #names(): Promise<Buffer[]> {
    return readdir(this.#folder, 'buffer');
  }

  #pathOf(name: Buffer): Buffer {
    return Buffer.concat([Buffer.from(this.#folder + sep), name]);
  }

  /** ZMODEM does not say what a name is written in. One that is not UTF-8 is taken for a PC's, and the file renamed. */
  async #nameInUtf8(name: Buffer): Promise<string> {
    if (isUtf8(name)) return String(name);
    const wanted = safeFileName(iconv.decode(name, 'cp437'));
    const taken = new Set((await this.#names()).map(String));
    let free = wanted;
    for (let number = 1; taken.has(free); number++) free = numberedName(wanted, number);
    await rename(this.#pathOf(name), join(this.#folder, free));
    return free;
  }
}

/** The program tells the caller's terminal only that it has given up. */
async function explain(fault: Error, folder: string): Promise<Error> {
  if (fault instanceof RefusedUploadError) return fault;
  const disk = await statfs(folder).catch(() => undefined);
  if (disk && disk.bavail * disk.bsize < MEASURE_EVERY_BYTES)
    return new DiskFullError("The board's disk is full. Please tell the sysop.");
  if (!fault.message.includes('Security Violation')) return fault;
  return new RefusedUploadError('A name may not begin with a dot. Rename that file, and send the rest.');
}

export async function receiveFiles(
  programs: Programs,
  line: Duplex,
  offer: Offer,
  reception: Reception,
): Promise<Received> {
  const folder = resolve(reception.folder);
  const arrivals = new Arrivals(folder, reception);
  const watch = new ZmodemWatch();
  let unmeasured = 0;
  let confirming: Promise<void> | undefined;
  let fault = await runProgram(line, offer, {
    programs,
    folder,
    // With `./` in front, a name cannot be taken for an option.
    fields: { uploadDir: folder + sep, fileName: `.${sep}${basename(reception.fileName ?? 'upload')}` },
    fromCaller: (bytes) => {
      watch.hearSender(bytes);
      unmeasured += bytes.length;
      if (unmeasured < MEASURE_EVERY_BYTES) return undefined;
      unmeasured = 0;
      return arrivals.measure(false);
    },
    // The sender starts no other file until it hears this, so what is new in the folder is that one file.
    fromProgram: (bytes) => {
      const isWhole = watch.hearReceiver(bytes);
      if (isWhole === undefined) return undefined;
      confirming = isWhole ? arrivals.measure(true) : arrivals.keepWhole().then(() => {});
      return confirming;
    },
  });
  if (!fault && !watch.hasSeenHeader) confirming = arrivals.measure(true);
  await confirming?.catch((error: Error) => {
    fault ??= error;
  });
  // Before the part of a file that filled the disk is removed.
  fault &&= await explain(fault, folder);
  return {
    paths: await arrivals.keepWhole(),
    skipped: watch.outcomes.filter((isWhole) => !isWhole).length,
    fault,
  };
}
