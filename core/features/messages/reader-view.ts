import type { Clock } from '../../base/runtime/clock.ts';
import type { Log } from '../../base/runtime/log.ts';
import type { Database, Queries } from '../../base/storage/database.ts';
import { EACH, selectIds, selectNumber } from '../../base/storage/rows.ts';
import type { Stats } from '../../engine/stats/stats.ts';
import { UserAction } from '../../engine/stats/system-stat.ts';
import { BOARD_READER, type Reader } from '../../engine/users/reader.ts';
import { UserProperty } from '../../engine/users/user-property.ts';
import { type Area, type Catalog, mayWrite, PRIVATE_AREA, unknownAreaText } from './conferences.ts';
import { type Composition, Drafts, discardDraft } from './drafts.ts';
import { FolderList, IdList, type MessageList } from './lists.ts';
import {
  type MessageContent,
  MessageError,
  type MessageHeader,
  type MessageMeta,
  type Post,
  type Posted,
} from './message.ts';
import { bodyText } from './message-rules.ts';
import { addresseeKeys, idBeforeSql, MAX_PICKED, Progress } from './progress.ts';
import { type ListedMessage, ReaderScope } from './reader-scope.ts';
import { selectMessages } from './rows.ts';
import { inFolders, type Search, searchMessages } from './search.ts';

export interface ViewServices {
  readonly database: Database;
  readonly clock: Clock;
  readonly log: Log;
  readonly stats: Stats;
  catalog(): Catalog;
  /** `alongside` runs in the same transaction. */
  store(message: Post, alongside: (transaction: Queries) => Promise<void>): Promise<Posted>;
  updateTotal(): Promise<void>;
  indexWords(): Promise<void>;
}

export interface OpenArea {
  readonly list: MessageList;
  /** The position of the oldest new message; -1 if there is none. */
  readonly firstNew: number;
}

export interface OwnPost extends Composition {
  readonly meta?: MessageMeta | undefined;
  readonly onceKey?: string | undefined;
}

export type ReadMessage = ListedMessage & MessageContent;

// Tab, line feed and escape stay. Of the others, ^A would start a control line in network mail.
const CONTROLS = /[\0-\x08\x0b-\x1a\x1c-\x1f\x7f-\x9f]/g;

/** The message base as one reader has it. What they may not read is, to them, not there. */
export class ReaderView {
  readonly progress: Progress;
  readonly drafts: Drafts;
  readonly #services: ViewServices;
  readonly #reader: Reader;
  readonly #scope: ReaderScope;

