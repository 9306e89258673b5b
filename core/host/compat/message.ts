import type { MomentInput } from 'moment';
import { UNRESTRICTED } from '../../base/acs/clearance.ts';
import type { Callback } from '../../base/runtime/callbacks.ts';
import { moment } from '../../base/runtime/moment.ts';
import { visitRunningNow } from '../../engine/menus/visit.ts';
import type { Reader } from '../../engine/users/reader.ts';
import { User } from '../../engine/users/user.ts';
import type { NamedUser } from '../../engine/users/user-access.ts';
import { INTERNAL_CONFERENCE, PRIVATE_AREA } from '../../features/messages/conferences.ts';
import type { MessageAccess, SentMessage } from '../../features/messages/index.ts';
import { messages as messagesFeature } from '../../features/messages/index.ts';
import { type MessageHeader, TO_ALL } from '../../features/messages/message.ts';
import type { CompatHost } from './adapter.ts';
import { type Adapter, callBack, TIMESTAMP_FORMAT } from './adapter.ts';

type Meta = Record<string, Record<string, string>>;

/** A message by ENiGMA½'s names. */
export interface MessageRow {
  messageId: number;
  messageUuid: string | undefined;
  areaTag: string;
  replyToMsgId: number;
  toUserName: string;
  fromUserName: string;
  subject: string;
  modTimestamp: MomentInput;
}

export function rowOf(header: MessageHeader): MessageRow {
  const { id, uuid, areaTag, replyToId = 0, to, from, subject, writtenAt } = header;
  const modTimestamp = moment(writtenAt).format(TIMESTAMP_FORMAT);
  return {
    messageId: id,
    messageUuid: uuid,
    areaTag,
    replyToMsgId: replyToId,
    toUserName: to,
    fromUserName: from,
    subject,
    modTimestamp,
  };
}

/** Mods are trusted with every area, but private mail opens only for its addressee. */
export const trusted = (user: User): Reader => ({ user, acsSubject: UNRESTRICTED });

export function messagesFor({ features }: CompatHost, user?: User): MessageAccess {
  return features.get(messagesFeature).accessFor(user && trusted(user));
}

export type MessageFields = Partial<MessageRow & { message: string; meta: Meta }>;

export async function persist(services: CompatHost, message: MessageFields): Promise<number> {
  const { areaTag = '', toUserName = '', fromUserName = '', subject = '', meta = {}, replyToMsgId } = message;
  const {
    local_to_user_id: toId,
    local_from_user_id: fromId,
    remote_to_user: toAddress,
    ...system
  } = meta.System ?? {};
  const texts = Object.entries({ ...meta, System: system }).map(([category, values]) => [
    category,
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        Array.isArray(value) ? value.map(String) : String(value),
      ]),
    ),
  ]);
  const named = (username: string, id: unknown): string | NamedUser =>
    Number(id) ? { userId: Number(id), username } : username;
  const to = toUserName || TO_ALL;
  const text = {
    from: named(fromUserName, fromId),
    subject,
    body: message.message ?? '',
    meta: Object.fromEntries(texts),
    replyToId: replyToMsgId || undefined,
  };
  const sendMail = async (): Promise<SentMessage> => {
    const userId = toId || toAddress ? toId : (await services.users.byNameOrRealName(toUserName))?.userId;
    return messagesFor(services).sendMail({
      ...text,
      to: named(toAddress || userId ? to : toUserName, userId),
      toAddress: toAddress || undefined,
    });
  };
  const { id, uuid } = await (areaTag === PRIVATE_AREA
    ? sendMail()
    : messagesFor(services).post({ ...text, areaTag, to }));
  Object.assign(message, { messageId: id, messageUuid: uuid });
  return id;
}

export const messageAdapter: Adapter = ({ services, mod: { log } }) =>
  class Message {
    static readonly WellKnownConfTags = { Invalid: '', SystemInternal: INTERNAL_CONFERENCE };
    static readonly WellKnownAreaTags = { Invalid: '', Private: PRIVATE_AREA, Bulletin: 'local_bulletin' };

    messageId = 0;
    areaTag = '';
    message = '';
    meta: Meta;
    #header: MessageHeader | undefined;

    constructor({ meta, modTimestamp, ...fields }: MessageFields = {}) {
      Object.assign(this, { replyToMsgId: 0, toUserName: '', fromUserName: '', subject: '' }, fields);
      Object.assign(this, { modTimestamp: moment(modTimestamp ?? services.clock.now()) });
      this.meta = { System: {}, ...meta };
    }

    static isPrivateAreaTag(areaTag: string): boolean {
      return areaTag.toLowerCase() === PRIVATE_AREA;
    }

    isPrivate(): boolean {
      return Message.isPrivateAreaTag(this.areaTag);
    }

    setLocalToUserId(userId: number): void {
      this.meta.System = { ...this.meta.System, local_to_user_id: String(userId) };
    }

    setLocalFromUserId(userId: number): void {
      this.meta.System = { ...this.meta.System, local_from_user_id: String(userId) };
    }

    /** Private mail loads for `user`, or else for the caller on whose menu the mod is running. */
    load({ uuid, messageId, user }: { uuid?: string; messageId?: number; user?: User }, cb: Callback): void {
      const reader = user ?? visitRunningNow()?.session.user ?? User.anonymous();
      const load = async (): Promise<void> => {
        const found = await messagesFor(services, reader).get(uuid ?? (Number(messageId) || 0));
        if (!found) throw new Error('There is no such message');
        this.#header = found;
        const meta = { System: {}, ...structuredClone(found.meta) };
        Object.assign(this, rowOf(found), {
          message: found.body,
          meta,
          modTimestamp: moment(found.writtenAt),
        });
        if (found.toUserId) this.setLocalToUserId(found.toUserId);
        if (found.fromUserId) this.setLocalFromUserId(found.fromUserId);
      };
      callBack(load(), cb, log);
    }

    persist(cb?: Callback<number>): void {
      callBack(persist(services, this), cb, log);
    }

    userHasDeleteRights(user: User): boolean {
      return this.#header !== undefined && messagesFor(services, user).canDelete(this.#header);
    }

    deleteMessage(user: User, cb?: Callback<boolean>): void {
      callBack(messagesFor(services, user).delete(Number(this.messageId)), cb, log);
    }
  };
