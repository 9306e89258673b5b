import type { MomentInput } from 'moment';
import { UNRESTRICTED } from '../../base/acs/clearance.ts';
import type { Callback } from '../../base/runtime/callbacks.ts';
import { moment } from '../../base/runtime/moment.ts';
import { nextOnceKey } from '../../engine/feature/due-time.ts';
import { visitRunningNow } from '../../engine/menus/visit.ts';
import { User } from '../../engine/users/user.ts';
import { INTERNAL_CONFERENCE, PRIVATE_AREA } from '../../features/messages/conferences.ts';
import { messages as messagesFeature } from '../../features/messages/index.ts';
import { type MessageHeader, TO_ALL } from '../../features/messages/message.ts';
import type { ReaderView } from '../../features/messages/reader-view.ts';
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
export function viewFor({ features }: CompatHost, user: User): ReaderView {
  return features.get(messagesFeature).base.for({ user, acsSubject: UNRESTRICTED });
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
  const addressee =
    areaTag === PRIVATE_AREA && !toId && !toAddress
      ? await services.users.byNameOrRealName(toUserName)
      : undefined;
  const texts = Object.entries({ ...meta, System: system }).map(([category, values]) => [
    category,
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, Array.isArray(value) ? value : String(value)]),
    ),
  ]);
  const { id, header } = await services.features.get(messagesFeature).base.post({
    areaTag,
    to: toUserName || TO_ALL,
    ...(areaTag === PRIVATE_AREA && { toUserId: Number(toId) || addressee?.userId, toAddress }),
    from: fromUserName,
    fromUserId: Number(fromId) || undefined,
    subject,
    body: message.message ?? '',
    meta: Object.fromEntries(texts),
    replyToId: replyToMsgId || undefined,
    onceKey: nextOnceKey(areaTag),
  });
  Object.assign(message, { messageId: id, messageUuid: header?.uuid });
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
        const found = await viewFor(services, reader).get(uuid ?? Number(messageId));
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
      return this.#header !== undefined && viewFor(services, user).canDelete(this.#header);
    }

    deleteMessage(user: User, cb?: Callback<boolean>): void {
      callBack(viewFor(services, user).delete(this.messageId), cb, log);
    }
  };
