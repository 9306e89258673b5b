import { Board, BoardInUseError } from '../board/board.ts';
import type { BoardSetup } from '../board/setup.ts';
import type { Log } from '../runtime/log.ts';

/** Undefined while another process has the board's lock. */
export async function tryOpenBoard(setup: BoardSetup, log: Log): Promise<Board | undefined> {
  try {
    return await Board.open({ setup, log });
  } catch (error) {
    if (error instanceof BoardInUseError) return undefined;
    throw error;
  }
}
