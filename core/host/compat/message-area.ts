// message_area.js

import { type Clearance, UNRESTRICTED } from '../../base/acs/clearance.ts';
import type { Callback } from '../../base/runtime/callbacks.ts';
import { type Client, visitOf } from '../../engine/menus/client.ts';
import type { User } from '../../engine/users/user.ts';
import {
  type Area,
  type Conference,
  mayRead,
  readableConferences,
} from '../../features/messages/conferences.ts';
import type { MessageAccess } from '../../features/messages/index.ts';
import { messages as messagesFeature } from '../../features/messages/index.ts';
import { MAX_SLICE, type MessageList } from '../../features/messages/lists.ts';
import type { Progress } from '../../features/messages/progress.ts';
import { type Adapter, callBack } from './adapter.ts';
import { type MessageFields, type MessageRow, messagesFor, persist, rowOf, trusted } from './message.ts';

interface ListingOptions {
  readonly client?: Client;
  readonly includeSystemInternal?: boolean;
  readonly noAcsCheck?: boolean;
}

const clearanceOf = (client: Client | null | undefined, { noAcsCheck }: ListingOptions): Clearance =>
  client && !noAcsCheck ? visitOf(client).session.acsSubject : UNRESTRICTED;

const confOf = ({ tag, name, desc, config }: Conference): object => ({ ...config, name, desc, confTag: tag });
const areaOf = ({ tag, name, desc, config, conference }: Area): object => ({
  ...config,
  name,
  desc,
  areaTag: tag,
  confTag: conference.tag,
});

async function rowsOf(list: MessageList): Promise<MessageRow[]> {
  const rows: MessageRow[] = [];
  for (let start = 0; start < list.length; start += MAX_SLICE)
    rows.push(...(await list.slice(start, MAX_SLICE)).map(rowOf));
  return rows;
}

/** The callback comes last, after any optional arguments. */
const lastOf = <T>(args: readonly unknown[]): Callback<T> | undefined =>
  args.findLast((arg) => typeof arg === 'function') as Callback<T>;

export const messageAreaAdapter: Adapter = ({ services, mod: { log } }) => {
  const { nodes, users } = services;
  const messages = services.features.get(messagesFeature).base;
  const conferenceByTag = (tag: string): Conference | undefined =>
    messages.catalog.conferences.find((each) => each.tag === tag);

  function conferences(client: Client | null, options: ListingOptions = {}): Conference[] {
    const listed = readableConferences(
      services.setup.config.messageConferences,
      clearanceOf(client, options),
    );
    return messages.catalog.conferences.filter(
      (each) => listed.includes(each) || (each.isInternal && options.includeSystemInternal),
    );
  }

  function areas(confTag: string, options: ListingOptions = {}): Area[] {
    return (
      conferenceByTag(confTag)?.areas.filter((area) => mayRead(area, clearanceOf(options.client, options))) ??
      []
    );
  }

  function asUser<T>(
    who: number | User,
    work: (user: User) => Promise<T>,
    cb: Callback<T> | undefined,
  ): void {
    const run = async (): Promise<T> => {
      const user =
        typeof who === 'object' ? who : (nodes.ofUser(Number(who))?.user ?? (await users.byId(Number(who))));
      if (!user) throw new Error(`There is no user ${who}`);
      return work(user);
    };
    callBack(run(), cb, log);
  }

  /** ENiGMA½ takes an area that is not there for an empty one. */
  const rowsIn = async (
    access: MessageAccess,
    areaTag: string,
    how: 'list' | 'listNew',
  ): Promise<MessageRow[]> => (access.area(areaTag) ? rowsOf(await access[how](areaTag)) : []);

  /** Only ENiGMA½'s mods know of read pointers. */
  const progressOf = (user: User): Progress => messages.for(trusted(user)).progress;

  async function countNew(access: MessageAccess, areaTag: string, onlyToReader: boolean): Promise<number> {
    const [count] = access.area(areaTag) ? await access.counts([areaTag]) : [];
    return (onlyToReader ? count?.newToReader : count?.newCount) ?? 0;
  }

  return {
    persistMessage: (message: MessageFields, cb?: Callback<number>): void =>
      callBack(persist(services, message), cb, log),
    getAvailableMessageConferences: (client: Client | null, options?: ListingOptions): object =>
      Object.fromEntries(conferences(client, options).map((each) => [each.tag, confOf(each)])),
    getSortedAvailMessageConferences: (client: Client | null, options?: ListingOptions): object[] =>
      conferences(client, options).map((each) => ({ confTag: each.tag, conf: confOf(each) })),
    getAvailableMessageAreasByConfTag: (confTag: string, options?: ListingOptions): object =>
      Object.fromEntries(areas(confTag, options).map((each) => [each.tag, areaOf(each)])),
    getSortedAvailMessageAreasByConfTag: (confTag: string, options?: ListingOptions): object[] =>
      areas(confTag, options).map((each) => ({ areaTag: each.tag, area: areaOf(each) })),
    getMessageConferenceByTag(tag: string): object | undefined {
      const conference = conferenceByTag(tag);
      return conference && confOf(conference);
    },
    getMessageAreaByTag(tag: string): object | undefined {
      const area = messages.catalog.areas.get(tag);
      return area && areaOf(area);
    },
    getNewMessageCountInAreaForUser(who: number | User, areaTag: string, ...rest: unknown[]): void {
      const onlyToReader = (rest[0] as { addrToOnly?: boolean } | undefined)?.addrToOnly === true;
      asUser(who, (user) => countNew(messagesFor(services, user), areaTag, onlyToReader), lastOf(rest));
    },
    getNewMessagesInAreaForUser: (who: number | User, areaTag: string, cb: Callback<MessageRow[]>): void =>
      asUser(who, (user) => rowsIn(messagesFor(services, user), areaTag, 'listNew'), cb),
    /** Without a client, as in a scheduled method, every area is open but no one's mail. */
    getMessageListForArea(client: Client | null, areaTag: string, ...rest: unknown[]): void {
      const access = client ? visitOf(client).session.board.messages : messagesFor(services);
      callBack(rowsIn(access, areaTag, 'list'), lastOf(rest), log);
    },
    getMessageAreaLastReadId: (who: number | User, areaTag: string, cb: Callback<number>): void =>
      asUser(who, (user) => progressOf(user).lastReadId(areaTag), cb),
    updateMessageAreaLastReadId(
      who: number | User,
      areaTag: string,
      messageId: number,
      ...rest: unknown[]
    ): void {
      const update = async (user: User): Promise<void> => {
        const progress = progressOf(user);
        const isMail = messages.catalog.areas.get(areaTag)?.isPrivate;
        await progress.setLastReadId(areaTag, Number(messageId), rest[0] === true);
        await (isMail ? progress.markAllRead(areaTag, Number(messageId)) : progress.updateNewCounts());
      };
      asUser(who, update, lastOf(rest));
    },
  };
};
