import { SysopError } from '../../../base/runtime/errors.ts';
import { splitSauce } from '../../../base/text/sauce.ts';
import type { BoardOption } from '../../../engine/commands/options.ts';
import { SYSOP_USER_ID } from '../../../engine/users/user.ts';
import type { Users } from '../../../engine/users/users.ts';
import { loadBoardConfig } from '../../../host/board/load-board-config.ts';
import { tellBoard } from '../../../tools/cli/ask-board.ts';
import { withBoardData } from '../../../tools/cli/board-data.ts';
import type { Addressing } from '../addressing.ts';
import { PRIVATE_AREA } from '../conferences.ts';
import { type Addressee, MESSAGE_LIMITS, TO_ALL } from '../message.ts';
import { decodeTemplate, readTemplateFile } from '../post-template.ts';

interface PostOptions extends BoardOption {
  readonly subject: string;
  readonly body?: string;
  readonly file?: string;
  readonly from?: string;
  readonly to?: string;
}

async function readStdin(): Promise<Buffer> {
  if (process.stdin.isTTY) console.error('Type the message, then Ctrl-D on a line of its own.');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MESSAGE_LIMITS.body) throw new SysopError(`The message is over ${MESSAGE_LIMITS.body} bytes.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function readText({ body, file }: PostOptions): Promise<Buffer> {
  if (body !== undefined && file !== undefined) throw new SysopError('Give --body or --file, not both.');
  if (body !== undefined) return Buffer.from(body);
  return splitSauce(await (file === undefined ? readStdin() : readTemplateFile(file))).picture;
}

async function addresseeOf(
  areaTag: string,
  to: string | undefined,
  users: Users,
  addressing: Addressing,
): Promise<Addressee> {
  if (areaTag !== PRIVATE_AREA) return { to: to ?? TO_ALL };
  if (to === undefined) throw new SysopError('Private mail needs --to.');
  const found = await addressing.find(to, users);
  if (!found) throw new SysopError(`${JSON.stringify(to)} is neither a user nor a network address.`);
  return found;
}

export async function postMessage(areaTag: string, options: PostOptions): Promise<void> {
  const config = loadBoardConfig(options.board).value;
  const { text: body, encoding } = decodeTemplate(await readText(options), undefined);
  if (body.trim() === '') throw new SysopError('The message is empty.');
  await withBoardData(config, async ({ messages, users }) => {
    const { from, to, subject } = options;
    const author = await (from === undefined ? users.byId(SYSOP_USER_ID) : users.byName(from));
    const { id } = await messages.post({
      areaTag,
      ...(await addresseeOf(areaTag, to, users, messages.addressing)),
      from: author?.username ?? from ?? config.general.boardName,
      fromUserId: author?.userId,
      subject,
      body,
      meta: encoding ? { System: { explicit_encoding: encoding } } : undefined,
    });
    console.log(`Posted message ${id} to ${areaTag}.`);
  });
  await tellBoard(options.board, 'followUpMail');
}
