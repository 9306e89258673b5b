// What a test puts into a board in memory, and reads back.
import { UNRESTRICTED } from '../../base/acs/clearance.ts';
import { AccountError } from '../../engine/users/account-error.ts';
import type { User } from '../../engine/users/user.ts';
import { type FileEntry, files } from '../../features/files/index.ts';
import { addFile } from '../../features/files/scratch-storage.ts';
import {
  type MessageAccess,
  messages,
  PRIVATE_AREA,
  type ReadMessage,
} from '../../features/messages/index.ts';
import type { Board } from '../../host/board/board.ts';

export interface TestMessage {
  /** A name. If a user has it, the message is theirs. The board's name unless given. */
  readonly from?: string;
  readonly subject?: string;
  readonly body?: string;
  readonly replyToId?: number;
}

export interface TestFile {
  readonly areaTag: string;
  readonly name: string;
  /** Its name, unless given. No two files of a board may be the same. */
  readonly contents?: string | Uint8Array;
  readonly desc?: string;
  readonly tags?: readonly string[];
  /** A user's name. */
  readonly uploader?: string;
}

interface Pages<Item> {
  readonly length: number;
  slice(start: number, count: number): Promise<Item[]>;
}

async function allOf<Item>(list: Pages<Item>): Promise<Item[]> {
  const items: Item[] = [];
  while (items.length < list.length) items.push(...(await list.slice(items.length, 1000)));
  return items;
}

async function wholeMessages(access: MessageAccess, areaTag: string): Promise<ReadMessage[]> {
  const headers = await allOf(await access.list(areaTag));
  return (await Promise.all(headers.map(({ id }) => access.get(id)))).flatMap((message) => message ?? []);
}

export class TestData {
  readonly #board: Board;

  constructor(board: Board) {
    this.#board = board;
  }

  async addMessage({
    areaTag,
    to,
    from,
    ...rest
  }: TestMessage & { readonly areaTag: string; readonly to?: string }): Promise<number> {
    const sender = from === undefined ? undefined : ((await this.#board.users.byName(from)) ?? from);
    const text = { subject: 'Hello', body: 'Hello.', ...rest, from: sender };
    const access = this.#messagesFor(undefined);
    const sending =
      areaTag === PRIVATE_AREA
        ? access.sendMail({ ...text, to: to ?? '' })
        : access.post({ ...text, areaTag, to });
    return (await sending).id;
  }

  async messagesIn(areaTag: string): Promise<ReadMessage[]> {
    if (areaTag === PRIVATE_AREA) throw new TypeError("Use mailOf to read a user's mail");
    return wholeMessages(this.#messagesFor(undefined), areaTag);
  }

  async mailOf(username: string): Promise<ReadMessage[]> {
    return wholeMessages(this.#messagesFor(await this.#user(username)), PRIVATE_AREA);
  }

  async addFile({ areaTag, name, contents = name, desc, tags, uploader }: TestFile): Promise<FileEntry> {
    const user = uploader === undefined ? undefined : await this.#user(uploader);
    return addFile(this.#board.features.get(files).base, areaTag, contents, { name, desc, tags }, user);
  }

  async filesIn(areaTag: string): Promise<FileEntry[]> {
    return allOf(
      await this.#board.features.get(files).accessFor(undefined).list({ areaTag, order: 'ascending' }),
    );
  }

  #messagesFor(user: User | undefined): MessageAccess {
    return this.#board.features.get(messages).accessFor(user && { user, acsSubject: UNRESTRICTED });
  }

  async #user(username: string): Promise<User> {
    const found = await this.#board.users.byName(username);
    if (!found) throw new AccountError('missing', `There is no user "${username}". Make one with addUser.`);
    return this.#board.nodes.ofUser(found.userId)?.user ?? found;
  }
}
