// One of ENiGMA½'s databases, open for reading in a way that cannot change it or the folder that it is in.
import { constants, statSync } from 'node:fs';
import { chmod, copyFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hasErrorCode, SysopError, toError } from '../../base/runtime/errors.ts';
import { closeHandle, type SqlValue } from '../../base/storage/database.ts';
import { type Handle, loadDriver } from '../../base/storage/driver.ts';

/** What SQLite may keep committed data in, or the means to undo what was not committed. */
const LOG_ENDINGS = ['-wal', '-journal'];

export const quoted = (identifier: string): string => `"${identifier.replaceAll('"', '""')}"`;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** Differs once a program has written to the database. */
export function stampOf(path: string): string {
  const files = [path, ...LOG_ENDINGS.map((ending) => path + ending)].filter(sizeOf);
  return files.map((file) => `${sizeOf(file)} ${statSync(file, { throwIfNoEntry: false })?.mtimeMs}`).join();
}

/**
 * Even a read-only connection makes side files, unless the file is declared immutable (sqlite.org/uri.html, 3.3).
 * That ignores a log, so a database which has one is read from a copy.
 */
async function uriFor(path: string, scratch: string): Promise<string> {
  const logs = LOG_ENDINGS.filter((ending) => sizeOf(path + ending) > 0);
  if (logs.length === 0) return `${pathToFileURL(path)}?mode=ro&immutable=1`;
  const copy = join(scratch, `copy-of-${basename(path)}`);
  for (const ending of ['', ...logs]) {
    await copyFile(path + ending, copy + ending, constants.COPYFILE_FICLONE);
    await chmod(copy + ending, 0o600);
  }
  return `${pathToFileURL(copy)}?mode=rw`;
}

export function damaged(path: string, cause: string): SysopError {
  return new SysopError(
    `${path} is damaged: ${cause}. Put a sound copy in its place, or mend it with sqlite3's .recover.`,
  );
}

function unreadable(path: string, error: unknown): SysopError {
  const cause = toError(error).message.replace(/^SQLITE_\w+: /, '');
  if (hasErrorCode(error, 'SQLITE_CORRUPT', 'SQLITE_NOTADB')) return damaged(path, cause);
  return new SysopError(`Cannot read ${path}: ${cause}.`, { cause: error });
}

export class Source {
  /** Such as `user.sqlite3`. */
  readonly name: string;
  readonly path: string;
  readonly #handle: Handle;
  readonly #tables = new Map<string, readonly string[]>();

  private constructor(name: string, path: string, handle: Handle) {
    this.name = name;
    this.path = path;
    this.#handle = handle;
  }

  /** Throws if it is damaged. `scratch` is a folder of ours. */
  static async open(name: string, path: string, scratch: string): Promise<Source> {
    const { Database, OPEN_READWRITE, OPEN_URI, OPEN_FULLMUTEX } = loadDriver();
    const uri = await uriFor(path, scratch);
    const handle = await new Promise<Handle>((resolve, reject) => {
      const opened: Handle = new Database(uri, OPEN_READWRITE | OPEN_URI | OPEN_FULLMUTEX, (error) =>
        error ? reject(unreadable(path, error)) : resolve(opened),
      );
    });
    const source = new Source(name, path, handle);
    try {
      await source.#survey();
      return source;
    } catch (error) {
      await source.close();
      throw error;
    }
  }

  /** The columns of each table. Search indexes are not among them. */
  get tables(): ReadonlyMap<string, readonly string[]> {
    return this.#tables;
  }

  all<Row>(sql: string, params: readonly SqlValue[] = []): Promise<Row[]> {
    return new Promise((resolve, reject) => {
      this.#handle.all<Row>(sql, params, (error, rows) =>
        error ? reject(unreadable(this.path, error)) : resolve(rows),
      );
    });
  }

  /** 0 for a table that it lacks. */
  async count(table: string): Promise<number> {
    if (!this.#tables.has(table)) return 0;
    const [row] = await this.all<{ count: number }>(`SELECT count(*) AS count FROM ${quoted(table)}`);
    return row?.count ?? 0;
  }

  close(): Promise<void> {
    return closeHandle(this.#handle);
  }

  // Table by table, because a search index that is out of step with its table does no harm here.
  async #survey(): Promise<void> {
    const tables = await this.all<{ name: string }>(
      "SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name",
    );
    for (const { name } of tables) {
      const [found] = await this.all<{ quick_check: string }>(`PRAGMA quick_check(${quoted(name)})`);
      const fault = found?.quick_check.split('\n').find((line) => !line.startsWith('***'));
      if (fault !== 'ok') throw damaged(this.path, `in the table ${name}, ${fault}`);
      const columns = await this.all<{ name: string }>('SELECT name FROM pragma_table_info(?)', [name]);
      this.#tables.set(
        name,
        columns.map((column) => column.name),
      );
    }
  }
}
