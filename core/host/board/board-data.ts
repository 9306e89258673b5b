import type { Clock } from '../../base/runtime/clock.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { isRestoring } from '../../base/storage/backup-restore.ts';
import type { Schema } from '../../base/storage/migrations.ts';
import { Storage } from '../../base/storage/storage.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { Guard } from '../../engine/guard/guard.ts';
import { guardSchema } from '../../engine/guard/schema.ts';
import { statsSchema } from '../../engine/stats/schema.ts';
import { Stats } from '../../engine/stats/stats.ts';
import type { PasswordCost } from '../../engine/users/passwords.ts';
import { usersSchema } from '../../engine/users/schema.ts';
import { Users } from '../../engine/users/users.ts';
import { FEATURES } from '../../features/index.ts';
import { schedulerSchema } from '../../scheduler/store/sqlite-store.ts';
import { importSchema } from './import-schema.ts';
import { openRegister, requireBoardDatabase } from './lost-data.ts';

/** Every table of `db/lightbar.sqlite3`. */
export const BOARD_SCHEMAS: readonly Schema[] = [
  usersSchema,
  statsSchema,
  schedulerSchema,
  importSchema,
  guardSchema,
  ...FEATURES.flatMap(({ migrations = [] }) => migrations),
];

export interface BoardData {
  readonly storage: Storage;
  readonly users: Users;
  readonly guard: Guard;
  readonly stats: Stats;
}

export interface DataOptions {
  /** Asked each time, as the config can be reloaded. */
  readonly config: () => BoardConfig;
  readonly clock: Clock;
  readonly log: Log;
  /** Starts empty, and writes nothing to disk. */
  readonly inMemory?: boolean | undefined;
  readonly passwordCost?: PasswordCost | undefined;
  /** Runs before the databases on disk are opened, to import another engine's. */
  readonly moveIn?: ((config: BoardConfig, clock: Clock, log: Log) => Promise<void>) | undefined;
}

/** Opens what a board has stored. Only the process that holds the board's lock may. */
export async function openBoardData({
  config,
  clock,
  log,
  inMemory,
  passwordCost,
  moveIn,
}: DataOptions): Promise<BoardData> {
  if (!inMemory && isRestoring(config().paths))
    throw new SysopError('A restore is under way, or was cut off. Starting the board finishes it.');
  const register = inMemory ? undefined : await openRegister(config());
  if (register) {
    await requireBoardDatabase(register);
    await moveIn?.(config(), clock, log);
  }
  const storage = await Storage.open(inMemory ? undefined : config().paths, BOARD_SCHEMAS, {
    clock,
    log,
    register,
  });
  try {
    const database = storage.board;
    const users = new Users({ database, clock, log, passwordCost, settings: () => config().users });
    const stats = await Stats.open({ database, clock, users, log });
    return {
      storage,
      users,
      guard: await Guard.open({ database, clock, log, settings: () => config().security }),
      stats,
    };
  } catch (error) {
    await storage.close();
    throw error;
  }
}
