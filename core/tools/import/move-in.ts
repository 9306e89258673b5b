// The ways in: a real import, which one process at a time may try, and a dry run.

import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { explainDiskFault } from '../../base/runtime/disk-faults.ts';
import { SysopError, toError } from '../../base/runtime/errors.ts';
import { abortOnStopSignals } from '../../base/runtime/stop-signals.ts';
import { listDatabases } from '../../base/storage/backup-sources.ts';
import { type BoardLock, tryLockBoard } from '../../base/storage/board-lock.ts';
import { Register } from '../../base/storage/register.ts';
import { BOARD_DATABASE_FILE } from '../../base/storage/storage.ts';
import { printable } from '../../base/text/width.ts';
import type { Progress } from '../../engine/import/progress.ts';
import type { ImportReport } from '../../engine/import/report.ts';
import type { DraftOptions } from './draft.ts';
import { installDraft } from './install.ts';
import { findOwnData, type OwnData } from './own-data.ts';

export type ImportOptions = Omit<DraftOptions, 'isDryRun' | 'signal'>;

export type Outcome = OwnData | { readonly status: 'imported'; readonly report: ImportReport };

const WORK_FOLDER = 'lightbar-import';
const LOOK_EVERY_MS = 100;

// Most boards that come this way have moved in already, and need not load the parts.
const loadDrafting = (): Promise<typeof import('./draft.ts')> => import('./draft.ts');

function failure(error: unknown, folder: string): SysopError {
  const { message } = toError(error);
  const known = error instanceof SysopError ? message : `The work in ${folder} failed: ${message}`;
  const cause = explainDiskFault(error, folder) ?? known;
  return new SysopError(`Nothing was imported. ${cause.split('\n').map(printable).join('\n')}`, {
    cause: error,
  });
}

/** Listens for itself, because `lightbar start` would put off a Ctrl-C until the board was up. */
async function stoppable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const stopping = new AbortController();
  const stopListening = abortOnStopSignals(stopping, new SysopError('The import was stopped.'));
  try {
    return await work(stopping.signal);
  } finally {
    stopListening();
  }
}

async function inScratch<T>(folder: string, progress: Progress, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw failure(error, folder);
  } finally {
    progress.say('');
    await rm(folder, { recursive: true, force: true });
  }
}

async function takeTurn(folder: string, progress: Progress, signal: AbortSignal): Promise<BoardLock> {
  for (let attempt = 0; ; attempt++) {
    const lock = await tryLockBoard(folder);
    if (lock) return lock;
    signal.throwIfAborted();
    if (attempt === 1) progress.say("Waiting for another process, which is importing ENiGMA½'s databases.");
    await sleep(LOOK_EVERY_MS);
  }
}

function importInto(folder: string, options: ImportOptions, signal: AbortSignal): Promise<ImportReport> {
  const { config, clock, progress } = options;
  progress.say(`Importing ENiGMA½'s databases from ${config.paths.db}. They are only read.`);
  return inScratch(folder, progress, async () => {
    const { pathsOfDraft, writeDraft } = await loadDrafting();
    await mkdir(folder, { mode: 0o700 });
    const report = await writeDraft(folder, { ...options, signal, isDryRun: false });
    signal.throwIfAborted();
    const replaced = await installDraft(pathsOfDraft(folder), config.paths, clock.now());
    new Register(config.paths).forget([BOARD_DATABASE_FILE, ...listDatabases(pathsOfDraft(folder))]);
    const notes = replaced.map((path) => `A database that was in the way is now ${path}.`);
    return { ...report, notes: [...report.notes, ...notes] };
  });
}

/** Imports ENiGMA½'s databases, which must be there, unless the board has data of its own. */
export function moveIn(options: ImportOptions): Promise<Outcome> {
  const { db } = options.config.paths;
  return stoppable(async (signal) => {
    const lock = await takeTurn(join(db, WORK_FOLDER), options.progress, signal);
    try {
      const draft = join(db, WORK_FOLDER, 'draft');
      // What a process that was killed has left.
      await rm(draft, { recursive: true, force: true });
      return (
        (await findOwnData(db)) ?? { status: 'imported', report: await importInto(draft, options, signal) }
      );
    } finally {
      await lock.release();
    }
  });
}

/** The same work in the system's temporary folder, so that the report is the true one and the board is not touched. */
export function dryRun(options: ImportOptions): Promise<ImportReport> {
  return stoppable(async (signal) => {
    const { writeDraft } = await loadDrafting();
    const folder = await mkdtemp(join(tmpdir(), 'lightbar-import-'));
    return inScratch(folder, options.progress, () =>
      writeDraft(folder, { ...options, signal, isDryRun: true }),
    );
  });
}
