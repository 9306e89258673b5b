import { EACH, selectIds, selectNumber } from '../../base/storage/rows.ts';
import { nameKey } from '../../engine/users/account-rules.ts';
import type { User } from '../../engine/users/user.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { type Area, PRIVATE_AREA } from './conferences.ts';
import { countAboveSql, FolderList, IdList, type MessageList } from './lists.ts';
import type { MessageHeader } from './message.ts';
import type { ReaderScope } from './reader-scope.ts';

export interface AreaCount {
  readonly area: Area;
  readonly total: number;
  /** What a new scan would offer. */
  readonly newCount: number;
  /** The new messages that are addressed to the reader. */
  readonly newToReader: number;
}

export const MAX_PICKED = 10_000;

/** The names by which a public message is addressed to a user. */
export function addresseeKeys(user: User): string[] {
  return [user.username, user.getProperty(UserProperty.RealName) ?? ''].map(nameKey);
}

/** SQL for the id just before the first message of the folder `f` that arrived at or after a time. */
export const idBeforeSql = (time: string): string => `coalesce(
  (SELECT id - 1 FROM messages WHERE folder_id = f.id AND stored_at >= ${time} ORDER BY stored_at LIMIT 1),
  (SELECT max(id) FROM messages WHERE folder_id = f.id), 0)`;

// New messages are those above `after`. ?1 is the folders, ?2 the user, and ?3 their floor or NULL.
const WITH_STARTS = `WITH starts AS MATERIALIZED (
  SELECT f.id AS folder, area_tag AS tag, owner_id AS owner, message_count AS total, max(
    coalesce((SELECT message_id FROM message_read_pointers p WHERE user_id = ?2 AND p.area_tag = f.area_tag), 0),
    iif(?3 IS NULL, 0, ${idBeforeSql('?3')})) AS after
  FROM json_each(?1) CROSS JOIN message_folders f ON f.id = value)`;

const UNREAD =
  '(SELECT count(*) FROM messages INDEXED BY messages_pending WHERE folder_id = folder AND is_pending)';
const COUNTS = `${WITH_STARTS} SELECT tag, total,
  iif(owner IS NULL, ${countAboveSql('folder', 'after')}, ${UNREAD}) AS newCount,
  iif(owner IS NULL, (
    SELECT count(*) FROM messages INDEXED BY messages_by_addressee
    WHERE to_key IN (?4, ?5) AND folder_id = folder AND id > after), ${UNREAD}) AS newToReader
  FROM starts`;

function chosenTags(user: User): ReadonlySet<unknown> | undefined {
  try {
    const tags: unknown = JSON.parse(user.getProperty(UserProperty.NewScanAreaTags) || '[]');
    return Array.isArray(tags) && tags.length > 0 ? new Set(tags) : undefined;
  } catch {
    return undefined;
  }
}

/** How far one user has read: a pointer in each public area, and a mark on each piece of mail. */
export class Progress {
  readonly #scope: ReaderScope;

  constructor(scope: ReaderScope) {
    this.#scope = scope;
  }

