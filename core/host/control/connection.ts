// A command's side of the control socket. It loads little, as `lightbar status` may run every few seconds.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { errorCode, hasErrorCode, SysopError, toError } from '../../base/runtime/errors.ts';
import type { Answer, FieldsOf, Request, ResultOf } from '../../engine/commands/request.ts';
import { spareSocketFolder, usualSocketFolder, withSocketPath } from './socket-path.ts';
import {
  FIRST_LONGEST_REQUEST_BYTES,
  type Greeting,
  lineOf,
  MAX_REPLY_BYTES,
  messageOf,
  PATIENCE_MS,
  type Reply,
  type RequestMessage,
  readMessage,
  readMessages,
  UNKNOWN_REQUEST,
} from './wire.ts';

const NOBODY_LISTENS = ['ENOENT', 'ENOTDIR', 'ECONNREFUSED', 'ECONNRESET'];

export function notYourBoard(board: string): SysopError {
  return new SysopError(`The board in ${board} belongs to another user. Run this command as that user.`);
}

/** Good for one request. */
export class BoardConnection {
  readonly pid: number;
  /** False for a command that has a stopped board open. */
  readonly isRunning: boolean;
  readonly closed: Promise<void>;
  readonly #socket: Socket;
  readonly #longestRequest: number | undefined;

  constructor(socket: Socket, { pid, isCommand, longestRequest }: Greeting) {
    this.pid = pid;
    this.isRunning = !isCommand;
    this.#longestRequest = longestRequest;
    this.#socket = socket;
    this.closed = new Promise((resolve) => socket.once('close', () => resolve()));
  }

  /** For a request that goes on after its reply, as the console does. */
  get socket(): Socket {
    return this.#socket;
  }

  ask<Of extends Answer>(request: Request<Of>, fields: FieldsOf<Of>): Promise<ResultOf<Of>> {
    return this.send(messageOf(request, fields)) as Promise<ResultOf<Of>>;
  }

  async send(message: RequestMessage, onNote?: (note: unknown) => void): Promise<unknown> {
    const line = lineOf(message);
    const most = this.#longestRequest;
    if (Buffer.byteLength(line) > (most ?? FIRST_LONGEST_REQUEST_BYTES))
      throw new SysopError(most ? `A request to the board is limited to ${most} bytes.` : UNKNOWN_REQUEST);
    const reply = await new Promise<Reply | undefined>((resolve) => {
      readMessages(this.#socket, MAX_REPLY_BYTES, (sent) => {
        const each = sent as Reply | { readonly note: unknown };
        if ('note' in each) onNote?.(each.note);
        else resolve(each);
      });
      void this.closed.then(() => resolve(undefined));
      this.#socket.write(line);
    });
    if (!reply) throw new SysopError('The board went away before it answered.');
    if ('error' in reply) throw new SysopError(reply.error);
    return reply.result;
  }

  close(): void {
    this.#socket.destroy();
  }
}

async function connectIn(folder: string, board: string): Promise<BoardConnection | undefined> {
  let socket: Socket;
  try {
    socket = await withSocketPath(folder, async (path) => {
      const opening = connect(path).on('error', () => {});
      await once(opening, 'connect');
      return opening;
    });
  } catch (cause) {
    if (hasErrorCode(cause, ...NOBODY_LISTENS)) return undefined;
    if (hasErrorCode(cause, 'EACCES', 'EPERM')) throw notYourBoard(board);
    throw new SysopError(`Cannot reach the board in ${board}: ${toError(cause).message}`, { cause });
  }
  const timer = setTimeout(() => socket.destroy(new Error('Timed out')), PATIENCE_MS);
  const greeting = await readMessage(socket, MAX_REPLY_BYTES).finally(() => clearTimeout(timer));
  if (greeting) return new BoardConnection(socket, greeting as Greeting);
  if (!socket.errored || errorCode(socket.errored)) return undefined;
  throw new SysopError(`The board in ${board} has not answered for ${PATIENCE_MS / 1000} seconds.`);
}

/** The board's `paths.db`, or undefined if its config does not load. */
export async function findDbFolder(board: string): Promise<string | undefined> {
  const { loadBoardConfig } = await import('../board/load-board-config.ts');
  try {
    return loadBoardConfig(board).value.paths.db;
  } catch (error) {
    if (error instanceof SysopError) return undefined;
    throw error;
  }
}

/** To a running board, or to a command that answers others while it runs an event. */
export async function connectToHolder(board: string, knownDb?: string): Promise<BoardConnection | undefined> {
  const usual = usualSocketFolder(board);
  const connection = await connectIn(usual, board);
  if (connection) return connection;
  const db = knownDb ?? (await findDbFolder(board));
  const spare = db === undefined ? usual : spareSocketFolder(db);
  return spare === usual ? undefined : connectIn(spare, board);
}

/** Undefined when no running board answers. */
export async function connectToBoard(board: string, knownDb?: string): Promise<BoardConnection | undefined> {
  const connection = await connectToHolder(board, knownDb);
  if (connection?.isRunning) return connection;
  connection?.close();
  return undefined;
}
