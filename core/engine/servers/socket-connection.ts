import type { Pass } from '../guard/pass.ts';
import type { ConnectionListener, WindowSize } from '../session/connection.ts';
import { type AdmittedConnection, type Call, contain, cutOffSoon, dropAfterFault } from './listener.ts';

/** Reading stops once this much input waits for the session. Until then a hang-up is noticed at once. */
const HELD_INPUT_LIMIT = 16 * 1024;
const MAX_TERMINAL_TYPE_LENGTH = 40; // RFC 1091, section 6
const MAX_WINDOW_SIDE = 0xffff;
const NOTHING = Buffer.alloc(0);

/** What a client calls its terminal, made safe to show and to log. */
export function cleanTerminalType(name: string): string {
  return name
    .replace(/[^ -~]/g, '')
    .trim()
    .slice(0, MAX_TERMINAL_TYPE_LENGTH)
    .toLowerCase();
}

/** The part of a connection that no protocol changes: holding input, delivering it and hanging up. */
export abstract class SocketConnection implements AdmittedConnection {
  abstract readonly serverName: string;
  abstract readonly isSecure: boolean;
  terminalType = '';
  windowSize: WindowSize | undefined;

  protected readonly call: Call;
  #listener: ConnectionListener | undefined;
  /** One growing buffer, because a list of one-byte packets would cost a hundred times their size. */
  #held = NOTHING;
  #heldLength = 0;
  #isPaused = false;
  #missedResize = false;
  #missedDrain = false;
  #state: 'open' | 'closing' | 'closed' = 'open';

  constructor(call: Call) {
    this.call = call;
    const hungUp = (): void => this.hungUp();
    call.socket.on('end', hungUp).on('finish', hungUp).on('close', hungUp);
  }

  get remoteAddress(): string {
    return this.call.remoteAddress;
  }

  get isLocal(): boolean {
    return this.call.isLocal;
  }

  get pass(): Pass | undefined {
    return this.call.pass;
  }

  /** Ends negotiation: from here on the line belongs to whoever `onCall` gives it to. */
  handOver(onCall: (connection: AdmittedConnection) => void): void {
    this.#missedResize = false;
    this.call.handOver(() => onCall(this));
  }

  listen(listener: ConnectionListener): void {
    process.nextTick(() => {
      this.#listener = listener;
      const size = this.windowSize;
      if (this.#missedResize && size) contain(this.call, () => listener.resize(size));
      if (this.#missedDrain) this.drained();
      this.#deliverHeld();
      if (this.#state === 'closed') this.#reportClose();
    });
  }

  write(bytes: Buffer): boolean {
    // True after a hang-up, so that nothing waits for a `drain` that cannot come.
    return this.#state !== 'open' || !this.call.socket.writable || this.transmit(bytes);
  }

  pauseInput(): void {
    this.#isPaused = true;
  }

  resumeInput(): void {
    this.#isPaused = false;
    if (this.#heldLength > 0) process.nextTick(() => this.#deliverHeld());
  }

  close(): void {
    if (this.#state !== 'open') return;
    this.#state = 'closing';
    // Input is still read and thrown away: closing on unread input is a reset, which loses the last screen.
    this.#takeHeld();
    contain(this.call, () => this.sayGoodbye());
    cutOffSoon(this.call);
  }

  /** Sends `bytes`; false when the caller is not keeping up. */
  protected abstract transmit(bytes: Buffer): boolean;

  /** Starts the protocol's orderly close, after what is still buffered. */
  protected abstract sayGoodbye(): void;

  protected get heldInputLength(): number {
    return this.#heldLength;
  }

  protected wantsToRead(): boolean {
    return this.#heldLength < HELD_INPUT_LIMIT;
  }

  protected regulateReading(): void {
    if (this.wantsToRead()) this.call.socket.resume();
    else this.call.socket.pause();
  }

  protected received(bytes: Buffer): void {
    if (this.#state !== 'open') return;
    if (this.#listener && !this.#isPaused && this.#heldLength === 0) this.#deliver(bytes);
    else this.#hold(bytes);
  }

  /** A side of 0 means that the client does not know (RFC 1073; RFC 4254, section 6.2). */
  protected resized(width: number, height: number): void {
    if (width === 0 || height === 0) return;
    const size = { width: Math.min(width, MAX_WINDOW_SIDE), height: Math.min(height, MAX_WINDOW_SIDE) };
    if (size.width === this.windowSize?.width && size.height === this.windowSize.height) return;
    this.windowSize = size;
    this.#missedResize = !this.#listener;
    if (this.#state === 'open') contain(this.call, () => this.#listener?.resize(size));
  }

  protected drained(): void {
    this.#missedDrain = !this.#listener;
    if (this.#state === 'open') contain(this.call, () => this.#listener?.drain());
  }

  protected hungUp(): void {
    if (this.#state === 'closed') return;
    if (this.#state === 'open') cutOffSoon(this.call);
    this.#state = 'closed';
    this.#reportClose();
  }

  #reportClose(): void {
    const listener = this.#listener;
    this.#listener = undefined;
    contain(this.call, () => listener?.close());
  }

  #hold(bytes: Buffer): void {
    const length = this.#heldLength + bytes.length;
    if (length > this.#held.length) this.#held = Buffer.concat([this.#held], length * 2);
    bytes.copy(this.#held, this.#heldLength);
    this.#heldLength = length;
    this.regulateReading();
  }

  #takeHeld(): Buffer {
    const bytes = this.#held.subarray(0, this.#heldLength);
    this.#held = NOTHING;
    this.#heldLength = 0;
    this.regulateReading();
    return bytes;
  }

  #deliverHeld(): void {
    if (this.#listener && !this.#isPaused && this.#heldLength > 0) this.#deliver(this.#takeHeld());
  }

  #deliver(bytes: Buffer): void {
    try {
      this.#listener?.data(bytes);
    } catch (error) {
      dropAfterFault(this.call, error);
    }
  }
}
