// Puts a finished draft in place. The board's own database goes last: until it is there, no import has happened,
// and the next one starts over.
import { rm } from 'node:fs/promises';
import { syncToDisk } from '../../base/runtime/sync-to-disk.ts';
import { copyPrivately, moveIntoPlace, setAside } from '../../base/storage/backup-disk.ts';
import { databasePath, isModDatabase, listDatabases } from '../../base/storage/backup-sources.ts';
import { BOARD_DATABASE_FILE, type StoragePaths } from '../../base/storage/storage.ts';

const incoming = (path: string): string => `${path}.importing`;

/** Gives where the files that were in the way have gone. */
export async function installDraft(draft: StoragePaths, paths: StoragePaths, now: number): Promise<string[]> {
  const modNames = listDatabases(draft).filter(isModDatabase);
  const moves = modNames.map((name) => {
    const to = databasePath(paths, name);
    return { from: incoming(to), to, drafted: databasePath(draft, name) };
  });
  const own = {
    from: databasePath(draft, BOARD_DATABASE_FILE),
    to: databasePath(paths, BOARD_DATABASE_FILE),
  };
  try {
    // All that needs room on a disk comes first. Mods' databases may be on another, so they are copied.
    for (const { drafted, from } of moves) await copyPrivately(drafted, from);
    await syncToDisk(own.from);
    const replaced: string[] = [];
    for (const { from, to } of [...moves, own]) {
      const aside = `${to}.replaced-${now}`;
      if (await setAside(to, aside)) replaced.push(aside);
      await moveIntoPlace(from, to);
    }
    return replaced;
  } finally {
    for (const { from } of moves) await rm(from, { force: true });
  }
}
