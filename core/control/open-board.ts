import { Board } from '../board/board.ts';
import type { BoardSetup } from '../board/setup.ts';
import { SysopError } from '../runtime/errors.ts';
import type { Log } from '../runtime/log.ts';
import { finishRestore, isRestoring } from '../storage/backup-restore.ts';
import { tryLockBoard } from '../storage/board-lock.ts';

/** Opens a board, first finishing a restore that was cut off. Undefined while another process has its lock. */
export async function tryOpenBoard(setup: BoardSetup, log: Log): Promise<Board | undefined> {
  const { paths } = setup.config;
  if (isRestoring(paths)) {
    const lock = await tryLockBoard(paths.db);
    if (!lock) return undefined;
    await finishRestore(paths).finally(() => lock.release());
    log.warn('Finished a restore that had been cut off');
  }
  try {
    return await Board.open({ setup, log });
  } catch (error) {
    if (error instanceof SysopError && error.message.includes('is already running')) return undefined;
    throw error;
  }
}

/** Mods run in this process, and a fault in one of their timers must not end it. */
export function surviveModFaults(board: Board): void {
  const survive = (thrown: unknown): void => board.mods.handleUncaught(thrown);
  process.on('uncaughtException', survive).on('unhandledRejection', survive);
}
