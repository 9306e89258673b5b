import { basename } from 'node:path';
import { systemClock } from '../../base/runtime/clock.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { type Backup, damageIn, listBackups } from '../../base/storage/backup-catalog.ts';
import { finishRestore, restoreBackup } from '../../base/storage/backup-restore.ts';
import { tryLockBoard } from '../../base/storage/board-lock.ts';
import type { Register } from '../../base/storage/register.ts';
import { counted } from '../../base/text/plural.ts';
import { describeSize } from '../../base/text/quantities.ts';
import type { BoardOption } from '../../engine/commands/options.ts';
import { printLines } from '../../engine/commands/terminal-text.ts';
import { loadBoardConfig } from '../../host/board/load-board-config.ts';
import { logIfPossible } from '../../host/board/log-file.ts';
import { openRegister, startAfresh } from '../../host/board/lost-data.ts';
import { claimBoard, requireOwner } from '../../host/control/claim.ts';
import { HOST_REQUESTS } from '../../host/control/requests.ts';
import { reach } from './board-link.ts';

function contentsOf({ databases }: Backup): string {
  const bytes = databases.reduce((sum, database) => sum + database.bytes, 0);
  return `${counted(databases.length, 'database')}, ${describeSize(bytes)}`;
}

export async function backup({ board, list }: BoardOption & { readonly list?: boolean }): Promise<void> {
  if (!list) {
    const made = await reach({ board }).ask(HOST_REQUESTS.backUp, {});
    return printLines([`Made the backup ${made.name} (${contentsOf(made)}) in ${made.folder}`]);
  }
  const { backups } = loadBoardConfig(board).value.paths;
  const lines = listBackups(backups).map((each) => ({
    text: [each.name, contentsOf(each), ...damageIn(each)].join('  '),
    isFailure: damageIn(each).length > 0,
  }));
  printLines(lines.length > 0 ? lines : [`There are no backups in ${backups}.`]);
}

/** For work that replaces a stopped board's databases. */
async function whileStopped<T>(
  board: string,
  work: (register: Register, log: Log) => Promise<T>,
): Promise<T> {
  const config = loadBoardConfig(board).value;
  const { paths } = config;
  requireOwner(paths);
  const register = await openRegister(config);
  const claim = await claimBoard(paths, () => tryLockBoard(paths.db));
  if ('running' in claim) {
    claim.running.close();
    throw new SysopError(`The board in ${board} is running. Stop it first, with "lightbar stop".`);
  }
  try {
    return await work(register, logIfPossible(config).log);
  } finally {
    await claim.held.release();
  }
}

export async function afresh({ board }: BoardOption): Promise<void> {
  const done = await whileStopped(board, async (register, log) => {
    await finishRestore(register.paths);
    return startAfresh(register, systemClock.now(), log);
  });
  printLines(
    done.length > 0
      ? done
      : ['No database is lost, so nothing was changed. To give one up, first move its file away.'],
  );
}

export async function restore(name: string | undefined, { board }: BoardOption): Promise<void> {
  const { backup, replaced } = await whileStopped(board, ({ paths }, log) =>
    // The shell completes a name as a path.
    restoreBackup(paths, name && basename(name), systemClock.now(), log),
  );
  printLines([
    `Restored the backup ${backup.name} (${contentsOf(backup)}).`,
    ...damageIn(backup).map((text) => ({ text: `Its ${text} That one was not restored.`, isFailure: true })),
    ...(replaced ? [`What it replaced is now the backup ${replaced.name}.`] : []),
  ]);
}
