// Posts and mail that are sent through `board.messages`, or from the editor.
import { z } from 'zod';
import { checkArgument } from '../../base/runtime/arguments.ts';
import { nextOnceKey } from '../../engine/feature/due-time.ts';
import { SystemEvents } from '../../engine/session/system-events.ts';
import { nameKey } from '../../engine/users/account-rules.ts';
import type { Reader } from '../../engine/users/reader.ts';
import type { MessageText, NewMail, NewPost, SentMessage } from './access.ts';
import { PRIVATE_AREA } from './conferences.ts';
import { type Addressee, MessageError, TO_ALL } from './message.ts';
import type { Messages } from './open.ts';
import type { OwnPost } from './reader-view.ts';

const USER = z.object({ userId: z.int(), username: z.string() });
const TEXT = {
  from: z.union([z.string(), USER], 'expected a name or a user').optional(),
  subject: z.string(),
  body: z.string(),
  replyToId: z.int().optional(),
  meta: z.record(z.string(), z.record(z.string(), z.union([z.string(), z.array(z.string())]))).optional(),
  onceKey: z.string().min(1).optional(),
};
const POST = z.strictObject({ ...TEXT, areaTag: z.string(), to: z.string().optional() });
export const RECIPIENT = z.union([z.string(), z.int(), USER], 'expected a user, or their name or id');
const MAIL = z.strictObject({ ...TEXT, to: RECIPIENT, toAddress: z.string().optional() });

type Outgoing = MessageText & Addressee & { readonly areaTag: string };

/** Throws `MessageError` if there is no such user. */
export async function addresseeOf(
  { base, context: { users } }: Messages,
  { to, toAddress }: Pick<NewMail, 'to' | 'toAddress'>,
): Promise<Addressee> {
  if (typeof to === 'object') return { to: to.username, toUserId: to.userId, toAddress };
  if (typeof to === 'number') {
    const user = await users.byId(to);
    if (!user) throw new MessageError('addressee', `There is no user with the id ${to}`);
    return { to: user.username, toUserId: to };
  }
  const found = toAddress ? { to, toAddress } : await base.addressing.find(to, users);
  if (!found) throw new MessageError('addressee', `There is no user ${JSON.stringify(to.slice(0, 100))}`);
  if (!toAddress && !found.toUserId && !base.addressing.canSendTo(found.toAddress))
    throw new MessageError('addressee', `No network of this board carries mail to ${found.toAddress}`);
  return found;
}

/** Stores what a caller has written, and tells the mods. */
export async function sendAsReader(
  { base, context }: Messages,
  reader: Reader,
  message: OwnPost,
): Promise<SentMessage> {
  const { id, header } = await base.for(reader).post(message);
  if (header) {
    const { user, id: sessionId } = reader;
    const { areaTag } = header;
    const event = areaTag === PRIVATE_AREA ? SystemEvents.UserSendMail : SystemEvents.UserPostMessage;
    context.events.publish(event, () => ({ user, sessionId, areaTag, messageId: id }));
  }
  return { id, uuid: header?.uuid, isRepeat: !header };
}

function isOwnName({ base }: Messages, reader: Reader, { from, areaTag }: Outgoing): boolean {
  if (typeof from !== 'string') return from === undefined || from.userId === reader.user.userId;
  return [reader.user.username, base.for(reader).nameIn(areaTag)].map(nameKey).includes(nameKey(from));
}

async function send(messages: Messages, reader: Reader | undefined, message: Outgoing): Promise<SentMessage> {
  const { areaTag, toUserId, toAddress, from = messages.context.config().general.boardName } = message;
  // Mail is counted for each addressee, so that a retry which skips those already done still reaches the rest.
  const target =
    areaTag === PRIVATE_AREA ? `${areaTag} ${toUserId ?? `${message.to} ${toAddress}`}` : areaTag;
  const onceKey = message.onceKey === undefined ? nextOnceKey(target) : `mod ${message.onceKey}`;
  if (reader) {
    if (!isOwnName(messages, reader, message))
      throw new MessageError('access', 'You may write only under your own name');
    return sendAsReader(messages, reader, { ...message, onceKey });
  }
  const sender = typeof from === 'string' ? { from } : { from: from.username, fromUserId: from.userId };
  const { id, header } = await messages.base.post({ ...message, ...sender, onceKey });
  return { id, uuid: header?.uuid, isRepeat: !header };
}

export async function post(
  messages: Messages,
  reader: Reader | undefined,
  given: NewPost,
): Promise<SentMessage> {
  const message = checkArgument('board.messages.post', POST, given);
  if (message.areaTag === PRIVATE_AREA)
    throw new MessageError('area', `${PRIVATE_AREA} is no public area. Use sendMail for private mail.`);
  const view = reader && messages.base.for(reader);
  // An area may take posts from those who cannot read it.
  if (view && !view.canWrite(message.areaTag)) view.requireKnown(message.areaTag);
  return send(messages, reader, { ...message, to: message.to || TO_ALL });
}

export async function sendMail(
  messages: Messages,
  reader: Reader | undefined,
  given: NewMail,
): Promise<SentMessage> {
  const mail = checkArgument('board.messages.sendMail', MAIL, given);
  const addressee = await addresseeOf(messages, mail);
  return send(messages, reader, { ...mail, ...addressee, areaTag: PRIVATE_AREA });
}
