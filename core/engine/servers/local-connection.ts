import type { ReadStream, WriteStream } from 'node:tty';
import { STOP_SIGNALS } from '../../base/runtime/stop-signals.ts';
import type { Connection, ConnectionListener, WindowSize } from '../session/connection.ts';
import { cleanTerminalType } from './socket-connection.ts';

export interface LocalTerminal {
  readonly input: ReadStream;
  readonly output: WriteStream;
  /** `TERM`. */
  readonly type: string;
}

const CTRL_C = 0x03;
// xterm's alternate screen (ctlseqs, DECSET 1049) keeps what the shell had written.
const TAKE_OVER = '\x1b[?1049h';
const HAND_BACK = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';
/** While input is paused it is still read, or Ctrl-C would go unseen. Past this much, it is dropped. */
const MAX_HELD_BYTES = 1 << 20;

/**
 * A call on this process's own terminal. It has the terminal from `listen` until it closes, and Ctrl-C, a
 * signal or the loss of the terminal closes it. However the process exits, the terminal is put back.
 */
export class LocalConnection implements Connection {
  readonly serverName = 'Local';
  readonly remoteAddress = '127.0.0.1';
  readonly isLocal = true;
  readonly isSecure = true;
  readonly terminalType: string;
  readonly #input: ReadStream;
  readonly #output: WriteStream;
  #listener: ConnectionListener | undefined;
  #held: Buffer | undefined;
  #isClosed = false;

  constructor({ input, output, type }: LocalTerminal) {
    this.#input = input;
    this.#output = output;
    this.terminalType = cleanTerminalType(type);
  }

  /** A terminal that was never given a size reports 0, which a `Line` takes for the usual one. */
  get windowSize(): WindowSize {
    return { width: this.#output.columns, height: this.#output.rows };
  }

  listen(listener: ConnectionListener): void {
    this.#listener = listener;
    // These two stay, as a terminal that has gone away also fails the last write.
    this.#input.on('error', this.close);
    this.#output.on('error', this.close);
    this.#subscribe('on');
    this.#input.setRawMode(true).resume();
    this.#output.write(TAKE_OVER);
  }

  write(bytes: Buffer): boolean {
    return this.#isClosed || this.#output.write(bytes);
  }

  pauseInput(): void {
    this.#held ??= Buffer.alloc(0);
  }

  resumeInput(): void {
    setImmediate(() => {
      const held = this.#held;
      this.#held = undefined;
      if (held?.length && !this.#isClosed) this.#listener?.data(held);
    });
  }

  readonly close = (): void => {
    const listener = this.#listener;
    if (this.#isClosed) return;
    this.#isClosed = true;
    if (!listener) return;
    this.#subscribe('off');
    this.#output.write(HAND_BACK);
    this.#input.setRawMode(false).pause();
    queueMicrotask(() => listener.close());
  };

  #subscribe(method: 'on' | 'off'): void {
    this.#input[method]('data', this.#read)[method]('end', this.close);
    this.#output[method]('resize', this.#resized)[method]('drain', this.#drained);
    for (const event of [...STOP_SIGNALS, 'exit']) process[method](event, this.close);
  }

  readonly #read = (bytes: Buffer): void => {
    if (bytes.includes(CTRL_C)) this.close();
    else if (!this.#held) this.#listener?.data(bytes);
    else if (this.#held.length < MAX_HELD_BYTES) this.#held = Buffer.concat([this.#held, bytes]);
  };

  readonly #resized = (): void => this.#listener?.resize(this.windowSize);

  readonly #drained = (): void => this.#listener?.drain();
}
