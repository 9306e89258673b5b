// Which databases a board has had, so that one that is lost is not mistaken for one that is yet to be made.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { SysopError } from '../runtime/errors.ts';
import { type BackupPaths, lastBackupOf } from './backup-catalog.ts';
import {
  belongsToEnigma,
  databasePath,
  isDatabaseName,
  isModDatabase,
  listDatabases,
} from './backup-sources.ts';
import { describeMishap } from './database.ts';
import { BOARD_DATABASE_FILE } from './storage.ts';

const entriesSchema = z.object({
  /** One that was emptied or replaced while open may look sound, yet be mixed with the other's write-ahead log. */
  databases: z.record(z.string().refine(isDatabaseName), z.enum(['kept', 'emptied', 'replaced'])),
  /** Left out until it is known. */
  hasAccounts: z.boolean().optional(),
});

export type Entries = z.output<typeof entriesSchema>;

export const NO_ACCOUNTS = 'has no accounts, though this board has had some';

/** Mods keep other files beside their databases, and ENiGMA½'s are not the board's. */
export const isRegistered = (name: string): boolean =>
  isModDatabase(name) ? name.endsWith('.sqlite3') && !belongsToEnigma(name) : name === BOARD_DATABASE_FILE;

export class Register {
  readonly paths: BackupPaths;
  readonly #file: string;

  constructor(paths: BackupPaths) {
    this.paths = paths;
    this.#file = join(paths.db, 'lightbar-databases.json');
  }

  /** Undefined if there is no register, or none that can be understood. */
  read(): Entries | undefined {
    try {
      return entriesSchema.parse(JSON.parse(readFileSync(this.#file, 'utf8')));
    } catch {
      return undefined;
    }
  }

  write(entries: Entries): void {
    const draft = `${this.#file}.${process.pid}`;
    mkdirSync(this.paths.db, { recursive: true, mode: 0o700 });
    try {
      writeFileSync(draft, `${JSON.stringify(entries, undefined, 2)}\n`, { flush: true, mode: 0o600 });
      renameSync(draft, this.#file);
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
  }

  /** Undefined if it is missing. */
  sizeOf(name: string): number | undefined {
    return statSync(databasePath(this.paths, name), { throwIfNoEntry: false })?.size;
  }

  /** Adds the databases that are on the disk now. A disk that is full is no reason to fail: the next call adds them. */
  update({ databases = {}, hasAccounts }: Partial<Entries> = {}): void {
    try {
      this.#change((entries) => {
        for (const name of listDatabases(this.paths))
          if (isRegistered(name) && this.sizeOf(name)) entries.databases[name] ??= 'kept';
        Object.assign(entries.databases, databases);
        if (hasAccounts !== undefined) entries.hasAccounts = hasAccounts;
      });
    } catch {}
  }

  /** For databases that were given up, or put in place, on purpose. They are judged afresh. */
  forget(names: readonly string[]): void {
    this.#change((entries) => {
      for (const name of names) delete entries.databases[name];
      if (names.includes(BOARD_DATABASE_FILE)) entries.hasAccounts = false;
    });
    this.update();
  }

  /** What has become of each database that is lost, in words that follow its name. */
  losses(): Map<string, string> {
    const losses = new Map<string, string>();
    for (const [name, state] of Object.entries(this.read()?.databases ?? {})) {
      const size = this.sizeOf(name);
      if (!size) losses.set(name, size === 0 ? 'is empty' : 'is missing');
      else if (state !== 'kept') losses.set(name, describeMishap(state));
    }
    return losses;
  }

  /** The cause, and both ways on. */
  refusal(name: string, loss: string): SysopError {
    const copy = lastBackupOf(this.paths.backups, name);
    const restore = !copy
      ? `${this.paths.backups} has no backup of it for "lightbar restore". Put the file back if you have it.`
      : isModDatabase(name)
        ? `"lightbar restore ${copy.name}" brings it back, with all the others as they were then.`
        : '"lightbar restore" brings back the latest backup.';
    return new SysopError(
      `The database ${databasePath(this.paths, name)} ${loss}. ${restore} To go on without its data, run "lightbar afresh".`,
    );
  }

  #change(edit: (entries: Entries) => void): void {
    const entries = this.read();
    if (!entries) return;
    const before = JSON.stringify(entries);
    edit(entries);
    if (JSON.stringify(entries) !== before) this.write(entries);
  }
}
