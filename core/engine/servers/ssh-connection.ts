import type { Connection as Client, PseudoTtyInfo, ServerChannel, Session } from 'ssh2';
import { type Call, contain } from './listener.ts';
import { cleanTerminalType, SocketConnection } from './socket-connection.ts';

/** `write` returns false once this much waits for the client's window or for a key exchange. */
const OUTPUT_HIGH_WATER = 16 * 1024;
/** Reading stops while this much output is unsent, or the replies to a flood of requests would pile up. */
const UNREAD_OUTPUT_LIMIT = 256 * 1024;
/** Twice the window that ssh2 grants, so only a client that sends on and never reads gets this far. */
const MAX_HELD_INPUT = 4 * 1024 * 1024;
const NOTHING = Buffer.alloc(0);

export interface Shell {
  readonly client: Client;
  readonly session: Session;
  readonly channel: ServerChannel;
  readonly terminal: Pick<PseudoTtyInfo, 'term' | 'cols' | 'rows'>;
}

/**
 * An SSH shell. ssh2 writes to the socket without heeding it and buffers megabytes in each channel,
 * so flow control in both directions is done here.
 */
export class SshConnection extends SocketConnection {
  readonly serverName = 'SSH';
  readonly isSecure = true;

  readonly #channel: ServerChannel;
  #owesDrain = false;
  /** Output that ssh2 has queued until a key exchange ends. */
  #awaitingKeys = 0;

  constructor(call: Call, { client, session, channel, terminal }: Shell) {
    super(call);
    this.#channel = channel;
    this.terminalType = cleanTerminalType(terminal.term);
    this.resized(terminal.cols, terminal.rows);

    session.on('window-change', (_accept, _reject, { cols, rows }) => this.resized(cols, rows));
    // The end of the client's input is no hang-up: `ssh host < keys` still wants to see the screens.
    session.on('close', () => {
      this.hungUp();
      // ssh2 answers the client's close after this event.
      process.nextTick(() => contain(call, () => client.end()));
    });
    client.on('rekey', () => {
      this.#awaitingKeys = 0;
      this.#outputMoved();
    });
    channel.on('error', () => call.socket.destroy());
    channel.on('data', (bytes: Buffer) => {
      this.received(bytes);
      if (this.heldInputLength > MAX_HELD_INPUT) call.socket.destroy();
    });
    call.socket.on('data', () => this.regulateReading()).on('drain', this.#outputMoved);
  }

  protected transmit(bytes: Buffer): boolean {
    const { socket } = this.call;
    const writtenBefore = socket.bytesWritten;
    // ssh2 writes a packet in pieces, and each would travel alone.
    socket.cork();
    contain(this.call, () => this.#channel.write(bytes, this.#outputMoved));
    socket.uncork();
    if (this.#awaitsWindow) this.regulateReading();
    else if (socket.bytesWritten === writtenBefore) this.#awaitingKeys += bytes.length;
    this.#owesDrain ||= this.#isCongested;
    return !this.#owesDrain;
  }

  protected sayGoodbye(): void {
    const channel = this.#channel;
    const exit = (): void => {
      if (!this.call.socket.writable) return;
      channel.exit(0);
      channel.eof();
      // The line stays up until the client closes its side too, or OpenSSH would exit with 255.
      channel.close();
    };
    channel.write(NOTHING, () => contain(this.call, exit));
  }

  protected override wantsToRead(): boolean {
    if (this.call.socket.writableLength > UNREAD_OUTPUT_LIMIT) return false;
    // What frees our output lies behind the input, and the session may be waiting for that output.
    return super.wantsToRead() || this.#awaitsWindow || this.#awaitingKeys > 0;
  }

  get #awaitsWindow(): boolean {
    return this.#channel.writableLength > 0;
  }

  get #isCongested(): boolean {
    const waiting = this.#channel.writableLength + this.#awaitingKeys;
    return waiting >= OUTPUT_HIGH_WATER || this.call.socket.writableNeedDrain;
  }

  readonly #outputMoved = (): void => {
    this.regulateReading();
    if (!this.#owesDrain || this.#isCongested) return;
    this.#owesDrain = false;
    this.drained();
  };
}
