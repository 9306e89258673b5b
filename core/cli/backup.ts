import { basename } from 'node:path';
import { loadBoardConfig } from '../config/load-board-config.ts';
import { askBoard } from '../control/ask-board.ts';
import { claimBoard, requireOwner } from '../control/claim.ts';
import { systemClock } from '../runtime/clock.ts';
import { SysopError } from '../runtime/errors.ts';
import { type Backup, damageIn, listBackups } from '../storage/backup-catalog.ts';
import { restoreBackup } from '../storage/backup-restore.ts';
import { tryLockBoard } from '../storage/board-lock.ts';
import { counted } from '../text/plural.ts';
import { describeSize } from '../text/quantities.ts';
import type { BoardOption } from './options.ts';
import { printLines } from './terminal-text.ts';

function contentsOf({ databases }: Backup): string {
  const bytes = databases.reduce((sum, database) => sum + database.bytes, 0);
  return `${counted(databases.length, 'database')}, ${describeSize(bytes)}`;
}

export async function backup({ board, list }: BoardOption & { readonly list?: boolean }): Promise<void> {
  if (!list) {
    const made = await askBoard(board, { type: 'backUp' });
    return printLines([`Made the backup ${made.name} (${contentsOf(made)}) in ${made.folder}`]);
  }
  const { backups } = loadBoardConfig(board).value.paths;
  const lines = listBackups(backups).map((each) => ({
    text: [each.name, contentsOf(each), ...damageIn(each)].join('  '),
    isFailure: damageIn(each).length > 0,
  }));
  printLines(lines.length > 0 ? lines : [`There are no backups in ${backups}.`]);
}

export async function restore(name: string | undefined, { board }: BoardOption): Promise<void> {
  const { paths } = loadBoardConfig(board).value;
  requireOwner(paths);
  const claim = await claimBoard(paths, () => tryLockBoard(paths.db));
  if ('running' in claim) {
    claim.running.close();
    throw new SysopError(`The board in ${board} is running. Stop it first, with "lightbar stop".`);
  }
  // The shell completes a name as a path.
  const restoring = restoreBackup(paths, name && basename(name), systemClock.now());
  const { backup, replaced } = await restoring.finally(() => claim.held.release());
  printLines([
    `Restored the backup ${backup.name} (${contentsOf(backup)}).`,
    ...damageIn(backup).map((text) => ({ text: `Its ${text} That one was not restored.`, isFailure: true })),
    ...(replaced ? [`What it replaced is now the backup ${replaced.name}.`] : []),
  ]);
}
