import type { Clock } from '../../base/runtime/clock.ts';
import type { Database, SqlValue } from '../../base/storage/database.ts';
import { insertRows } from '../../base/storage/rows.ts';
import type { Storage } from '../../base/storage/storage.ts';
import type { BoardConfig } from '../config/board-config.ts';
import { columnsSql, isIn, type RowOf, type Table } from './layout.ts';
import type { Progress } from './progress.ts';
import { Tally } from './report.ts';
import { quoted, type Source } from './source.ts';

/** One kind of data. A table that no part names is reported as left out. */
export interface Part {
  /** It is stored with the board, so it never changes. */
  readonly name: string;
  readonly tables: readonly Table[];
  /** It adds nothing to the report, so a dry run passes over it. */
  readonly isUnreported?: boolean;
  run(move: Move): Promise<void>;
}

export interface MoveOptions {
  readonly config: BoardConfig;
  readonly clock: Clock;
  readonly progress: Progress;
  readonly signal: AbortSignal;
}

export interface Copy<T extends Table> {
  /** As the report calls them. */
  readonly what: string;
  readonly from: T;
  /** Such as `INSERT INTO logins (user_id, at)`. */
  readonly insert: string;
  /** Undefined passes over the row. */
  row(old: RowOf<T>): readonly SqlValue[] | undefined;
}

const ROWS_PER_BATCH = 1000;

/** An import under way: what its parts read from, write to and report to. */
export class Move {
  readonly config: BoardConfig;
  readonly clock: Clock;
  readonly signal: AbortSignal;
  readonly sources: readonly Source[];
  /** The draft. Nobody else has it open, and it is thrown away whole, so parts need no transactions. */
  readonly storage: Storage;
  readonly tally = new Tally();
  /** The name of each account, once users are in. */
  readonly userNames = new Map<number, string>();
  readonly #progress: Progress;

  constructor(
    { config, clock, progress, signal }: MoveOptions,
    sources: readonly Source[],
    storage: Storage,
  ) {
    this.config = config;
    this.clock = clock;
    this.signal = signal;
    this.sources = sources;
    this.storage = storage;
    this.#progress = progress;
  }

  get database(): Database {
    return this.storage.board;
  }

  sourcesOf(table: Table): Source[] {
    return this.sources.filter((source) => isIn(table, source) && source.tables.has(table.name));
  }

  /** Shows progress. This is where an import that has been asked to stop does so. */
  step(what: string, done: number, total: number): void {
    this.signal.throwIfAborted();
    this.#progress.step(what, done, total);
  }

  /** The rows in the order they were written; none if there is no such table. */
  async *batches<T extends Table>(
    what: string,
    table: T,
    source: Source | undefined = this.sourcesOf(table)[0],
  ): AsyncGenerator<RowOf<T>[]> {
    if (!source) return;
    const total = await source.count(table.name);
    // As text, since a rowid may be beyond what a number holds exactly.
    const sql = `SELECT CAST(t.rowid AS TEXT) AS position, ${columnsSql(table, source)} FROM ${quoted(table.name)} t
      WHERE t.rowid > ? ORDER BY t.rowid LIMIT ${ROWS_PER_BATCH}`;
    let after: SqlValue = -Number.MAX_VALUE;
    for (let done = 0; ; ) {
      const rows: (RowOf<T> & { position: string })[] = await source.all(sql, [after]);
      const last = rows.at(-1);
      if (!last) return;
      yield rows;
      after = last.position;
      done += rows.length;
      this.step(what, done, total);
    }
  }

  /** Copies a table row for row, and counts what was stored. */
  async copy<T extends Table>(
    { what, from, insert, row }: Copy<T>,
    database: Database = this.database,
    source?: Source,
  ): Promise<void> {
    const stored = async (): Promise<number> =>
      (await database.get<{ count: number }>('SELECT total_changes() AS count'))?.count ?? 0;
    const before = await stored();
    for await (const batch of this.batches(what, from, source)) {
      await insertRows(
        database,
        insert,
        batch.map(row).filter((values) => values !== undefined),
      );
    }
    this.tally.count(what, (await stored()) - before);
  }

  /** If not, the row is reported as left out. */
  hasAccount(userId: number, what: string): boolean {
    if (this.userNames.has(userId)) return true;
    this.tally.leftOut.add(what, 'the account has been removed', `user ${userId}`);
    return false;
  }

  /** 0 for an account that has been removed, so that whoever gets its id next inherits nothing. */
  authorId(userId: number): number {
    return this.userNames.has(userId) ? userId : 0;
  }

  timeOf(text: string, what: string): number {
    const time = Date.parse(text);
    if (!Number.isNaN(time)) return time;
    this.tally.changed.add(what, 'the date cannot be read, so it is that of the import');
    return this.clock.now();
  }
}
