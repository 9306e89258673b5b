import { type BoardData, openBoardData } from '../board/board-data.ts';
import type { BoardConfig } from '../config/board-config.ts';
import { systemClock } from '../runtime/clock.ts';
import { type Log, silentLog } from '../runtime/log.ts';

/** Opens what a board has stored for the length of one command, whether or not the board is running. */
export async function withBoardData<T>(
  config: BoardConfig,
  work: (data: BoardData) => Promise<T>,
  log: Log = silentLog,
): Promise<T> {
  const data = await openBoardData({ config: () => config, clock: systemClock, log });
  try {
    return await work(data);
  } finally {
    await data.storage.close();
  }
}
