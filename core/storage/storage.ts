import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failureOn } from '../runtime/disk-faults.ts';
import { CallbackDatabases } from './callback-databases.ts';
import { createPrivately, Database, IN_MEMORY } from './database.ts';
import { migrate, type Schema } from './migrations.ts';

export interface StoragePaths {
  readonly db: string;
  readonly modsDb: string;
}

export const BOARD_DATABASE_FILE = 'lightbar.sqlite3';

// Shaped like a host name, so it holds no slash and no "..".
const PACKAGE_NAME = /^[a-z0-9][\w-]*(\.[a-z0-9][\w-]*)+$/i;
const PACKAGE_NAME_MAX = 200;

/** Where a mod's database lives. Throws on a name that could lead anywhere else. */
export function modDatabasePath(modsDbFolder: string, packageName: string, suffix?: string): string {
  const name = suffix ? `${packageName}.${suffix}` : packageName;
  if (!PACKAGE_NAME.test(packageName) || !PACKAGE_NAME.test(name) || name.length > PACKAGE_NAME_MAX) {
    throw new Error(
      `"${name}" cannot name a database: moduleInfo.packageName must look like "com.example.my-mod" and have at most ${PACKAGE_NAME_MAX} characters`,
    );
  }
  return join(modsDbFolder, `${name}.sqlite3`);
}

async function openMigrated(path: string, schemas: readonly Schema[]): Promise<Database> {
  let database: Database | undefined;
  try {
    database = await Database.open(path);
    await migrate(database, schemas, { areAll: true });
    return database;
  } catch (cause) {
    await database?.close();
    throw failureOn(path, `Cannot bring the database ${path} up to date`, cause);
  }
}

/** A board's open databases: its own, and one for each mod that asks. */
export class Storage {
  readonly board: Database;
  /** Undefined when everything is kept in memory. */
  readonly paths: StoragePaths | undefined;
  /** The connections that mods opened by themselves. */
  readonly callbackDatabases = new CallbackDatabases();
  #lentFolder: string | undefined;
  readonly #versions = new Map<string, number>();
  readonly #opened: Database[] = [];
  readonly #mods = new Map<string, Promise<Database>>();

  private constructor(board: Database, paths: StoragePaths | undefined) {
    this.board = board;
    this.paths = paths;
  }

  static async open(paths: StoragePaths | undefined, schemas: readonly Schema[]): Promise<Storage> {
    const path = paths ? join(paths.db, BOARD_DATABASE_FILE) : IN_MEMORY;
    return new Storage(await openMigrated(path, schemas), paths);
  }

  get isIdle(): boolean {
    return (
      this.#opened.length === this.#mods.size && [this.board, ...this.#opened].every(({ isIdle }) => isIdle)
    );
  }

  /** Opens a mod's database once, and shares it between callers. */
  async forMod(packageName: string, migrations: readonly string[] = [], suffix?: string): Promise<Database> {
    const path = modDatabasePath(this.paths?.modsDb ?? '', packageName, suffix);
    let opening = this.#mods.get(path);
    if (!opening) {
      opening = Database.open(this.paths ? path : IN_MEMORY);
      this.#mods.set(path, opening);
      opening.then(
        (database) => this.#opened.push(database),
        () => this.#mods.delete(path),
      );
    }
    const database = await opening;
    // Looked at each time, because a mod that was saved since may have brought more.
    if (migrations.length > (this.#versions.get(path) ?? 0)) {
      await migrate(database, [{ name: packageName, migrations }]);
      this.#versions.set(path, migrations.length);
    }
    return database;
  }

  /** Where a mod may open a database by itself. A board in memory lends it a folder until it closes. */
  pathForMod(packageName: string, suffix?: string): string {
    if (!this.paths) this.#lentFolder ??= mkdtempSync(join(tmpdir(), 'lightbar-'));
    const path = modDatabasePath(this.paths?.modsDb ?? this.#lentFolder ?? '', packageName, suffix);
    createPrivately(path);
    return path;
  }

  /** Refreshes the query statistics of every open database, and folds its write-ahead log back in. */
  async optimize(): Promise<void> {
    for (const opening of [this.board, ...this.#mods.values()]) {
      await (await opening).exec('PRAGMA optimize; PRAGMA wal_checkpoint(TRUNCATE)');
    }
  }

  async close(): Promise<void> {
    const mods = [...this.#mods.values()].map(async (opening) => (await opening).close());
    await Promise.allSettled(mods);
    await this.callbackDatabases.close();
    await this.board.close();
    if (this.#lentFolder) rmSync(this.#lentFolder, { recursive: true, force: true });
  }
}
