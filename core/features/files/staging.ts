// Folders for files that are in no area: uploads as they arrive, and downloads that are made on the spot.
import { randomUUID } from 'node:crypto';
import { lstat, mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { hasErrorCode } from '../../base/runtime/errors.ts';
import { describeSize } from '../../base/text/quantities.ts';
import { FileError } from './file-entry.ts';
import { safeFileName } from './file-text.ts';
import { type Inspection, inspect } from './inspection.ts';
import type { FileServices } from './reader-scope.ts';

export interface StagedFile extends Inspection {
  readonly path: string;
  /** Safe to store. `accept` adds a number if it is taken. */
  readonly name: string;
}

/** Whose upload a folder holds, so that it can be added without them. */
export interface UploadClaim {
  readonly userId: number;
  readonly areaTag: string;
  /** Empty when the protocol named the files. */
  readonly fileName: string;
  /** Those in the folder that arrived whole. */
  readonly names: readonly string[];
}

export interface Staging {
  /** Empty at first, and used by nothing else. */
  readonly folder: string;
  /** Hashes a file of the folder and looks into it. Throws `FileError` to refuse it. */
  inspect(path: string, signal?: AbortSignal): Promise<StagedFile>;
  /** From now on, these files are added to their area if the folder is abandoned. It never fails. */
  claim(upload: UploadClaim): Promise<void>;
  /** Removes the folder with all that was not accepted. It never fails, and may be called twice. */
  discard(): Promise<void>;
}

/** If it rejects, the folder is kept for the next sweep. */
type AddClaimed = (staging: Staging, claim: UploadClaim) => Promise<void>;

const REMOVAL = { recursive: true, force: true, maxRetries: 2 } as const;

/** Beside the folder, where no sender can write. */
const CLAIM_SUFFIX = '.json';

async function claimOn(folder: string): Promise<UploadClaim | undefined> {
  try {
    return JSON.parse(await readFile(folder + CLAIM_SUFFIX, 'utf8')) as UploadClaim;
  } catch (error) {
    if (error instanceof SyntaxError || hasErrorCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

export class StagingRoom {
  readonly #services: FileServices;
  readonly #root: string | undefined;
  /** With the claim on each, in case the disk would not take it. */
  readonly #inUse = new Map<string, UploadClaim | undefined>();
  readonly #addClaimed: AddClaimed;

  /** Without a `root` of its own, it uses the system's temporary folder and never sweeps. */
  constructor(services: FileServices, root: string | undefined, addClaimed: AddClaimed) {
    this.#addClaimed = addClaimed;
    this.#services = services;
    this.#root = root;
  }

  async open(): Promise<Staging> {
    const folder = join(this.#root ?? tmpdir(), `lightbar-${randomUUID()}`);
    this.#inUse.set(folder, undefined);
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
      this.#inUse.delete(folder);
      throw error;
    });
    return this.#stagingIn(folder);
  }

  /** Adds what is claimed in a folder that its holder is done with, and removes it. It never fails. */
  async clear(folder: string): Promise<void> {
    const known = this.#inUse.get(folder);
    this.#inUse.set(folder, known);
    const staging = this.#stagingIn(folder);
    try {
      const claim = known ?? (await claimOn(folder));
      if (claim) await this.#addClaimed(staging, claim);
      await staging.discard();
    } catch (err) {
      this.#services.log.warn({ err, folder }, 'An upload is kept, and will be added later');
      this.#inUse.delete(folder);
    }
  }

  /** Clears the folders that nobody in this process holds. Gives how many. */
  async sweep(): Promise<number> {
    const root = this.#root;
    if (root === undefined) return 0;
    const names = await readdir(root).catch(() => []);
    let count = 0;
    for (const folder of new Set(names.map((name) => join(root, name.replace(/\.json(\.new)?$/, ''))))) {
      if (this.#inUse.has(folder)) continue;
      await this.clear(folder);
      count++;
    }
    return count;
  }

  #stagingIn(folder: string): Staging {
    const { log } = this.#services;
    const claimPath = folder + CLAIM_SUFFIX;
    const draftPath = `${claimPath}.new`;
    return {
      folder,
      inspect: (path, signal) => this.#inspect(folder, resolve(folder, path), signal),
      claim: async (upload): Promise<void> => {
        this.#inUse.set(folder, upload);
        await writeFile(draftPath, JSON.stringify(upload))
          .then(() => rename(draftPath, claimPath))
          .catch((err: unknown) => log.warn({ err, folder }, 'Could not note whose upload a folder holds'));
      },
      discard: async (): Promise<void> => {
        for (const path of [claimPath, draftPath, folder])
          await rm(path, REMOVAL).catch((err: unknown) =>
            log.warn({ err, folder }, 'Removing a staging folder failed'),
          );
        this.#inUse.delete(folder);
      },
    };
  }

  async #inspect(folder: string, path: string, signal: AbortSignal | undefined): Promise<StagedFile> {
    const found = dirname(path) === folder ? await lstat(path).catch(() => undefined) : undefined;
    if (!found?.isFile()) throw new FileError('invalid', 'That is not a file of this upload.');
    if (found.size === 0) throw new FileError('invalid', 'The file is empty.');
    const { fileBytes } = this.#services.config().uploadLimits;
    if (found.size > fileBytes)
      throw new FileError('limit', `A file may be ${describeSize(fileBytes)} at most.`);
    return { ...(await inspect(this.#services, path, signal)), path, name: safeFileName(basename(path)) };
  }
}
