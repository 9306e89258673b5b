// The command's end of a console.
import type { Socket } from 'node:net';
import { SysopError } from '../../base/runtime/errors.ts';
import { printable } from '../../base/text/width.ts';
import { LocalConnection } from '../../engine/servers/local-connection.ts';
import { connectToBoard } from './connection.ts';
import type { FromBoard, FromTerminal, Terminal } from './console-wire.ts';
import { lineOf, MAX_REPLY_BYTES, type RequestMessage, readMessages } from './wire.ts';

const GONE = 'The board went away.';

async function dial(board: string): Promise<Socket> {
  const connection = await connectToBoard(board);
  if (!connection) throw new SysopError(`The board in ${board} is not running. "lightbar start" starts it.`);
  return connection.socket;
}

/** Joins the terminal to the socket until either closes, and gives the board's last message. */
function relay(socket: Socket, terminal: LocalConnection): Promise<FromBoard> {
  const send = (message: FromTerminal): void => void socket.write(lineOf(message));
  return new Promise((resolve) => {
    const finish = (ending: FromBoard): void => {
      terminal.close();
      socket.destroy();
      resolve(ending);
    };
    socket.on('close', () => finish({ error: GONE })).on('drain', () => terminal.resumeInput());
    readMessages(socket, MAX_REPLY_BYTES, (sent) => {
      const message = sent as FromBoard | { readonly pid: number };
      if ('output' in message) {
        if (!terminal.write(Buffer.from(message.output, 'base64'))) socket.pause();
      } else if ('isOpen' in message) {
        terminal.listen({
          data(bytes): void {
            send({ keys: bytes.toString('base64') });
            if (socket.writableNeedDrain) terminal.pauseInput();
          },
          resize: (size) => send({ size }),
          drain: () => socket.resume(),
          close: () => finish({ farewell: null }),
        });
        // It may have changed since the request.
        send({ size: terminal.windowSize });
      } else if (!('pid' in message)) finish(message);
    });
  });
}

export async function attachTerminal(board: string, request: RequestMessage): Promise<void> {
  const { stdin: input, stdout: output, env } = process;
  if (!input.isTTY || !output.isTTY)
    throw new SysopError(
      'The console needs a terminal. Over SSH, use "ssh -t". For a script, use "lightbar who".',
    );
  const socket = await dial(board);
  const terminal = new LocalConnection({ input, output, type: env.TERM ?? '' });
  const { terminalType, windowSize: size } = terminal;
  socket.write(lineOf({ ...request, terminal: terminalType, size } satisfies Terminal));
  const ending = await relay(socket, terminal);
  if ('error' in ending) throw new SysopError(printable(ending.error));
  if ('farewell' in ending && ending.farewell !== null) console.log(printable(ending.farewell));
}
