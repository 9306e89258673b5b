import type { Database } from '../../base/storage/database.ts';

const REMEMBERED = 16;

/** Where sysops have lately logged in from. A stranger cannot get onto this list. */
export class SysopSources {
  readonly #database: Database;
  /** The latest last. */
  #sources: readonly string[] = [];

  constructor(database: Database) {
    this.#database = database;
  }

  async load(): Promise<void> {
    const rows = await this.#database.all<{ source: string }>(
      'SELECT source FROM sysop_sources ORDER BY rowid',
    );
    this.#sources = rows.map(({ source }) => source);
  }

  has(source: string): boolean {
    return this.#sources.includes(source);
  }

  async add(source: string): Promise<void> {
    if (this.#sources.at(-1) === source) return;
    const sources = [...this.#sources.filter((other) => other !== source), source].slice(-REMEMBERED);
    this.#sources = sources;
    await this.#database.transaction(async (transaction) => {
      await transaction.run('DELETE FROM sysop_sources');
      await transaction.run('INSERT INTO sysop_sources SELECT value FROM json_each(?)', [
        JSON.stringify(sources),
      ]);
    });
  }
}
