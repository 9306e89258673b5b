// Folders for files that are in no area: uploads as they arrive, and downloads that are made on the spot.
import { randomUUID } from 'node:crypto';
import { lstat, mkdir, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { describeSize } from '../text/quantities.ts';
import { FileError } from './file-entry.ts';
import { safeFileName } from './file-text.ts';
import { type Inspection, inspect } from './inspection.ts';
import type { FileServices } from './reader-scope.ts';

export interface StagedFile extends Inspection {
  readonly path: string;
  /** Safe to store. `accept` adds a number if it is taken. */
  readonly name: string;
}

export interface Staging {
  /** Empty at first, and used by nothing else. */
  readonly folder: string;
  /** Hashes a file of the folder and looks into it. Throws `FileError` to refuse it. */
  inspect(path: string, signal?: AbortSignal): Promise<StagedFile>;
  /** Removes the folder with all that was not accepted. It never fails, and may be called twice. */
  discard(): Promise<void>;
}

const REMOVAL = { recursive: true, force: true, maxRetries: 2 } as const;

export class StagingRoom {
  readonly #services: FileServices;
  readonly #root: string | undefined;
  readonly #inUse = new Set<string>();

  /** Without a `root` of its own, it uses the system's temporary folder and never sweeps. */
  constructor(services: FileServices, root: string | undefined) {
    this.#services = services;
    this.#root = root;
  }

  async open(): Promise<Staging> {
    const folder = join(this.#root ?? tmpdir(), `lightbar-${randomUUID()}`);
    this.#inUse.add(folder);
    const discard = async (): Promise<void> => {
      await rm(folder, REMOVAL).catch((err: unknown) =>
        this.#services.log.warn({ err, folder }, 'Removing a staging folder failed'),
      );
      this.#inUse.delete(folder);
    };
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
      this.#inUse.delete(folder);
      throw error;
    });
    return {
      folder,
      discard,
      inspect: (path, signal) => this.#inspect(folder, resolve(folder, path), signal),
    };
  }

  /** Removes the folders that nobody in this process holds. Gives how many. */
  async sweep(): Promise<number> {
    const root = this.#root;
    if (root === undefined) return 0;
    const folders = (await readdir(root).catch(() => [])).map((name) => join(root, name));
    const abandoned = folders.filter((folder) => !this.#inUse.has(folder));
    for (const folder of abandoned) await rm(folder, REMOVAL);
    return abandoned.length;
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
