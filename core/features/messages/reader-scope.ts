import type { Database } from '../../base/storage/database.ts';
import { EACH, selectIds } from '../../base/storage/rows.ts';
import type { Reader } from '../../engine/users/reader.ts';
import { type Area, type Catalog, mayRead, PRIVATE_AREA, readTest } from './conferences.ts';
import type { MessageHeader } from './message.ts';
import { selectHeaders } from './rows.ts';

export interface ListedMessage extends MessageHeader {
  /** The reader has yet to read it. */
  readonly isNew: boolean;
}

/** What one reader may see. Every list, count and search starts from `folders` or ends in `headers`. */
export class ReaderScope {
  readonly database: Database;
  readonly reader: Reader;
  readonly catalog: () => Catalog;

  constructor(database: Database, catalog: () => Catalog, reader: Reader) {
    this.database = database;
    this.catalog = catalog;
    this.reader = reader;
  }

  get userId(): number {
    return this.reader.user.userId;
  }

  areas(): Area[] {
    return [...this.catalog().areas.values()].filter(readTest(this.reader.acsSubject));
  }

  canRead(areaTag: string): boolean {
    const area = this.catalog().areas.get(areaTag);
    return area !== undefined && mayRead(area, this.reader.acsSubject);
  }

  /** Those of these areas that the reader may read. It is far quicker than asking of each. */
  readableTags(areaTags: Iterable<string>): string[] {
    const { areas } = this.catalog();
    const isReadable = readTest(this.reader.acsSubject);
    return [...areaTags].filter((tag) => {
      const area = areas.get(tag);
      return area !== undefined && isReadable(area);
    });
  }

  sees({ areaTag, toUserId }: MessageHeader): boolean {
    return this.canRead(areaTag) && (areaTag !== PRIVATE_AREA || toUserId === this.userId);
  }

  /** The ids of the reader's folders in these areas. An area that never had a message has none. */
  folders(areaTags: readonly string[]): Promise<number[]> {
    return selectIds(
      this.database,
      `SELECT f.id FROM json_each(?) CROSS JOIN message_folders f
       ON area_tag = value AND owner_id IS iif(value = ?, ?, NULL)`,
      [JSON.stringify(this.readableTags(new Set(areaTags))), PRIVATE_AREA, this.userId],
    );
  }

  allFolders(): Promise<number[]> {
    return this.folders([...this.catalog().areas.keys()]);
  }

  /** In the order asked, without those that are gone or are not for this reader. */
  async headers(ids: readonly number[]): Promise<ListedMessage[]> {
    if (ids.length === 0) return [];
    const found = await selectHeaders(this.database, `m.id IN ${EACH}`, [JSON.stringify(ids)]);
    const listed = await this.listed(found);
    const byId = new Map(listed.map((header) => [header.id, header]));
    return ids.flatMap((id) => byId.get(id) ?? []);
  }

  /** Keeps the messages that the reader may see, and says which are new. */
  async listed<Found extends MessageHeader>(found: readonly Found[]): Promise<(Found & ListedMessage)[]> {
    const seen = found.filter((header) => this.sees(header));
    const pointers = await this.pointers(seen.map(({ areaTag }) => areaTag));
    return seen.map((header) => ({
      ...header,
      isNew: header.toUserId ? header.isPending : header.id > (pointers.get(header.areaTag) ?? 0),
    }));
  }

  async pointers(areaTags: readonly string[]): Promise<Map<string, number>> {
    const rows = await this.database.all<{ tag: string; id: number }>(
      `SELECT area_tag AS tag, message_id AS id FROM message_read_pointers
       WHERE user_id = ? AND area_tag IN ${EACH}`,
      [this.userId, JSON.stringify([...new Set(areaTags)])],
    );
    return new Map(rows.map(({ tag, id }) => [tag, id]));
  }
}
