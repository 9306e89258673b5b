import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { type Clock, endsWithin, systemClock } from '../runtime/clock.ts';
import { failureOn } from '../runtime/disk-faults.ts';
import { type Log, silentLog } from '../runtime/log.ts';
import { CallbackDatabases } from './callback-databases.ts';
import { boardContents } from './contents.ts';
import { createPrivately, Database, describeMishap, IN_MEMORY, type Mishap } from './database.ts';
import { migrate, type Schema } from './migrations.ts';
import { GuardedDatabase } from './mod-database.ts';
import type { Register } from './register.ts';

export interface StoragePaths {
  readonly db: string;
  readonly modsDb: string;
}

export const BOARD_DATABASE_FILE = 'lightbar.sqlite3';

// Shaped like a host name, so it holds no slash and no "..".
const PACKAGE_NAME = /^[a-z0-9][\w-]*(\.[a-z0-9][\w-]*)+$/i;
const MAX_PACKAGE_NAME = 200;

/** Where a mod's database lives. Throws on a name that could lead anywhere else. */
export function modDatabasePath(modsDbFolder: string, packageName: string, suffix?: string): string {
  const name = suffix ? `${packageName}.${suffix}` : packageName;
  if (!PACKAGE_NAME.test(packageName) || !PACKAGE_NAME.test(name) || name.length > MAX_PACKAGE_NAME) {
    throw new Error(
      `"${name}" cannot name a database: moduleInfo.packageName must look like "com.example.my-mod" and have at most ${MAX_PACKAGE_NAME} characters`,
    );
  }
  return join(modsDbFolder, `${name}.sqlite3`);
}

export interface StorageOptions {
  readonly clock?: Clock;
  readonly log?: Log;
  /** Without it, a database that is missing is simply made. */
  readonly register?: Register | undefined;
}

export interface LostWhileOpen {
  /** As a backup names it. */
  readonly name: string;
  readonly mishap: Mishap;
  readonly database: Database;
}

/** Time for what mods write as they stop. */
const LAST_WRITES_MS = 2000;

const nameOfMods = (path: string): string => `mods/${basename(path)}`;

