// A command's side of the control socket. It loads little, as `lightbar status` may run every few seconds.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { errorCode, hasErrorCode, SysopError, toError } from '../../base/runtime/errors.ts';
import type { Request, RequestType, ResultOf } from './answers.ts';
import { SOCKET_NAME, spareSocketFolder, usualSocketFolder, withShortPath } from './socket-path.ts';
import { type Greeting, LONGEST_REPLY_BYTES, lineOf, PATIENCE_MS, type Reply, readMessage } from './wire.ts';

const NOBODY_LISTENS = ['ENOENT', 'ENOTDIR', 'ECONNREFUSED', 'ECONNRESET'];

export function notYourBoard(board: string): SysopError {
  return new SysopError(`The board in ${board} belongs to another user. Run this command as that user.`);
}

/** Good for one request. */
export class BoardConnection {
  readonly pid: number;
  readonly closed: Promise<void>;
  readonly #socket: Socket;

  constructor(socket: Socket, { pid }: Greeting) {
    this.pid = pid;
    this.#socket = socket;
    this.closed = new Promise((resolve) => socket.once('close', () => resolve()));
  }

  /** For a request that goes on after its reply, as the console does. */
  get socket(): Socket {
    return this.#socket;
  }

  async ask<Type extends RequestType>(request: Request<Type>): Promise<ResultOf<Type>> {
    this.#socket.write(lineOf(request));
    const reply = (await readMessage(this.#socket, LONGEST_REPLY_BYTES)) as Reply | undefined;
    if (!reply) throw new SysopError('The board went away before it answered.');
    if ('error' in reply) throw new SysopError(reply.error);
    return reply.result as ResultOf<Type>;
  }

  close(): void {
    this.#socket.destroy();
  }
}

async function connectIn(folder: string, board: string): Promise<BoardConnection | undefined> {
  let socket: Socket;
  try {
    socket = await withShortPath(folder, SOCKET_NAME, async (path) => {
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
  const greeting = await readMessage(socket, LONGEST_REPLY_BYTES).finally(() => clearTimeout(timer));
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

/** Undefined when no running board answers. */
export async function connectToBoard(board: string, knownDb?: string): Promise<BoardConnection | undefined> {
  const usual = usualSocketFolder(board);
  const connection = await connectIn(usual, board);
  if (connection) return connection;
  const db = knownDb ?? (await findDbFolder(board));
  const spare = db === undefined ? usual : spareSocketFolder(db);
  return spare === usual ? undefined : connectIn(spare, board);
}
