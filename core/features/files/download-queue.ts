import { EACH } from '../../base/storage/rows.ts';
import { type FileEntry, FileError } from './file-entry.ts';
import type { FileScope } from './reader-scope.ts';
import { orderedIds } from './rows.ts';

export const MAX_QUEUE = 200;

/** The files that a user has marked to download. It lasts from call to call. */
export class DownloadQueue {
  readonly #scope: FileScope;

  constructor(scope: FileScope) {
    this.#scope = scope;
  }

  /** In the order queued. A file that the user may not download just now is hidden, and kept. */
  async list(): Promise<FileEntry[]> {
    return this.#scope.entries(await this.#ids(), 'download');
  }

  async has(id: number): Promise<boolean> {
    return (await this.#ids()).includes(id);
  }

  /** Throws `FileError` to refuse. */
  async add(id: number): Promise<void> {
    const userId = this.#scope.requireUserId();
    await this.#scope.require(id, 'download');
    const { changes } = await this.#scope.database.run(
      `INSERT OR IGNORE INTO file_queue (user_id, file_id)
       SELECT ?1, id FROM files WHERE id = ?2 AND (SELECT count(*) FROM file_queue WHERE user_id = ?1) < ?3`,
      [userId, id, MAX_QUEUE],
    );
    if (changes === 0 && !(await this.has(id)))
      throw new FileError('limit', `Your queue is full: it holds ${MAX_QUEUE} files.`);
  }

  /** Gives whether the file is now queued. */
  async toggle(id: number): Promise<boolean> {
    const wasQueued = await this.has(id);
    await (wasQueued ? this.remove([id]) : this.add(id));
    return !wasQueued;
  }

  async remove(ids: readonly number[]): Promise<void> {
    await this.#scope.database.run(`DELETE FROM file_queue WHERE user_id = ? AND file_id IN ${EACH}`, [
      this.#scope.reader.user.userId,
      JSON.stringify(ids),
    ]);
  }

  async clear(): Promise<void> {
    await this.remove(await this.#ids());
  }

  #ids(): Promise<number[]> {
    return orderedIds(
      this.#scope.database,
      'SELECT file_id AS id FROM file_queue WHERE user_id = ? ORDER BY rowid',
      [this.#scope.reader.user.userId],
    );
  }
}