async function openMigrated(
  path: string,
  schemas: readonly Schema[],
  { log }: StorageOptions,
): Promise<Database> {
  let database: Database | undefined;
  try {
    database = await Database.open(path);
    const parts = await migrate(database, schemas, { areAll: true });
    if (parts.length > 0) log?.info({ database: path, parts }, 'Brought the database up to date');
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
  readonly callbackDatabases: CallbackDatabases;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #register: Register | undefined;
  #lentFolder: string | undefined;
  readonly #versions = new Map<string, number>();
  readonly #opened: Database[] = [];
  readonly #mods = new Map<string, Promise<Database>>();
  readonly #guarded = new Map<Database, GuardedDatabase>();

  private constructor(board: Database, paths: StoragePaths | undefined, options: StorageOptions) {
    this.board = board;
    this.paths = paths;
    this.#clock = options.clock ?? systemClock;
    this.#log = options.log ?? silentLog;
    this.#register = options.register;
    this.callbackDatabases = new CallbackDatabases(this.#log);
  }

  static async open(
    paths: StoragePaths | undefined,
    schemas: readonly Schema[],
    options: StorageOptions = {},
  ): Promise<Storage> {
    const path = paths ? join(paths.db, BOARD_DATABASE_FILE) : IN_MEMORY;
    const storage = new Storage(await openMigrated(path, schemas, options), paths, options);
    await storage.updateRegister();
    return storage;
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
      this.#refuseIfLost(path, this.#register?.losses().get(nameOfMods(path)));
      opening = Database.open(this.paths ? path : IN_MEMORY);
      this.#mods.set(path, opening);
      opening.then(
        (database) => {
          this.#opened.push(database);
          this.#register?.update();
        },
        () => this.#mods.delete(path),
      );
    }
    const database = await opening;
    const mishap = database.findMishap();
    this.#refuseIfLost(path, mishap && describeMishap(mishap));
    // Looked at each time, because a mod that was saved since may have brought more.
    if (migrations.length > (this.#versions.get(path) ?? 0)) {
      const parts = await migrate(database, [{ name: packageName, migrations }]);
      if (parts.length > 0) this.#log.info({ database: path, parts }, 'Brought the database up to date');
      this.#versions.set(path, migrations.length);
    }
    return database;
  }

  /** The same, with limits on its transactions. */
  async guardedForMod(...request: Parameters<Storage['forMod']>): Promise<GuardedDatabase> {
    const database = await this.forMod(...request);
    const guarded = this.#guarded.get(database) ?? new GuardedDatabase(database, this.#clock, this.#log);
    this.#guarded.set(database, guarded);
    return guarded;
  }

  /** Where a mod may open a database by itself. A board in memory lends it a folder until it closes. */
  pathForMod(packageName: string, suffix?: string): string {
    if (!this.paths) this.#lentFolder ??= mkdtempSync(join(tmpdir(), 'lightbar-'));
    const path = modDatabasePath(this.paths?.modsDb ?? this.#lentFolder ?? '', packageName, suffix);
    const name = nameOfMods(path);
    const loss = this.#register?.sizeOf(name) ? undefined : this.#register?.losses().get(name);
    // It is not refused, as such a mod may remove its own file.
    if (loss) {
      this.#log.warn(
        `The database ${path} ${loss}, so its mod begins a new one. "lightbar restore" brings back a backup.`,
      );
      this.#register?.forget([name]);
    }
    createPrivately(path);
    return path;
  }

  /** Refreshes the query statistics of every open database, and folds its write-ahead log back in. */
  async optimize(): Promise<void> {
    for (const opening of [this.board, ...this.#mods.values()]) {
      await (await opening).exec('PRAGMA optimize; PRAGMA wal_checkpoint(TRUNCATE)');
    }
  }

  /** The open databases whose files are gone. Any that could pass for sound is marked in the register. */
  noteMishaps(): LostWhileOpen[] {
    const lost = [this.board, ...this.#opened].flatMap((database): LostWhileOpen[] => {
      const mishap = database.findMishap();
      const name = database === this.board ? BOARD_DATABASE_FILE : nameOfMods(database.path);
      return mishap ? [{ name, mishap, database }] : [];
    });
    for (const { name, mishap } of lost)
      if (mishap !== 'deleted') this.#register?.update({ databases: { [name]: mishap } });
    return lost;
  }

  /** The path of a database that is still there, but whose write-ahead log has been deleted. */
  findLostLog(): string | undefined {
    return [this.board, ...this.#opened].find((each) => each.hasLostLog && !each.findMishap())?.path;
  }

  /** Records what the board has now, so that its loss will be noticed. */
  async updateRegister(): Promise<void> {
    if (!this.#register) return;
    const contents = await boardContents(this.board).catch(() => undefined);
    this.#register.update({
      hasAccounts: contents === 'data' || (this.#register.read()?.hasAccounts ?? false),
    });
  }

  /** A mod's transaction or statement that does not end soon is rolled back. */
  async close(): Promise<void> {
    const opened = await Promise.allSettled(this.#mods.values());
    const mods = opened.flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
    const lastWrites = [...mods.map((each) => each.inTurn(async () => {})), this.callbackDatabases.settled()];
    await endsWithin(systemClock, LAST_WRITES_MS, Promise.allSettled(lastWrites));
    for (const guarded of this.#guarded.values()) guarded.abandon();
    await Promise.allSettled([...mods.map((each) => each.closeSoon()), this.callbackDatabases.close()]);
    await this.updateRegister();
    await this.board.close();
    if (this.#lentFolder) rmSync(this.#lentFolder, { recursive: true, force: true });
  }

  #refuseIfLost(path: string, loss: string | undefined): void {
    if (loss && this.#register) throw this.#register.refusal(nameOfMods(path), loss);
  }
}
