import { UNRESTRICTED } from '../../../base/acs/clearance.ts';
import { SysopError } from '../../../base/runtime/errors.ts';
import { localTime } from '../../../engine/commands/local-time.ts';
import { printJsonPages, printLinePages } from '../../../engine/commands/long-list.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import { SYSOP_USER_ID, User } from '../../../engine/users/user.ts';
import { loadBoardConfig } from '../../../host/board/load-board-config.ts';
import { withBoardData } from '../../../tools/cli/board-data.ts';
import { PRIVATE_AREA, unknownAreaText } from '../conferences.ts';
import { type MessageList, SLICE_MAX } from '../lists.ts';
import type { Message, MessageHeader } from '../message.ts';
import type { ReaderView } from '../reader-view.ts';

interface ListOptions extends ReportOptions {
  readonly last?: number;
  readonly user?: string;
}

async function* lastHeaders(list: MessageList, last: number = list.length): AsyncGenerator<MessageHeader[]> {
  for (let start = Math.max(0, list.length - last); start < list.length; start += SLICE_MAX)
    yield list.slice(start, SLICE_MAX);
}

function asJson(message: Message): object {
  const { id, uuid, areaTag, from, to, subject, body, meta } = message;
  const { fromAddress = null, toAddress = null, replyToId = null, networkId = null } = message;
  const [date, storedAt] = [message.writtenAt, message.storedAt].map((time) => new Date(time).toISOString());
  const fields = { from, to, subject, body, date, id, uuid, area: areaTag, storedAt };
  return { ...fields, fromAddress, toAddress, replyToId, msgId: networkId, meta };
}

function asLine({ id, writtenAt, from, to, subject }: MessageHeader): string {
  const when = localTime(writtenAt);
  return `${String(id).padStart(7)}  ${when}  ${from.padEnd(20)}  ${to.padEnd(20)}  ${subject}`;
}

async function* asLines(pages: AsyncIterable<MessageHeader[]>): AsyncGenerator<string[]> {
  for await (const page of pages) yield page.map(asLine);
}

/** One to a page, as a body may be large. */
async function* withBodies(
  view: ReaderView,
  pages: AsyncIterable<MessageHeader[]>,
): AsyncGenerator<object[]> {
  for await (const page of pages) {
    for (const { id } of page) {
      const message = await view.get(id);
      if (message) yield [asJson(message)];
    }
  }
}

export function listMessages(areaTag: string, { board, json, last, user: name }: ListOptions): Promise<void> {
  return withBoardData(loadBoardConfig(board).value, async ({ messages, users }) => {
    if (!messages.catalog.areas.has(areaTag))
      throw new SysopError(unknownAreaText(messages.catalog, areaTag));
    const user = await (name === undefined ? users.byId(SYSOP_USER_ID) : users.byName(name));
    if (!user && name !== undefined) throw new SysopError(`There is no user ${JSON.stringify(name)}.`);
    const view = messages.for({ user: user ?? User.anonymous(), acsSubject: UNRESTRICTED });
    const { list } = await view.open(areaTag);
    if (!json && list.length === 0)
      return console.log(areaTag === PRIVATE_AREA ? 'No mail.' : 'No messages.');
    const pages = lastHeaders(list, last);
    await (json ? printJsonPages(withBodies(view, pages)) : printLinePages(asLines(pages)));
  });
}
