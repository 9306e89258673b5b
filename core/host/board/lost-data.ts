// A database that is lost stops the board. A new, empty one would hide the loss until the backups were gone too.
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { failureOn, reasonOf } from '../../base/runtime/disk-faults.ts';
import { SysopError } from '../../base/runtime/errors.ts';
import type { Log } from '../../base/runtime/log.ts';
import { makeBackup } from '../../base/storage/backup.ts';
import { lastBackupOf, listBackups } from '../../base/storage/backup-catalog.ts';
import { setAside } from '../../base/storage/backup-disk.ts';
import { OWN_NAME } from '../../base/storage/backup-pruning.ts';
import { findLatestWithAccounts } from '../../base/storage/backup-restore.ts';
import { databasePath, SIDE_FILE_ENDINGS } from '../../base/storage/backup-sources.ts';
import { tryLockBoard } from '../../base/storage/board-lock.ts';
import { boardContents } from '../../base/storage/contents.ts';
import { describeMishap, peekAt } from '../../base/storage/database.ts';
import { isRegistered, NO_ACCOUNTS, Register } from '../../base/storage/register.ts';
import { BOARD_DATABASE_FILE } from '../../base/storage/storage.ts';
import type { BoardConfig } from '../../engine/config/board-config.ts';
import { hasOriginals } from '../../engine/import/originals.ts';
import type { Board } from './board.ts';
import { listLogs } from './log-rotation.ts';

const STARTED_LINE = '],"msg":"Started"}';

/** For a board with no register: one that release 0.1.0 ran, or whose whole `db` folder is gone. */
async function showsPastUse(config: BoardConfig): Promise<boolean> {
  const { paths } = config;
  const own = databasePath(paths, BOARD_DATABASE_FILE);
  if (SIDE_FILE_ENDINGS.some((ending) => existsSync(own + ending))) return true;
  if (listBackups(paths.backups).length > 0) return true;
  if (listLogs(config).some((path) => readFileSync(path).includes(STARTED_LINE))) return true;
  // An import that failed leaves a lock too, and whoever holds one may be making the first database.
  if (hasOriginals(paths) || !existsSync(join(paths.db, 'lightbar.lock'))) return false;
  const lock = await tryLockBoard(paths.db);
  await lock?.release();
  return lock !== undefined;
}

/** Call it before taking the board's lock, which is one of the signs of past use. */
export async function openRegister(config: BoardConfig): Promise<Register> {
  const register = new Register(config.paths);
  if (register.read()) return register;
  const size = register.sizeOf(BOARD_DATABASE_FILE);
  const latest = listBackups(config.paths.backups).find(({ isReplaced }) => !isReplaced);
  const names = (latest?.databases ?? []).flatMap(({ name, bytes }) => (bytes > 0 ? name : []));
  if (size === 0 || (await showsPastUse(config))) names.push(BOARD_DATABASE_FILE);
  try {
    // Another command may have begun a new board meanwhile, and left those very signs.
    if (!register.read())
      register.write({
        databases: Object.fromEntries(names.filter(isRegistered).map((name) => [name, 'kept'])),
      });
  } catch (error) {
    if (!size) throw failureOn(config.paths.db, `Cannot write in ${config.paths.db}`, error);
  }
  return register;
}

/** What has become of the board's own database, if it is lost. It is only read. */
async function findBoardLoss(register: Register): Promise<string | undefined> {
  const loss = register.losses().get(BOARD_DATABASE_FILE);
  const entries = register.read();
  if (loss || !entries?.databases[BOARD_DATABASE_FILE]) return loss;
  const contents = await peekAt(databasePath(register.paths, BOARD_DATABASE_FILE), boardContents);
  if (contents === 'data') return undefined;
  if (contents === 'no tables') return "has none of the board's tables";
  const hasAccounts = entries.hasAccounts ?? (await findLatestWithAccounts(register.paths.backups));
  return hasAccounts ? NO_ACCOUNTS : undefined;
}

export async function requireBoardDatabase(register: Register): Promise<void> {
  const loss = await findBoardLoss(register);
  if (loss) throw register.refusal(BOARD_DATABASE_FILE, loss);
}

/**
 * A database that is deleted while open can still be read through its connection, until that closes. This saves
 * any such as a backup. Gives the reason to stop, if the board's own is among them.
 */
export async function rescueOpenDatabases(board: Board): Promise<SysopError | undefined> {
  const { storage, setup, clock, log } = board;
  const { paths } = setup.config;
  const lost = storage.noteMishaps();
  const readable = new Map(
    lost.filter(({ mishap }) => mishap !== 'emptied').map((each) => [each.name, each.database]),
  );
  // A board whose whole folder was removed is not wanted any more.
  if (readable.size > 0 && existsSync(paths.board)) {
    try {
      const { name } = await makeBackup(paths, { now: clock.now(), log, rescued: readable });
      log.warn(
        { backup: name, databases: [...readable.keys()] },
        'Saved databases that were lost while open',
      );
    } catch (err) {
      log.error({ err }, `Could not save the databases that were lost while open. ${reasonOf(err)}`);
    }
  }
  const own = lost.find(({ name }) => name === BOARD_DATABASE_FILE);
  return own && new Register(paths).refusal(own.name, describeMishap(own.mishap));
}

export function explainLostLog(database: string | undefined): SysopError | undefined {
  if (database === undefined) return undefined;
  return new SysopError(
    `${database}-wal was deleted while the board was running. It holds the latest changes, so the board has ` +
      'saved them and stopped. Start it again, and leave the -wal and -shm files alone.',
  );
}

/** Gives up the databases that are lost, and removes nothing. Needs the board's lock. Gives what it did, in sentences. */
export async function startAfresh(register: Register, now: number, log: Log): Promise<string[]> {
  const { paths } = register;
  const losses = register.losses();
  const ownLoss = await findBoardLoss(register);
  if (ownLoss) losses.set(BOARD_DATABASE_FILE, ownLoss);
  const done: string[] = [];
  for (const [name, loss] of losses) {
    const path = databasePath(paths, name);
    const aside = `${path}.replaced-${now}`;
    done.push(`${path} ${loss}. A new one will be made.`);
    if (await setAside(path, aside)) done.push(`What was there is now ${aside}.`);
  }
  for (const backup of [...losses.keys()].map((name) => lastBackupOf(paths.backups, name))) {
    if (!backup || !OWN_NAME.test(backup.name) || !existsSync(backup.folder)) continue;
    renameSync(backup.folder, `${backup.folder}-kept`);
    done.push(`The backup ${backup.name} is now ${backup.name}-kept, and will not be removed.`);
  }
  register.forget([...losses.keys()]);
  if (done.length > 0)
    log.warn({ databases: [...losses.keys()] }, 'Gave up lost databases, as the sysop asked');
  return done;
}
