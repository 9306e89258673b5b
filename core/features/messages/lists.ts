import { selectIds, selectNumber } from '../../base/storage/rows.ts';
import type { ListedMessage, ReaderScope } from './reader-scope.ts';
import { BLOCK_BITS } from './schema.ts';

/**
 * Messages in a fixed order, read a page at a time. One that arrives later does not join the list. One that
 * is removed leaves it, which `slice` and `step` find out.
 */
export interface MessageList {
  /** As of the last `slice`. */
  readonly length: number;
  /** Older matches were left out, to keep to a limit. */
  readonly isCut: boolean;
  /** At most `count` messages, from the position `start`; the first is at 0. Without a count, up to 1,000. */
  slice(start?: number, count?: number): Promise<ListedMessage[]>;
  /** -1 if the message is not in the list. */
  indexOf(id: number): Promise<number>;
  /** The message after or before this one. */
  step(id: number, direction: 1 | -1): Promise<ListedMessage | undefined>;
}

export const MAX_SLICE = 1000;

function bounded(start: number, count: number): [start: number, count: number] {
  const whole = (value: number, max: number): number => Math.min(Math.max(Math.trunc(value) || 0, 0), max);
  return [whole(start, Number.MAX_SAFE_INTEGER), whole(count, MAX_SLICE)];
}

/** SQL that counts a folder's messages above an id. It reads the block counts, and the ids of one block. */
export function countAboveSql(folder: string, id: string): string {
  return `(
    (SELECT coalesce(sum(b.message_count), 0) FROM message_blocks b
     WHERE b.folder_id = ${folder} AND b.block > ${id} >> ${BLOCK_BITS}) +
    (SELECT count(*) FROM messages c INDEXED BY messages_by_folder
     WHERE c.folder_id = ${folder} AND c.id > ${id} AND c.id <= ${id} | ${2 ** BLOCK_BITS - 1}))`;
}

// In these, ?1 is the folder, and the list holds the ids above ?2 and up to ?3.
const IN_LIST = 'folder_id = ?1 AND id > ?2 AND id <= ?3';
const LENGTH = `SELECT max(0, ${countAboveSql('?1', '?2')} - ${countAboveSql('?1', '?3')})`;
const POSITION = `SELECT 1 + ${countAboveSql('?1', '?2')} - ${countAboveSql('?1', '(?4 - 1)')}
  FROM messages WHERE id = ?4 AND ${IN_LIST}`;
const PAGE = `
  WITH wanted AS MATERIALIZED (SELECT ${countAboveSql('?1', '?2')} - ?4 AS from_end),
  blocks AS (
    SELECT block, sum(message_count) OVER (ORDER BY block DESC) AS from_end FROM message_blocks WHERE folder_id = ?1
  ),
  hit AS MATERIALIZED (
    SELECT block, blocks.from_end - wanted.from_end AS skip FROM wanted, blocks
    WHERE blocks.from_end >= wanted.from_end ORDER BY block DESC LIMIT 1
  )
  SELECT id FROM messages INDEXED BY messages_by_folder
  WHERE folder_id = ?1 AND id >= (SELECT block << ${BLOCK_BITS} FROM hit) AND id <= ?3
  ORDER BY id LIMIT ?5 OFFSET coalesce((SELECT skip FROM hit), 0)`;
const NEXT = 'SELECT min(id) FROM messages WHERE folder_id = ?1 AND id > max(?2, ?4) AND id <= ?3';
const PREVIOUS = 'SELECT max(id) FROM messages WHERE folder_id = ?1 AND id > ?2 AND id <= min(?3, ?4 - 1)';

/** A folder, oldest first, from just after an id. It holds four numbers, however long it is. */
export class FolderList implements MessageList {
  readonly isCut = false;
  length = 0;
  readonly #scope: ReaderScope;
  readonly #range: readonly [folderId: number, afterId: number, lastId: number];

  private constructor(scope: ReaderScope, folderId: number, afterId: number, lastId: number) {
    this.#scope = scope;
    this.#range = [folderId, afterId, lastId];
  }

  /** Empty for an area that the reader may not read. */
  static async open(scope: ReaderScope, areaTag: string, afterId: number): Promise<FolderList> {
    const [folderId = 0] = await scope.folders([areaTag]);
    const lastId = await selectNumber(scope.database, 'SELECT max(id) FROM messages WHERE folder_id = ?', [
      folderId,
    ]);
    const list = new FolderList(scope, folderId, afterId, lastId);
    list.length = await list.#number(LENGTH);
    return list;
  }

  async slice(start: number = 0, count: number = MAX_SLICE): Promise<ListedMessage[]> {
    this.length = await this.#number(LENGTH);
    const ids = await selectIds(this.#scope.database, PAGE, [...this.#range, ...bounded(start, count)]);
    return this.#scope.headers(ids);
  }

  async indexOf(id: number): Promise<number> {
    return (await this.#number(POSITION, id)) - 1;
  }

  async step(id: number, direction: 1 | -1): Promise<ListedMessage | undefined> {
    return (await this.#scope.headers([await this.#number(direction > 0 ? NEXT : PREVIOUS, id)]))[0];
  }

  #number(sql: string, ...more: number[]): Promise<number> {
    return selectNumber(this.#scope.database, sql, [...this.#range, ...more]);
  }
}

/** Messages picked from anywhere. Whoever makes one has already kept the ids to the reader's folders. */
export class IdList implements MessageList {
  readonly isCut: boolean;
  readonly #scope: ReaderScope;
  readonly #all: readonly number[];
  #left: readonly number[];

  constructor(scope: ReaderScope, ids: readonly number[], isCut: boolean = false) {
    this.#scope = scope;
    this.#all = ids;
    this.#left = ids;
    this.isCut = isCut;
  }

  /** The last `limit` of ids that are in rising order. */
  static newest(scope: ReaderScope, ids: readonly number[], limit: number): IdList {
    return new IdList(scope, ids.slice(-limit), ids.length > limit);
  }

  get length(): number {
    return this.#left.length;
  }

  async slice(start: number = 0, count: number = MAX_SLICE): Promise<ListedMessage[]> {
    const [first, size] = bounded(start, count);
    for (;;) {
      const ids = this.#left.slice(first, first + size);
      const headers = await this.#scope.headers(ids);
      if (headers.length === ids.length) return headers;
      const gone = new Set(ids);
      for (const { id } of headers) gone.delete(id);
      this.#left = this.#left.filter((id) => !gone.has(id));
    }
  }

  async indexOf(id: number): Promise<number> {
    return this.#left.indexOf(id);
  }

  async step(id: number, direction: 1 | -1): Promise<ListedMessage | undefined> {
    const from = this.#all.indexOf(id);
    if (from < 0) return undefined;
    for (let at = from + direction; at >= 0 && at < this.#all.length; at += direction) {
      const [header] = await this.#scope.headers(this.#all.slice(at, at + 1));
      if (header) return header;
    }
    return undefined;
  }
}
