import type { Connection, ConnectionListener, WindowSize } from '../../engine/session/connection.ts';

/** A line with no socket behind it. */
export class MemoryConnection implements Connection {
  readonly serverName: string;
  readonly remoteAddress = '127.0.0.1';
  readonly isLocal = true;
  readonly isSecure: boolean;
  readonly terminalType: string;
  readonly windowSize: WindowSize;
  readonly output: Buffer[] = [];
  #listener: ConnectionListener | undefined;

  constructor(
    terminalType: string,
    windowSize: WindowSize,
    { serverName, isSecure }: Pick<Connection, 'serverName' | 'isSecure'> = {
      serverName: 'Telnet',
      isSecure: false,
    },
  ) {
    this.serverName = serverName;
    this.isSecure = isSecure;
    this.terminalType = terminalType;
    this.windowSize = windowSize;
  }

  send(bytes: Buffer): void {
    this.#listener?.data(bytes);
  }

  listen(listener: ConnectionListener): void {
    this.#listener = listener;
  }

  write(bytes: Buffer): boolean {
    this.output.push(bytes);
    return true;
  }

  pauseInput(): void {}

  resumeInput(): void {}

  close(): void {
    const listener = this.#listener;
    this.#listener = undefined;
    listener?.close();
  }
}
