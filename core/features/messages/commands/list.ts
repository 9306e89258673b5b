import type { BoardLink } from '../../../engine/commands/board-link.ts';
import { localTime } from '../../../engine/commands/local-time.ts';
import { printJsonPages, printLinePages } from '../../../engine/commands/long-list.ts';
import type { ReportOptions } from '../../../engine/commands/options.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import type { MessageHeader } from '../message.ts';
import type { Page } from './answers.ts';
import { MESSAGE_REQUESTS } from './requests.ts';

interface ListOptions extends ReportOptions {
  readonly last?: number;
  readonly user?: string;
}

type Listed = Pick<MessageHeader, 'id' | 'writtenAt' | 'from' | 'to' | 'subject'>;

async function* pagesOf<Item extends { readonly id: number }>(
  range: Page | undefined,
  read: (page: Page) => Promise<Item[]>,
): AsyncGenerator<Item[]> {
  while (range && range.afterId < range.lastId) {
    const items = await read(range);
    yield items;
    range = { ...range, afterId: items.at(-1)?.id ?? range.lastId };
  }
}

function asLine({ id, writtenAt, from, to, subject }: Listed): string {
  const when = localTime(writtenAt);
  return `${String(id).padStart(7)}  ${when}  ${from.padEnd(20)}  ${to.padEnd(20)}  ${subject}`;
}

async function* asLines(pages: AsyncIterable<Listed[]>): AsyncGenerator<string[]> {
  for await (const page of pages) yield page.map(asLine);
}

export function listMessages(
  board: BoardLink,
  areaTag: string,
  { json, last, user }: ListOptions,
): Promise<void> {
  return board.keepOpen(async () => {
    const range = await board.ask(MESSAGE_REQUESTS.findMessages, { areaTag, user, last });
    if (json) return printJsonPages(pagesOf(range, (page) => board.ask(MESSAGE_REQUESTS.readMessages, page)));
    if (!range) return console.log(areaTag === PRIVATE_AREA ? 'No mail.' : 'No messages.');
    return printLinePages(asLines(pagesOf(range, (page) => board.ask(MESSAGE_REQUESTS.listMessages, page))));
  });
}
