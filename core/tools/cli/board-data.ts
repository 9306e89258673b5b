import { join } from 'node:path';
import { systemClock } from '../../base/runtime/clock.ts';
import { type Log, silentLog } from '../../base/runtime/log.ts';
import { tryLockBoard } from '../../base/storage/board-lock.ts';
import type { Database } from '../../base/storage/database.ts';
import { OutOfDateError } from '../../base/storage/migrations.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { FileBase } from '../../features/files/file-base.ts';
import { CONTRIBUTIONS } from '../../features/index.ts';
import { MessageBase } from '../../features/messages/message-base.ts';
import { type BoardData, openBoardData } from '../../host/board/board-data.ts';
import { claimBoard } from '../../host/control/claim.ts';
import { importIfDue } from '../import/import-if-due.ts';

export interface CommandData extends BoardData {
  readonly database: Database;
  readonly messages: MessageBase;
  readonly files: FileBase;
}

/** The board's lock is taken only if the database must be made or migrated, and only for that long. */
async function openBeside(config: BoardConfig, log: Log): Promise<BoardData> {
  const open = (mayMigrate: boolean): Promise<BoardData> =>
    openBoardData({ config: () => config, clock: systemClock, log, mayMigrate, moveIn: importIfDue });
  try {
    return await open(false);
  } catch (error) {
    if (!(error instanceof OutOfDateError)) throw error;
  }
  const claim = await claimBoard(config.paths, () => tryLockBoard(config.paths.db));
  if ('held' in claim) return open(true).finally(() => claim.held.release());
  claim.running.close();
  // It may have started meanwhile, and done the work.
  return open(false);
}

/** Opens what a board has stored for the length of one command, whether or not the board is running. */
export async function withBoardData<T>(
  config: BoardConfig,
  work: (data: CommandData) => Promise<T>,
  log: Log = silentLog,
): Promise<T> {
  const data = await openBeside(config, log);
  try {
    const parts = { ...data, database: data.storage.board, clock: systemClock, log, config: () => config };
    const files = new FileBase({ ...parts, stagingFolder: join(config.paths.db, 'staging') });
    return await work({
      ...parts,
      files,
      messages: await MessageBase.open({ ...parts, contributions: CONTRIBUTIONS }),
    });
  } finally {
    await data.storage.close();
  }
}
