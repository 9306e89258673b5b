// Work on whole database files. It runs in the process of backup-worker.ts, never in the board's.
import { existsSync, rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { errorCode, toError } from '../runtime/errors.ts';
import { copyPrivately, digestOf } from './backup-disk.ts';
import { belongsToEnigma, isModDatabase, SIDE_FILE_ENDINGS } from './backup-sources.ts';
import { boardContents, modContents } from './contents.ts';
import { closeHandle, createPrivately, queriesOn } from './database.ts';
import { type Handle, loadDriver } from './driver.ts';

export interface Copied {
  readonly bytes: number;
  readonly sha256: string;
  /** What is wrong with the database. It was then copied as it lay. */
  readonly damage?: string | undefined;
  readonly isEmpty?: boolean | undefined;
}

type Done = (error: Error | null) => void;

/** The driver's side of sqlite3_backup, which its types leave out. */
interface OnlineBackup {
  readonly completed: boolean;
  readonly pageCount: number;
  step(pages: number, done: Done): void;
  finish(done: Done): void;
}

const BUSY_TIMEOUT_MS = 10_000;
const PAGES_A_STEP = 256;
const ALL_PAGES = -1;
const MAX_PASSES = 3;

const awaited = (begin: (done: Done) => void): Promise<void> =>
  new Promise((resolve, reject) => begin((error) => (error ? reject(error) : resolve())));

const isDamage = (error: unknown): boolean =>
  ['SQLITE_CORRUPT', 'SQLITE_NOTADB'].includes(errorCode(error) ?? '');

const nameDamage = (error: unknown): string => toError(error).message.replace(/^SQLITE_\w+: /, '');

function askPragma(handle: Handle, pragma: string): Promise<string> {
  const path = fileURLToPath(Reflect.get(handle, 'filename'));
  return new Promise((resolve, reject) => {
    handle.all<object>(`PRAGMA ${pragma}`, (error, rows) =>
      error ? reject(Object.assign(error, { path })) : resolve(String(Object.values(rows[0] ?? {})[0])),
    );
  });
}

/** `access` is the query of a file URI (sqlite.org/uri.html, 3.2). No file is ever created. */
async function using<T>(path: string, access: string, work: (handle: Handle) => Promise<T>): Promise<T> {
  const { Database, OPEN_READWRITE, OPEN_URI, OPEN_FULLMUTEX } = loadDriver();
  const handle = await new Promise<Handle>((resolve, reject) => {
    const opened: Handle = new Database(
      `${pathToFileURL(path)}?${access}`,
      OPEN_READWRITE | OPEN_URI | OPEN_FULLMUTEX,
      (error) => (error ? reject(Object.assign(error, { path })) : resolve(opened)),
    );
  });
  handle.configure('busyTimeout', BUSY_TIMEOUT_MS);
  return work(handle).finally(() => closeHandle(handle));
}

/**
 * With a write-ahead log, a reader holds nobody up. Without one it does, so the pages go in short steps. Each
 * write then starts the copy again, and a file that never rests is copied in one step after all.
 */
async function copyPages(source: Handle, to: string): Promise<void> {
  const hasLog = (await askPragma(source, 'journal_mode')) === 'wal';
  createPrivately(to);
  const backup = await new Promise<OnlineBackup>((resolve, reject) => {
    const begun = (source as Handle & { backup(to: string, done: Done): OnlineBackup }).backup(to, (error) =>
      error ? reject(error) : resolve(begun),
    );
  });
  try {
    for (let copied = 0; !backup.completed; copied += PAGES_A_STEP) {
      const inOneStep = hasLog || (copied > 0 && copied > MAX_PASSES * backup.pageCount);
      await awaited((done) => backup.step(inOneStep ? ALL_PAGES : PAGES_A_STEP, done));
      await sleep(1);
    }
  } finally {
    await new Promise((resolve) => backup.finish(resolve));
  }
}

/** Even a read-only connection leaves side files, unless it is told that nothing changes. So that is checked. */
async function copyUntouched(from: string, to: string): Promise<void> {
  const stamp = (): bigint | undefined =>
    SIDE_FILE_ENDINGS.some((ending) => existsSync(from + ending))
      ? undefined
      : statSync(from, { bigint: true }).mtimeNs;
  const before = stamp();
  if (before !== undefined) await using(from, 'mode=ro&immutable=1', (source) => copyPages(source, to));
  if (before === undefined || before !== stamp())
    await using(from, 'mode=ro', (source) => copyPages(source, to));
}

async function findDamage(path: string): Promise<string | undefined> {
  try {
    const verdict = await using(path, 'mode=ro&immutable=1', (handle) => askPragma(handle, 'quick_check(1)'));
    return verdict === 'ok' ? undefined : verdict.split('\n').at(-1);
  } catch (error) {
    if (isDamage(error)) return nameDamage(error);
    // A table that needs a mod's own collation or extension cannot be judged here.
    if (errorCode(error) === 'SQLITE_ERROR') return undefined;
    throw error;
  }
}

async function isEmpty(name: string, path: string): Promise<boolean> {
  const contentsOf = isModDatabase(name) ? modContents : boardContents;
  return (
    (await using(path, 'mode=ro&immutable=1', (handle) => contentsOf(queriesOn(handle, path)))) !== 'data'
  );
}

async function describe(name: string, path: string, knownDamage?: string): Promise<Copied> {
  const damage = knownDamage ?? (await findDamage(path));
  return {
    bytes: statSync(path).size,
    sha256: await digestOf(path),
    damage,
    // A table that cannot be read here may hold anything.
    isEmpty: damage ? undefined : await isEmpty(name, path).catch(() => false),
  };
}

async function copy(name: string, from: string, to: string): Promise<Copied> {
  try {
    if (belongsToEnigma(name)) await copyUntouched(from, to);
    else await using(from, 'mode=rw', (source) => copyPages(source, to));
  } catch (error) {
    if (!isDamage(error)) throw error;
    rmSync(to, { force: true });
    for (const ending of ['', ...SIDE_FILE_ENDINGS])
      if (existsSync(from + ending)) await copyPrivately(from + ending, to + ending);
    return describe(name, to, nameDamage(error));
  }
  return describe(name, to);
}

/** 0x10002 looks at every table, and not only those that this connection has used. */
function optimize(path: string): Promise<void> {
  const sql = 'PRAGMA analysis_limit = 1000; PRAGMA optimize = 0x10002; PRAGMA wal_checkpoint(PASSIVE)';
  return using(path, 'mode=rw', (handle) => awaited((done) => handle.exec(sql, done)));
}

export const TASKS = { copy, describe, findDamage, isEmpty, optimize };
export type Tasks = typeof TASKS;
