import { join } from 'node:path';
import type { Clock } from '../../base/runtime/clock.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { isRestoring } from '../../base/storage/backup-restore.ts';
import type { Schema } from '../../base/storage/migrations.ts';
import { Storage } from '../../base/storage/storage.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { Guard } from '../../engine/guard/guard.ts';
import { guardSchema } from '../../engine/guard/schema.ts';
import { hasOriginals } from '../../engine/import/originals.ts';
import { progressOn } from '../../engine/import/progress.ts';
import { formatReport } from '../../engine/import/report.ts';
import { statsSchema } from '../../engine/stats/schema.ts';
import { Stats } from '../../engine/stats/stats.ts';
import type { PasswordCost } from '../../engine/users/passwords.ts';
import { usersSchema } from '../../engine/users/schema.ts';
import { Users } from '../../engine/users/users.ts';
import { FileBase } from '../../features/files/file-base.ts';
import { filesSchema } from '../../features/files/schema.ts';
import { ftnSchema } from '../../features/ftn/tosser/schema.ts';
import { MessageBase } from '../../features/messages/message-base.ts';
import { messagesSchema } from '../../features/messages/schema.ts';
import { schedulerSchema } from '../../scheduler/store/sqlite-store.ts';
import { importSchema } from './import-schema.ts';
import { openRegister, requireBoardDatabase } from './lost-data.ts';

/** Every table of `db/lightbar.sqlite3`. */
export const BOARD_SCHEMAS: readonly Schema[] = [
  usersSchema,
  statsSchema,
  schedulerSchema,
  messagesSchema,
  filesSchema,
  ftnSchema,
  importSchema,
  guardSchema,
];

export interface BoardData {
  readonly storage: Storage;
  readonly users: Users;
  readonly guard: Guard;
  readonly stats: Stats;
  readonly messages: MessageBase;
  readonly files: FileBase;
}

export interface DataOptions {
  /** Asked each time, as the config can be reloaded. */
  readonly config: () => BoardConfig;
  readonly clock: Clock;
  readonly log: Log;
  /** Starts empty, and writes nothing to disk. */
  readonly inMemory?: boolean | undefined;
  readonly passwordCost?: PasswordCost | undefined;
  /** False for a command that does not hold the board's lock. */
  readonly mayMigrate?: boolean | undefined;
}

/** Here and not in `start`, or the first command to open the data would make the board one that has its own. */
async function importIfDue(config: BoardConfig, clock: Clock, log: Log): Promise<void> {
  if (!hasOriginals(config.paths)) return;
  const { moveIn } = await import('../../tools/import/move-in.ts');
  const progress = progressOn(process.stderr);
  const outcome = await moveIn({ config, clock, progress, schemas: BOARD_SCHEMAS });
  if (outcome.status === 'own data') {
    log.warn("ENiGMA½'s databases are not imported, as the board has data of its own");
  } else if (outcome.status === 'imported') {
    progress.say(formatReport(outcome.report, 'Imported:'));
    log.info({ report: outcome.report }, "Imported ENiGMA½'s databases");
  }
}

/** Opens what a board has stored, importing ENiGMA½'s if it has nothing. A command may do so beside a running board. */
export async function openBoardData({
  config,
  clock,
  log,
  inMemory,
  passwordCost,
  mayMigrate,
}: DataOptions): Promise<BoardData> {
  if (!inMemory && isRestoring(config().paths))
    throw new SysopError('A restore is under way, or was cut off. Starting the board finishes it.');
  const register = inMemory ? undefined : await openRegister(config());
  if (register) {
    await requireBoardDatabase(register);
    await importIfDue(config(), clock, log);
  }
  const storage = await Storage.open(inMemory ? undefined : config().paths, BOARD_SCHEMAS, {
    clock,
    log,
    register,
    mayMigrate,
  });
  try {
    const database = storage.board;
    const users = new Users({ database, clock, log, passwordCost, settings: () => config().users });
    const stats = await Stats.open({ database, clock, users, log });
    const stagingFolder = inMemory ? undefined : join(config().paths.db, 'staging');
    return {
      storage,
      users,
      guard: await Guard.open({ database, clock, log, settings: () => config().security }),
      stats,
      messages: await MessageBase.open({ database, clock, log, stats, config }),
      files: new FileBase({ database, clock, log, stats, config, users, stagingFolder }),
    };
  } catch (error) {
    await storage.close();
    throw error;
  }
}
