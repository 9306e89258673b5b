import { once } from 'node:events';
import moment from 'moment';
import { loadBoardConfig } from '../config/load-board-config.ts';
import { PRIVATE_AREA, UNRESTRICTED, unknownAreaText } from '../messages/conferences.ts';
import { type MessageList, SLICE_MAX } from '../messages/lists.ts';
import type { Message, MessageHeader } from '../messages/message.ts';
import { SysopError } from '../runtime/errors.ts';
import { printable } from '../text/width.ts';
import { SYSOP_USER_ID, User } from '../users/user.ts';
import { withBoardData } from './board-data.ts';
import type { BoardOption } from './options.ts';
import { safeJson } from './terminal-text.ts';

interface ListOptions extends BoardOption {
  readonly json?: boolean;
  readonly last?: number;
  readonly user?: string;
}

async function* headersIn(list: MessageList, last: number): AsyncGenerator<MessageHeader> {
  for (let start = Math.max(0, list.length - last); start < list.length; start += SLICE_MAX)
    yield* await list.slice(start, SLICE_MAX);
}

/** An area may be far larger than memory. */
async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

function asJson(message: Message): string {
  const { id, uuid, areaTag, from, to, subject, body, meta } = message;
  const { fromAddress = null, toAddress = null, replyToId = null, networkId = null } = message;
  const [date, storedAt] = [message.writtenAt, message.storedAt].map((time) => new Date(time).toISOString());
  const fields = { from, to, subject, body, date, id, uuid, area: areaTag, storedAt };
  return safeJson({ ...fields, fromAddress, toAddress, replyToId, msgId: networkId, meta });
}

function asLine({ id, writtenAt, from, to, subject }: MessageHeader): string {
  const when = moment(writtenAt).format('YYYY-MM-DD HH:mm');
  return printable(`${String(id).padStart(7)}  ${when}  ${from.padEnd(20)}  ${to.padEnd(20)}  ${subject}`);
}

export function listMessages(areaTag: string, { board, json, last, user: name }: ListOptions): Promise<void> {
  // A reader such as `head` may leave early.
  process.stdout.on('error', () => process.exit());
  return withBoardData(loadBoardConfig(board).value, async ({ messages, users }) => {
    if (!messages.catalog.areas.has(areaTag))
      throw new SysopError(unknownAreaText(messages.catalog, areaTag));
    const user = await (name === undefined ? users.byId(SYSOP_USER_ID) : users.byName(name));
    if (!user && name !== undefined) throw new SysopError(`There is no user ${JSON.stringify(name)}.`);
    const view = messages.for({ user: user ?? User.anonymous(), acsSubject: UNRESTRICTED });
    const { list } = await view.open(areaTag);
    let shown = 0;
    for await (const header of headersIn(list, last ?? list.length)) {
      const message = json ? await view.get(header.id) : undefined;
      if (message) await write(`${shown++ === 0 ? '[' : ','}\n${asJson(message)}`);
      else if (!json) await write(`${asLine(header)}\n`);
    }
    if (json) await write(shown === 0 ? '[]\n' : '\n]\n');
    else if (list.length === 0) console.log(areaTag === PRIVATE_AREA ? 'No mail.' : 'No messages.');
  });
}
