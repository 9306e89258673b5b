// The board's side of `lightbar messages`. No ACS applies.
import * as z from 'zod';
import { UNRESTRICTED } from '../../../base/acs/clearance.ts';
import { SysopError } from '../../../base/runtime/errors.ts';
import { type Asked, answer } from '../../../engine/commands/request.ts';
import { SYSOP_USER_ID, User } from '../../../engine/users/user.ts';
import { PRIVATE_AREA, unknownAreaText } from '../conferences.ts';
import { type Addressee, type Message, type MessageHeader, TO_ALL } from '../message.ts';
import type { Messages } from '../open.ts';
import { decodeTemplate } from '../post-template.ts';
import type { ReaderView } from '../reader-view.ts';

// A page is put into JSON at one go, while callers wait.
const HEADERS_PER_PAGE = 500;
const BODIES_PER_PAGE = 100;
const CHARACTERS_PER_PAGE = 250_000;

const folder = z.object({ areaTag: z.string(), user: z.string().optional() });
const page = folder.extend({ afterId: z.int(), lastId: z.int() });

/** The messages of a list that are still to be shown. */
export type Page = z.output<typeof page>;

async function viewOf(
  { base, context: { users } }: Messages,
  { areaTag, user: name }: z.output<typeof folder>,
): Promise<ReaderView> {
  if (!base.catalog.areas.has(areaTag)) throw new SysopError(unknownAreaText(base.catalog, areaTag));
  const user = await (name === undefined ? users.byId(SYSOP_USER_ID) : users.byName(name));
  if (!user && name !== undefined) throw new SysopError(`There is no user ${JSON.stringify(name)}.`);
  return base.for({ user: user ?? User.anonymous(), acsSubject: UNRESTRICTED });
}

/** It goes by ids, so that none is missed or shown twice when messages come and go between two pages. */
async function headersOf(
  view: ReaderView,
  { areaTag, afterId, lastId }: Page,
  count: number,
): Promise<MessageHeader[]> {
  const list = await view.after(areaTag, afterId);
  return (await list.slice(0, count)).filter(({ id }) => id <= lastId);
}

function asJson(message: Message) {
  const { id, uuid, areaTag, from, to, subject, body, meta } = message;
  const { fromAddress = null, toAddress = null, replyToId = null, networkId = null } = message;
  const [date, storedAt] = [message.writtenAt, message.storedAt].map((time) => new Date(time).toISOString());
  const fields = { from, to, subject, body, date, id, uuid, area: areaTag, storedAt };
  return { ...fields, fromAddress, toAddress, replyToId, msgId: networkId, meta };
}

async function addresseeOf(
  areaTag: string,
  to: string | undefined,
  { base, context }: Messages,
): Promise<Addressee> {
  if (areaTag !== PRIVATE_AREA) return { to: to ?? TO_ALL };
  if (to === undefined) throw new SysopError('Private mail needs --to.');
  const found = await base.addressing.find(to, context.users);
  if (!found) throw new SysopError(`${JSON.stringify(to)} is neither a user nor a network address.`);
  return found;
}

/** The range of an area's messages, or of its `last` so many. Undefined if it has none. */
export const findMessages = answer(
  folder.extend({ last: z.int().min(1).optional() }),
  async ({ state }: Asked<Messages>, { last, ...place }): Promise<Page | undefined> => {
    const list = await (await viewOf(state, place)).after(place.areaTag, 0);
    const [first] = await list.slice(last === undefined ? 0 : list.length - last, 1);
    const newest = await list.step(Number.MAX_SAFE_INTEGER, -1);
    return first && newest && { ...place, afterId: first.id - 1, lastId: newest.id };
  },
);

export const listMessages = answer(page, async ({ state }: Asked<Messages>, range) => {
  const headers = await headersOf(await viewOf(state, range), range, HEADERS_PER_PAGE);
  return headers.map(({ id, writtenAt, from, to, subject }) => ({ id, writtenAt, from, to, subject }));
});

export const readMessages = answer(page, async ({ state }: Asked<Messages>, range) => {
  const view = await viewOf(state, range);
  const messages: ReturnType<typeof asJson>[] = [];
  let characters = 0;
  for (let afterId = range.afterId; messages.length === 0; ) {
    const headers = await headersOf(view, { ...range, afterId }, BODIES_PER_PAGE);
    // An empty page ends the list, so one whose messages have all just been trimmed is passed over.
    if (headers.length === 0) break;
    for (const { id } of headers) {
      afterId = id;
      const message = await view.get(id);
      if (!message) continue;
      messages.push(asJson(message));
      characters += message.body.length + JSON.stringify(message.meta ?? {}).length;
      if (characters > CHARACTERS_PER_PAGE) break;
    }
  }
  return messages;
});

/** `text` is in UTF-8 or CP437, and travels as base64. Gives the message's id. */
export const postMessage = answer(
  z.object({
    areaTag: z.string(),
    subject: z.string(),
    text: z.string(),
    from: z.string().optional(),
    to: z.string().optional(),
  }),
  async ({ state }: Asked<Messages>, { areaTag, subject, text, from, to }) => {
    const { users, config } = state.context;
    const { text: body, encoding } = decodeTemplate(Buffer.from(text, 'base64'), undefined);
    if (body.trim() === '') throw new SysopError('The message is empty.');
    const author = await (from === undefined ? users.byId(SYSOP_USER_ID) : users.byName(from));
    const { id } = await state.base.post({
      areaTag,
      ...(await addresseeOf(areaTag, to, state)),
      from: author?.username ?? from ?? config().general.boardName,
      fromUserId: author?.userId,
      subject,
      body,
      meta: encoding ? { System: { explicit_encoding: encoding } } : undefined,
    });
    return id;
  },
);
