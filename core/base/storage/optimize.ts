import { SysopError } from '../runtime/errors.ts';
import { inOwnProcess } from './backup-process.ts';
import { belongsToEnigma, databasePath, isModDatabase, listDatabases } from './backup-sources.ts';
import type { StoragePaths } from './storage.ts';

/** Refreshes the query statistics of mods' databases, open or not. One that fails does not stop the others. */
export async function optimizeModDatabases(paths: StoragePaths, signal: AbortSignal): Promise<void> {
  const names = listDatabases(paths).filter((name) => isModDatabase(name) && !belongsToEnigma(name));
  if (names.length === 0) return;
  const faults: string[] = [];
  await inOwnProcess(signal, async (run) => {
    for (const name of names)
      await run('optimize', databasePath(paths, name)).catch((error: Error) => faults.push(error.message));
  });
  signal.throwIfAborted();
  if (faults.length > 0) throw new SysopError(faults.join('\n'));
}