  /** A new scan offers no public message that arrived before this time. */
  get floor(): number | undefined {
    const time = Date.parse(this.#user.getProperty(UserProperty.NewScanMinTimestamp) ?? '');
    return Number.isNaN(time) ? undefined : time;
  }

  setFloor(time: number | undefined): Promise<void> {
    const value = time === undefined ? undefined : new Date(time).toISOString();
    return this.#user.persistProperty(UserProperty.NewScanMinTimestamp, value);
  }

  /** The areas of a new scan: private mail, then the other built-in ones, then the rest. Mail is always there. */
  scanAreas(): Area[] {
    const chosen = chosenTags(this.#user);
    const areas = this.#scope.areas().filter(({ tag, isPrivate }) => isPrivate || (chosen?.has(tag) ?? true));
    const rank = ({ isPrivate, conference }: Area): number => (isPrivate ? 0 : conference.isInternal ? 1 : 2);
    return areas.sort((a, b) => rank(a) - rank(b));
  }

  /** No choice, or an empty one, means every area, also those added later. */
  chooseScanAreas(areaTags: readonly string[] | undefined): Promise<void> {
    const value = areaTags?.length ? JSON.stringify(areaTags) : undefined;
    return this.#user.persistProperty(UserProperty.NewScanAreaTags, value);
  }

  /** One entry for each of these areas that the reader may read; by default, for all of them. */
  async counts(areas: readonly Area[] = this.#scope.areas()): Promise<AreaCount[]> {
    const tags = new Set(this.#scope.readableTags(areas.map(({ tag }) => tag)));
    const readable = areas.filter(({ tag }) => tags.has(tag));
    const rows = await this.#scope.database.all<Omit<AreaCount, 'area'> & { tag: string }>(COUNTS, [
      ...(await this.#startParams([...tags])),
      ...addresseeKeys(this.#user),
    ]);
    const byTag = new Map(rows.map((row) => [row.tag, row]));
    return readable.map((area) => {
      const { total = 0, newCount = 0, newToReader = 0 } = byTag.get(area.tag) ?? {};
      return { area, total, newCount, newToReader };
    });
  }

  /** The areas of `scanAreas` that have something new. */
  async scan(): Promise<AreaCount[]> {
    return (await this.counts(this.scanAreas())).filter(({ newCount }) => newCount > 0);
  }

  /** What a new scan offers in one area. */
  async newIn(areaTag: string): Promise<MessageList> {
    if (areaTag === PRIVATE_AREA) {
      const ids = await this.#unreadMail(MAX_PICKED + 1);
      return new IdList(this.#scope, ids.slice(0, MAX_PICKED), ids.length > MAX_PICKED);
    }
    const params = await this.#startParams([areaTag]);
    const afterId = await selectNumber(
      this.#scope.database,
      `${WITH_STARTS} SELECT after FROM starts`,
      params,
    );
    return FolderList.open(this.#scope, areaTag, afterId);
  }

  /** The oldest message of an area's list that `isNew`. */
  async firstNewId(areaTag: string, list: MessageList): Promise<number | undefined> {
    if (areaTag === PRIVATE_AREA) return (await this.#unreadMail(1))[0];
    return (await list.step(await this.lastReadId(areaTag), 1))?.id;
  }

  /** Sets the user's figures for the codes `NP` and `NM`. They live in memory only. */
  async updateNewCounts(): Promise<void> {
    let [mail, addressed] = [0, 0];
    for (const { area, newToReader } of await this.counts()) {
      if (area.isPrivate) mail += newToReader;
      else addressed += newToReader;
    }
    this.#user.properties[UserProperty.NewPrivateMailCount] = mail;
    this.#user.properties[UserProperty.NewAddressedToMessageCount] = addressed;
  }

  async lastReadId(areaTag: string): Promise<number> {
    return (await this.#scope.pointers([areaTag])).get(areaTag) ?? 0;
  }

  /** Moves a pointer forward or, with `allowOlder`, either way. It has no bearing on private mail. */
  async setLastReadId(areaTag: string, id: number, allowOlder: boolean = false): Promise<void> {
    if (!this.#scope.canRead(areaTag) || !Number.isSafeInteger(id)) return;
    // A pointer beyond the newest id would hide messages that are yet to come.
    await this.#scope.database.run(
      `INSERT INTO message_read_pointers
       SELECT id, ?, max(0, min(?, coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'messages'), 0)))
       FROM users WHERE id = ?
       ON CONFLICT DO UPDATE SET message_id = excluded.message_id WHERE ? OR excluded.message_id > message_id`,
      [areaTag, id, this.#scope.userId, allowOlder],
    );
  }

  /** Marks this one piece of mail, or moves a public area's pointer up to this message. */
  async markRead({ id, areaTag, to }: MessageHeader): Promise<void> {
    if (areaTag === PRIVATE_AREA) await this.#markMail(id, id);
    else await this.setLastReadId(areaTag, id);
    if (areaTag === PRIVATE_AREA || addresseeKeys(this.#user).includes(nameKey(to)))
      await this.updateNewCounts();
  }

  /** Give the last id that the reader was shown, so that what has arrived since stays new. */
  async markAllRead(areaTag: string, throughId: number = Number.MAX_SAFE_INTEGER): Promise<void> {
    if (areaTag === PRIVATE_AREA) await this.#markMail(0, throughId);
    else await this.setLastReadId(areaTag, throughId);
    await this.updateNewCounts();
  }

  /** Moves the pointers of public areas so that what arrived from `time` on is new. Lowers the floor to match. */
  async setNewSince(areaTags: readonly string[], time: number): Promise<void> {
    const folders = await this.#scope.folders(areaTags.filter((tag) => tag !== PRIVATE_AREA));
    const { floor } = this;
    if (floor !== undefined && time < floor) {
      // What the floor hid in the other areas is to stay hidden.
      await this.#movePointers(await this.#scope.allFolders(), floor, false);
      await this.setFloor(time);
    }
    await this.#movePointers(folders, time, true);
    await this.updateNewCounts();
  }

  get #user(): User {
    return this.#scope.reader.user;
  }

  async #movePointers(folders: readonly number[], time: number, allowOlder: boolean): Promise<void> {
    await this.#scope.database.run(
      `INSERT INTO message_read_pointers
       SELECT users.id, area_tag, ${idBeforeSql('?')} FROM users, message_folders f
       WHERE users.id = ? AND f.id IN ${EACH} AND +owner_id IS NULL
       ON CONFLICT DO UPDATE SET message_id = excluded.message_id WHERE ? OR excluded.message_id > message_id`,
      [time, this.#scope.userId, JSON.stringify(folders), allowOlder],
    );
  }

  async #startParams(areaTags: readonly string[]): Promise<[string, number, number | null]> {
    return [JSON.stringify(await this.#scope.folders(areaTags)), this.#scope.userId, this.floor ?? null];
  }

  async #unreadMail(limit: number): Promise<number[]> {
    const [mailbox = 0] = await this.#scope.folders([PRIVATE_AREA]);
    return selectIds(
      this.#scope.database,
      'SELECT id FROM messages INDEXED BY messages_pending WHERE folder_id = ? AND is_pending ORDER BY id LIMIT ?',
      [mailbox, limit],
    );
  }

  async #markMail(firstId: number, lastId: number): Promise<void> {
    const [mailbox = 0] = await this.#scope.folders([PRIVATE_AREA]);
    await this.#scope.database.run(
      'UPDATE messages SET is_pending = 0 WHERE folder_id = ? AND is_pending AND id BETWEEN ? AND ?',
      [mailbox, firstId, lastId],
    );
  }
}
