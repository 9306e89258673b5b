// What is running is written down, so that the next start can end it if this process is killed.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasErrorCode } from '../runtime/errors.ts';
import type { Log } from '../runtime/log.ts';

/** A process id, with what tells that process from a later one of the same id. */
export interface ProcessIdentity {
  readonly pid: number;
  readonly birth: string;
}

/** A program that may be running. */
export interface ProcessRecord {
  /** Random, and in the program's environment. */
  readonly token: string;
  /** For the log, such as `door "Blackout"`. */
  readonly name?: string | undefined;
  readonly owner: ProcessIdentity | undefined;
  readonly leader: ProcessIdentity | undefined;
}

export interface Journal {
  read(): Promise<readonly ProcessRecord[]>;
  /** Null removes the record. A program starts only once its first record is written. */
  write(token: string, record: ProcessRecord | null): Promise<void>;
}

/** For a board in memory, which has no next start. */
export const NO_JOURNAL: Journal = { read: async () => [], write: async () => {} };

const SUFFIX = '.json';

/** A file for each record. If the disk refuses one, the program still runs. */
export function folderJournal(folder: string, log: Log): Journal {
  const warn = (err: unknown): void => log.warn({ err, folder }, 'Could not keep track of a running program');
  const recordIn = (name: string): ProcessRecord[] => {
    try {
      const record = JSON.parse(readFileSync(join(folder, name), 'utf8')) as ProcessRecord;
      if (record.token + SUFFIX === name) return [record];
    } catch {
      // Only a power cut leaves half a record, and no program outlives that.
    }
    rmSync(join(folder, name), { recursive: true, force: true });
    return [];
  };
  return {
    async read(): Promise<ProcessRecord[]> {
      try {
        return readdirSync(folder).flatMap(recordIn);
      } catch (error) {
        if (!hasErrorCode(error, 'ENOENT')) warn(error);
        return [];
      }
    },
    // Synchronous, so that a record and its removal cannot change places.
    async write(token: string, record: ProcessRecord | null): Promise<void> {
      const path = join(folder, token + SUFFIX);
      try {
        if (!record) return rmSync(path, { force: true });
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        writeFileSync(`${path}.new`, JSON.stringify(record));
        renameSync(`${path}.new`, path);
      } catch (error) {
        warn(error);
      }
    },
  };
}
