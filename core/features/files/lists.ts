import { EACH, selectNumber } from '../../base/storage/rows.ts';
import type { FileEntry } from './file-entry.ts';
import { type FileQuery, type Ordering, orderingOf, orderSql, type Selection, selectionOf } from './query.ts';
import type { FileScope } from './reader-scope.ts';
import { orderedIds } from './rows.ts';

/** Files in order, read a page at a time. One that arrives later does not join. One that is removed leaves. */
export interface FileList {
  /** As of the last `slice`. */
  readonly length: number;
  /** Older matches were left out, to keep to `MAX_MATCHES`. */
  readonly isCut: boolean;
  /** At most `count` files, from the position `start`; the first is at 0. Without a count, up to 1,000. */
  slice(start?: number, count?: number): Promise<FileEntry[]>;
}

export const MAX_PAGE = 1000;
/** The most matches of a search, and the most ids that a list holds. */
export const MAX_MATCHES = 2000;

const whole = (value: number, max: number): number => Math.min(Math.max(Math.trunc(value) || 0, 0), max);

export class ShortList implements FileList {
  readonly isCut: boolean;
  readonly #scope: FileScope;
  #ids: readonly number[];

  constructor(scope: FileScope, ids: readonly number[], isCut: boolean = false) {
    this.#scope = scope;
    this.#ids = ids;
    this.isCut = isCut;
  }

  get length(): number {
    return this.#ids.length;
  }

  async slice(start: number = 0, count: number = MAX_PAGE): Promise<FileEntry[]> {
    const first = whole(start, this.length);
    for (;;) {
      const ids = this.#ids.slice(first, first + whole(count, MAX_PAGE));
      const entries = await this.#scope.entries(ids);
      if (entries.length === ids.length) return entries;
      const gone = new Set(ids);
      for (const { id } of entries) gone.delete(id);
      this.#ids = this.#ids.filter((id) => !gone.has(id));
    }
  }
}

/** Holds its query and no ids. Each page is a walk along one index, from the nearer end. */
class LongList implements FileList {
  readonly isCut = false;
  length = 0;
  readonly #scope: FileScope;
  readonly #query: FileQuery;
  readonly #lastId: number;
  /** What `length` was counted from. */
  #counted = '';

  constructor(scope: FileScope, query: FileQuery, lastId: number) {
    this.#scope = scope;
    this.#query = { ...query };
    this.#lastId = lastId;
  }

  /** Counts again only if an area has changed, or the reader's rights have. */
  async refresh(): Promise<Selection> {
    const { where, params, totals, ...rest } = await select(this.#scope, this.#query);
    const selection = { ...rest, where: `${where} AND f.id <= ?`, params: [...params, this.#lastId] };
    if (totals !== this.#counted) {
      const index = this.#query.newerThanTimestamp ? 'uploaded_at' : 'area';
      const sql = `SELECT count(*) FROM files f INDEXED BY files_by_${index} WHERE ${selection.where}`;
      this.length = await selectNumber(this.#scope.database, sql, selection.params);
      this.#counted = totals;
    }
    return selection;
  }

  async slice(start: number = 0, count: number = MAX_PAGE): Promise<FileEntry[]> {
    const { where, params } = await this.refresh();
    const first = whole(start, this.length);
    const size = whole(count, Math.min(MAX_PAGE, this.length - first));
    const after = this.length - first - size;
    const isFromEnd = after < first;
    const ordering = orderingOf(this.#query);
    const index = ordering.column === 'id' ? 'NOT INDEXED' : `INDEXED BY files_by_${ordering.column}`;
    const order = orderSql({ ...ordering, isAscending: ordering.isAscending !== isFromEnd });
    const ids = await orderedIds(
      this.#scope.database,
      `SELECT f.id FROM files f ${index} WHERE ${where} ${order} LIMIT ? OFFSET ?`,
      [...params, size, isFromEnd ? after : first],
    );
    return this.#scope.entries(isFromEnd ? ids.reverse() : ids);
  }
}

/** The query, kept to the reader's areas. `totals` changes when what those areas hold does. */
async function select(scope: FileScope, query: FileQuery): Promise<Selection & { totals: string }> {
  const rows = await scope.database.all<{ tag: string }>(
    `SELECT area_tag AS tag, file_count, (SELECT max(id) FROM files f WHERE f.area_tag = t.area_tag) AS last_id
     FROM file_totals t WHERE file_count > 0`,
  );
  const asked = query.areaTag ? new Set([query.areaTag].flat().map(String)) : undefined;
  const chosen = rows.filter(({ tag }) => (asked?.has(tag) ?? true) && scope.area(tag));
  const tags = chosen.map(({ tag }) => tag);
  return { ...selectionOf(query, tags, chosen.length === rows.length), totals: JSON.stringify(chosen) };
}

function sorted(scope: FileScope, ids: readonly number[], ordering: Ordering): Promise<number[]> {
  const sql = `SELECT f.id FROM files f NOT INDEXED WHERE f.id IN ${EACH} ${orderSql(ordering)}`;
  return orderedIds(scope.database, sql, [JSON.stringify(ids)]);
}

export async function openList(scope: FileScope, query: FileQuery): Promise<FileList> {
  const { from, where, params, isSearch, newestFirst } = await select(scope, query);
  if (!isSearch) {
    const list = new LongList(
      scope,
      query,
      await selectNumber(scope.database, 'SELECT max(id) FROM files', []),
    );
    await list.refresh();
    if (list.length > MAX_MATCHES) return list;
  }
  const sql = `SELECT f.id FROM ${from} WHERE ${where} ${newestFirst} LIMIT ${MAX_MATCHES + 1}`;
  const ids = await orderedIds(scope.database, sql, params);
  const kept = await sorted(scope, ids.slice(0, MAX_MATCHES), orderingOf(query));
  return new ShortList(scope, kept, ids.length > MAX_MATCHES);
}

/** Every match, however many there are. */
export async function matchingIds(scope: FileScope, query: FileQuery): Promise<number[]> {
  const { from, where, params } = await select(scope, query);
  const sql = `SELECT f.id FROM ${from} WHERE ${where} ${orderSql(orderingOf(query))}`;
  return orderedIds(scope.database, sql, params);
}
