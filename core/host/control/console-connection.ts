import type { Socket } from 'node:net';
import { cleanTerminalType } from '../../engine/servers/socket-connection.ts';
import type { Connection, ConnectionListener, WindowSize } from '../../engine/session/connection.ts';
import { type FromBoard, fromTerminalSchema, type Terminal } from './console-wire.ts';
import { lineOf, readMessages } from './wire.ts';

/** Room for all that a terminal gives in one read, as base64. */
const MAX_MESSAGE_BYTES = 256 * 1024;

/** The board's end of `lightbar console`. */
export class ConsoleConnection implements Connection {
  readonly serverName = 'Console';
  readonly remoteAddress = '127.0.0.1';
  readonly isLocal = true;
  readonly isSecure = true;
  readonly terminalType: string;
  windowSize: WindowSize;
  /** What the command is told when the connection closes. */
  ending: FromBoard = { farewell: null };
  readonly #socket: Socket;

  constructor(socket: Socket, { terminal, size }: Terminal) {
    this.#socket = socket;
    this.terminalType = cleanTerminalType(terminal);
    this.windowSize = size;
  }

  listen(listener: ConnectionListener): void {
    this.#socket.on('drain', () => listener.drain()).on('close', () => listener.close());
    readMessages(this.#socket, MAX_MESSAGE_BYTES, (sent) => {
      const message = fromTerminalSchema.parse(sent);
      if ('keys' in message) return listener.data(Buffer.from(message.keys, 'base64'));
      this.windowSize = message.size;
      listener.resize(message.size);
    });
    this.#send({ isOpen: true });
  }

  write(bytes: Buffer): boolean {
    return this.#send({ output: bytes.toString('base64') });
  }

  pauseInput(): void {
    this.#socket.pause();
  }

  resumeInput(): void {
    this.#socket.resume();
  }

  close(): void {
    this.#send(this.ending);
    this.#socket.resume().end();
  }

  #send(message: FromBoard): boolean {
    return !this.#socket.writable || this.#socket.write(lineOf(message));
  }
}
