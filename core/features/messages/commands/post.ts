import { SysopError } from '../../../base/runtime/errors.ts';
import { splitSauce } from '../../../base/text/sauce.ts';
import type { BoardLink } from '../../../engine/commands/board-link.ts';
import type { BoardOption } from '../../../engine/commands/options.ts';
import { MESSAGE_LIMITS } from '../message.ts';
import { readTemplateFile } from '../post-template.ts';
import { MESSAGE_REQUESTS } from './requests.ts';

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
  return splitSauce(await (file === undefined ? readStdin() : readTemplateFile(file, 'file'))).picture;
}

export async function postMessage(board: BoardLink, areaTag: string, options: PostOptions): Promise<void> {
  const { from, to, subject } = options;
  const text = (await readText(options)).toString('base64');
  const id = await board.ask(MESSAGE_REQUESTS.postMessage, { areaTag, from, to, subject, text });
  console.log(`Posted message ${id} to ${areaTag}.`);
}
