import type { Log } from '../../base/runtime/log.ts';
import { Board, BoardInUseError } from '../../host/board/board.ts';
import type { BoardSetup } from '../../host/board/setup.ts';
import { importIfDue } from '../import/import-if-due.ts';

/** Undefined while another process has the board's lock. */
export async function tryOpenBoard(setup: BoardSetup, log: Log): Promise<Board | undefined> {
  try {
    return await Board.open({ setup, log, moveIn: importIfDue });
  } catch (error) {
    if (error instanceof BoardInUseError) return undefined;
    throw error;
  }
}
