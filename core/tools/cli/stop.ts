import { setTimeout as sleep } from 'node:timers/promises';
import { SysopError } from '../../base/runtime/errors.ts';
import { tryLockBoard } from '../../base/storage/board-lock.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import { claimBoard, findHolder, ownerOf } from '../../host/control/claim.ts';
import { type BoardConnection, connectToBoard, findDbFolder } from '../../host/control/connection.ts';
import { HOST_REQUESTS } from '../../host/control/requests.ts';

const MAX_STOP_MS = 30_000;

/** A board that is starting or stopping has its lock and no socket. So has a command, which is left to finish. */
async function awaitVerdict(board: string): Promise<BoardConnection | undefined> {
  const db = await findDbFolder(board);
  if (db === undefined || ownerOf({ board, db }) === undefined || findHolder(db)) return undefined;
  const claim = await claimBoard({ board, db }, () => tryLockBoard(db));
  if ('running' in claim) return claim.running;
  await claim.held.release();
  return undefined;
}

/** A board that is not running is as the sysop wants it, so that is no failure. */
export async function stop({ board }: BoardOption): Promise<void> {
  const connection = (await connectToBoard(board)) ?? (await awaitVerdict(board));
  if (!connection) return console.log(`The board in ${board} is not running.`);
  const overdue = sleep(MAX_STOP_MS, undefined, { ref: false }).then(() => {
    const seconds = MAX_STOP_MS / 1000;
    throw new SysopError(`The board, process ${connection.pid}, has not stopped in ${seconds} seconds.`);
  });
  try {
    await Promise.race([connection.ask(HOST_REQUESTS.stop, {}).then(() => connection.closed), overdue]);
  } finally {
    connection.close();
  }
  console.log('Stopped.');
}
