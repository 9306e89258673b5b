import { createRequire } from 'node:module';
import type { MomentInput } from 'moment';
import type { Callback } from '../../base/runtime/callbacks.ts';
import { moment } from '../../base/runtime/moment.ts';
import type { TransactionalHandle } from '../../base/storage/callback-databases.ts';
import { type Handle, loadDriver } from '../../base/storage/driver.ts';
import type { ModuleInfo } from '../../engine/session/board-access.ts';
import type { Adapter } from './adapter.ts';
import { TIMESTAMP_FORMAT } from './adapter.ts';

interface SyncHandle {
  pragma(text: string): unknown;
}

export const NO_SYNC_DRIVER =
  'The synchronous database style of ENiGMA½ 0.5 is for mods that bring better-sqlite3 themselves: ' +
  'run "npm install better-sqlite3@12" in the mod\'s folder, or use callbacks. See docs/modding/enigma-mods.md.';

const SHARED_DATABASES = ['system', 'user', 'message', 'file'];

/** The path of the `better-sqlite3` that this file would get. */
export function findOwnSyncDriver(fromFile: string): string | undefined {
  try {
    return createRequire(fromFile).resolve('better-sqlite3');
  } catch {
    return undefined;
  }
}

function refuseSyncStyle(): never {
  throw new Error(NO_SYNC_DRIVER);
}

/** Without this, a mod in the synchronous style would take a statement object for its row. */
function explainSyncCalls(handle: TransactionalHandle): TransactionalHandle {
  const prepare = handle.prepare.bind(handle) as unknown as (
    ...args: unknown[]
  ) => Record<string, (...args: unknown[]) => unknown>;
  const checkedPrepare = (...args: unknown[]): object => {
    const statement = prepare(...args);
    for (const name of ['get', 'all']) {
      const read = statement[name]?.bind(statement);
      statement[name] = (...values): unknown =>
        typeof values.at(-1) === 'function' ? read?.(...values) : refuseSyncStyle();
    }
    return statement;
  };
  return Object.assign(handle, {
    prepare: checkedPrepare,
    transaction: refuseSyncStyle,
    pragma: refuseSyncStyle,
  });
}

export const databaseAdapter: Adapter = ({ services: { storage, clock }, fromFile }) => {
  const syncDriver = findOwnSyncDriver(fromFile);
  const getModDatabasePath = (info: ModuleInfo, suffix?: string): string =>
    storage.pathForMod(info?.packageName ?? '', suffix);
  const getTransactionDatabase = (handle: Handle): TransactionalHandle =>
    storage.callbackDatabases.withTransactions(handle, clock);

  function openDatabase(path: string): SyncHandle {
    const Driver = createRequire(fromFile)(syncDriver ?? refuseSyncStyle()) as new (
      path: string,
    ) => SyncHandle;
    const handle = new Driver(path);
    handle.pragma('journal_mode = WAL');
    handle.pragma('foreign_keys = ON');
    return handle;
  }

  /** In the style of whichever driver the mod has. */
  function openEitherStyle(path: string, opened?: (error: Error | null) => void): object {
    if (!syncDriver)
      return explainSyncCalls(getTransactionDatabase(new (loadDriver().Database)(path, opened)));
    const handle = openDatabase(path);
    if (opened) process.nextTick(opened, null);
    return handle;
  }

  function loadDatabaseForMod(info: ModuleInfo, cb: Callback<object>): void {
    try {
      const handle = openEitherStyle(getModDatabasePath(info), (error) => cb(error, handle));
    } catch (error) {
      cb(error as Error);
    }
  }

  // The board's own tables are not ENiGMA½'s, so these hold only the tables that mods make in them.
  const dbs = {};
  for (const name of SHARED_DATABASES) {
    let handle: object | undefined;
    const get = (): object => {
      handle ??= openEitherStyle(storage.pathForMod('lightbar.shared', name));
      return handle;
    };
    Object.defineProperty(dbs, name, { enumerable: true, get });
  }

  function getISOTimestampString(time?: MomentInput): string {
    const given = moment(typeof time === 'string' ? time.replaceAll('/', '-') : (time ?? clock.now()));
    return (given.isValid() ? given : moment(clock.now())).format(TIMESTAMP_FORMAT);
  }

  return {
    dbs,
    getISOTimestampString,
    getModDatabasePath,
    // ENiGMA½'s documentation has this spelling too.
    getModDatabsePath: getModDatabasePath,
    getTransactionDatabase,
    loadDatabaseForMod,
    openDatabase,
  };
};