  constructor(services: ViewServices, reader: Reader) {
    this.#services = services;
    this.#reader = reader;
    this.#scope = new ReaderScope(services.database, services.catalog, reader);
    this.progress = new Progress(this.#scope);
    this.drafts = new Drafts(services.database, services.clock, reader);
  }

  /** Every readable area, with the built-in and hidden ones. */
  areas(): Area[] {
    return this.#scope.areas();
  }

  canRead(areaTag: string): boolean {
    return this.#scope.canRead(areaTag);
  }

  canWrite(areaTag: string): boolean {
    const area = this.#services.catalog().areas.get(areaTag);
    const { user, acsSubject } = this.#reader;
    return area !== undefined && user.isAuthenticated() && mayWrite(area, acsSubject);
  }

  /** Throws `MessageError`, which is the same for a closed area as for a missing one, and suggests no closed one. */
  requireKnown(areaTag: string): Area {
    const area = this.#services.catalog().areas.get(areaTag);
    if (area && (area.isPrivate || this.canRead(areaTag))) return area;
    const areas = new Map(this.areas().map((each) => [each.tag, each]));
    throw new MessageError('area', unknownAreaText({ areas }, areaTag));
  }

  /** As `requireKnown`, in one pass over many areas. */
  requireAllKnown(areaTags: readonly string[]): Area[] {
    const { areas } = this.#services.catalog();
    const readable = new Set(this.#scope.readableTags(areaTags));
    return areaTags.map((tag) => (readable.has(tag) ? areas.get(tag) : undefined) ?? this.requireKnown(tag));
  }

  /** Throws `MessageError` to refuse. It names even a closed area, to one who was writing in it. */
  requireWritable(areaTag: string): Area {
    const area = this.#services.catalog().areas.get(areaTag) ?? this.requireKnown(areaTag);
    if (!this.canWrite(areaTag)) throw new MessageError('access', `You may not post in ${area.name}`);
    return area;
  }

  /** For `private_mail`, the reader's own mail. */
  async open(areaTag: string): Promise<OpenArea> {
    const list = await this.list(areaTag);
    const id = await this.progress.firstNewId(areaTag, list);
    return { list, firstNew: id === undefined ? -1 : await list.indexOf(id) };
  }

  /** With `since`, only what arrived from that time on. */
  async list(areaTag: string, since?: number): Promise<MessageList> {
    if (since === undefined) return FolderList.open(this.#scope, areaTag, 0);
    const [folderId = 0] = await this.#scope.folders([areaTag]);
    const sql = `SELECT ${idBeforeSql('?')} FROM message_folders f WHERE f.id = ?`;
    return FolderList.open(
      this.#scope,
      areaTag,
      await selectNumber(this.#scope.database, sql, [since, folderId]),
    );
  }

  /** The messages of an area whose ids are above this one. */
  after(areaTag: string, id: number): Promise<MessageList> {
    return FolderList.open(this.#scope, areaTag, id);
  }

  async search(search: Search): Promise<MessageList> {
    await this.#services.indexWords();
    return searchMessages(this.#scope, search);
  }

  /** The reader's mail, and public messages to their name or real name. */
  async addressedToReader(): Promise<MessageList> {
    const [mailbox = 0] = await this.#scope.folders([PRIVATE_AREA]);
    return this.#newest(
      `SELECT id FROM messages INDEXED BY messages_by_addressee WHERE to_key IN (?, ?) AND +folder_id IN ${EACH}
       UNION ALL SELECT id FROM messages WHERE folder_id = ?`,
      [...addresseeKeys(this.#reader.user), JSON.stringify(await this.#scope.allFolders()), mailbox],
    );
  }

  /** Every message of the thread that this one is in. */
  async thread(id: number): Promise<MessageList> {
    const [header] = await this.#scope.headers([id]);
    if (!header) return new IdList(this.#scope, []);
    return this.#newest(`SELECT id FROM messages WHERE (id = ? OR thread_id = ?) AND +folder_id IN ${EACH}`, [
      header.threadId,
      header.threadId,
      JSON.stringify(await this.#scope.allFolders()),
    ]);
  }

  /** In the order given. */
  async listOf(ids: readonly number[]): Promise<MessageList> {
    const distinct = [...new Set(ids)];
    const wanted = distinct.slice(-MAX_PICKED);
    const seen = new Set(await inFolders(this.#services.database, wanted, await this.#scope.allFolders()));
    const listed = wanted.filter((id) => seen.has(id));
    return new IdList(this.#scope, listed, distinct.length > MAX_PICKED);
  }

  /** By id or by uuid. It is not marked as read. */
  async get(idOrUuid: number | string): Promise<ReadMessage | undefined> {
    const where = typeof idOrUuid === 'number' ? 'm.id = ?' : 'uuid = ?';
    return (await this.#scope.listed(await selectMessages(this.#services.database, where, [idOrUuid])))[0];
  }

  /**
   * Gets a message and marks it as read. `keepPointer` is for reading out of order, as in search results: a
   * public area's pointer stays, so that older messages do not count as read.
   */
  async read(
    id: number,
    { keepPointer = false }: { keepPointer?: boolean } = {},
  ): Promise<ReadMessage | undefined> {
    const message = await this.get(id);
    if (message?.isNew && (message.areaTag === PRIVATE_AREA || !keepPointer))
      await this.progress.markRead(message);
    return message;
  }

  /** The name that the reader's posts in this area bear. */
  nameIn(areaTag: string): string {
    const { user } = this.#reader;
    const wantsRealName = this.#services.catalog().areas.get(areaTag)?.realNames;
    return (wantsRealName && user.getProperty(UserProperty.RealName)?.trim()) || user.username;
  }

  /** Posts as the reader, adds their signature and drops the draft. Throws `MessageError` to refuse. */
  async post(composition: OwnPost): Promise<Posted> {
    const { areaTag, to, toUserId, toAddress, subject, meta, replyToId, draftId, onceKey } = composition;
    const { user } = this.#reader;
    const area = this.requireWritable(areaTag);

    const signature = area.autoSignatures && user.getProperty(UserProperty.AutoSignature);
    const body = bodyText(signature ? `${composition.body}\n-- \n${signature}` : composition.body);
    const [parent] = await this.#scope.headers(replyToId ? [replyToId] : []);
    const message: Post = {
      areaTag,
      from: this.nameIn(areaTag),
      fromUserId: user.userId,
      to,
      ...(area.isPrivate && { toUserId, toAddress }),
      subject,
      body: body.replace(CONTROLS, ''),
      meta,
      replyToId: parent?.id,
      onceKey,
    };
    const posted = await this.#services.store(message, async (transaction) => {
      if (draftId) await discardDraft(transaction, user.userId, draftId);
    });
    if (!posted.header) return posted;
    // The message is stored, so a failure here must not have the caller send it again.
    await this.#credit(area).catch((err: unknown) =>
      this.#services.log.error({ err }, 'Counting a post failed'),
    );
    return posted;
  }

  /** One's own mail and, for the sysops, any public message that they can read. */
  canDelete(header: MessageHeader): boolean {
    const { user } = this.#reader;
    const isStaff = this.#reader === BOARD_READER || user.isSysOp() || user.isGroupMember('sysops');
    return this.#scope.sees(header) && (header.areaTag === PRIVATE_AREA || isStaff);
  }

  /** False if there is no such message for this reader. Throws `MessageError` if it is not theirs to delete. */
  async delete(id: number): Promise<boolean> {
    const [header] = await this.#scope.headers([id]);
    if (!header) return false;
    if (!this.canDelete(header)) throw new MessageError('access', 'You may not delete that message');
    const { database, log, updateTotal } = this.#services;
    const { changes } = await database.run('DELETE FROM messages WHERE id = ?', [id]);
    log.info({ messageId: id, areaTag: header.areaTag, userId: this.#scope.userId }, 'Message deleted');
    await updateTotal();
    await this.progress.updateNewCounts();
    return changes > 0;
  }

  async #newest(sql: string, params: readonly (string | number)[]): Promise<MessageList> {
    const newest = `${sql} ORDER BY id DESC LIMIT ${MAX_PICKED + 1}`;
    return IdList.newest(this.#scope, await selectIds(this.#services.database, newest, params), MAX_PICKED);
  }

  async #credit({ tag, isPrivate }: Area): Promise<void> {
    const { stats } = this.#services;
    const { user, id: sessionId } = this.#reader;
    if (sessionId !== undefined) {
      await stats.recordUserAction(
        user,
        sessionId,
        isPrivate ? UserAction.SendMail : UserAction.PostMessage,
        tag,
      );
    }
    await stats.incrementUserStat(
      user,
      isPrivate ? UserProperty.MailSentCount : UserProperty.MessagePostCount,
    );
  }
}
