import type { BoardConfig } from '../config/board-config.ts';
import { ftnSchema } from '../ftn/tosser/schema.ts';
import { MessageBase } from '../messages/message-base.ts';
import { messagesSchema } from '../messages/schema.ts';
import type { Clock } from '../runtime/clock.ts';
import type { Log } from '../runtime/log.ts';
import { schedulerSchema } from '../scheduler/store/sqlite-store.ts';
import { statsSchema } from '../stats/schema.ts';
import { Stats } from '../stats/stats.ts';
import type { Schema } from '../storage/migrations.ts';
import { Storage } from '../storage/storage.ts';
import type { PasswordCost } from '../users/passwords.ts';
import { usersSchema } from '../users/schema.ts';
import { Users } from '../users/users.ts';

/** Every table of `db/lightbar.sqlite3`. */
export const BOARD_SCHEMAS: readonly Schema[] = [
  usersSchema,
  statsSchema,
  schedulerSchema,
  messagesSchema,
  ftnSchema,
];

export interface BoardData {
  readonly storage: Storage;
  readonly users: Users;
  readonly stats: Stats;
  readonly messages: MessageBase;
}

export interface DataOptions {
  /** Asked each time, as the config can be reloaded. */
  readonly config: () => BoardConfig;
  readonly clock: Clock;
  readonly log: Log;
  /** Starts empty, and writes nothing to disk. */
  readonly inMemory?: boolean | undefined;
  readonly passwordCost?: PasswordCost | undefined;
}

/** Opens what a board has stored. A command may do so beside a running board. */
export async function openBoardData({
  config,
  clock,
  log,
  inMemory,
  passwordCost,
}: DataOptions): Promise<BoardData> {
  const storage = await Storage.open(inMemory ? undefined : config().paths, BOARD_SCHEMAS);
  try {
    const database = storage.board;
    const users = new Users({ database, clock, log, passwordCost, settings: () => config().users });
    const stats = await Stats.open({ database, clock, users, log });
    return {
      storage,
      users,
      stats,
      messages: await MessageBase.open({ database, clock, log, stats, config }),
    };
  } catch (error) {
    await storage.close();
    throw error;
  }
}
