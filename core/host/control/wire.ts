// One exchange to a connection, each message a line of JSON: the board's greeting, a request, any notes, the reply.

import type { Socket } from 'node:net';
import { SysopError } from '../../base/runtime/errors.ts';
import type { Request } from '../../engine/commands/request.ts';

/** Room for the longest message that can be posted, as base64, and for a whole command line of ids. */
export const MAX_REQUEST_BYTES = 4 * 1024 * 1024;
/** For a board whose greeting names no limit, as that of release 0.1.0. */
export const FIRST_LONGEST_REQUEST_BYTES = 64 * 1024;
export const MAX_REPLY_BYTES = 128 * 1024 * 1024;
/** For the greeting, and for the request. A reply takes as long as its work. */
export const PATIENCE_MS = 10_000;

export interface Greeting {
  readonly pid: number;
  readonly longestRequest?: number;
  /** It is a command that has a stopped board open. */
  readonly isCommand?: boolean;
}

export interface RequestMessage {
  readonly type: string;
}

export const UNKNOWN_REQUEST = 'The running board does not know this request. After an upgrade, restart it.';

export const messageOf = ({ name }: Request, fields: unknown): RequestMessage => ({
  ...Object(fields),
  type: name,
});

export type Reply = { readonly result?: unknown } | { readonly error: string };

const NEWLINE = 0x0a;

export const lineOf = (message: object): string => `${JSON.stringify(message)}\n`;

/** The next message, or undefined if the connection ends first. Each side waits its turn, so none follows it. */
export function readMessage(socket: Socket, mostBytes: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    const onClose = (): void => resolve(undefined);
    const onData = (chunk: Buffer): void => {
      const end = chunk.indexOf(NEWLINE);
      chunks.push(end < 0 ? chunk : chunk.subarray(0, end));
      bytes += end < 0 ? chunk.length : end;
      if (end < 0 && bytes <= mostBytes) return;
      socket.off('data', onData).off('close', onClose);
      if (bytes > mostBytes) {
        reject(new SysopError(`A message on the control socket is longer than ${mostBytes} bytes.`));
        return;
      }
      try {
        resolve(JSON.parse(Buffer.concat(chunks).toString()));
      } catch {
        reject(new SysopError('A message on the control socket is not JSON.'));
      }
    };
    if (socket.destroyed) onClose();
    else socket.on('data', onData).on('close', onClose);
  });
}

/** Gives each message to `take`. One that is too long, is not JSON or makes `take` throw ends the connection. */
export function readMessages(socket: Socket, mostBytes: number, take: (message: unknown) => void): void {
  let unfinished = '';
  socket.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    try {
      if (unfinished.length > mostBytes) throw new Error(`A message is longer than ${mostBytes} bytes`);
      for (const line of lines) take(JSON.parse(line));
    } catch (error) {
      socket.destroy(error as Error);
    }
  });
}
