// One session's socket as frames, with its timeouts and back-pressure.
import type { Socket } from 'node:net';
import type { Clock, Timer } from '../../../base/runtime/clock.ts';
import { errorCode } from '../../../base/runtime/errors.ts';
import { type Command, commandFrame, dataFrame, type Frame, FrameReader, peerText } from './frames.ts';
import { SessionError, violation } from './session-error.ts';

/** Replies never wait for the peer to read, or two senders would deadlock. This bounds them instead. */
const MAX_UNREAD_BYTES = 2 * 1024 * 1024;
/** Closing on unread input sends a reset, which can overtake our last frames. So the peer closes first. */
const LINGER_MS = 3000;

const CONNECTION_FAULTS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing answers on that host and port',
  ENOTFOUND: 'the host name is not known',
  EAI_AGAIN: 'the host name could not be looked up',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the host cannot be reached',
};

export class Wire {
  /** Commands sent and taken, by which both sides tell an empty batch. */
  commands = 0;
  readonly #socket: Socket;
  readonly #clock: Clock;
  readonly #reader = new FrameReader();
  readonly #waiters: (() => void)[] = [];
  #frames: Frame[] = [];
  #lastMovedAt: number;
  #idleTimer: Timer | undefined;
  #deadline: Timer | undefined;
  #parting: Timer | undefined;
  #fault: Error | undefined;
  #isDrained = false;
  #isStopped = false;

  constructor(socket: Socket, clock: Clock, idleMs: number) {
    this.#socket = socket;
    this.#clock = clock;
    this.#lastMovedAt = clock.elapsed();
    this.#watchIdle(idleMs);
    socket.on('data', (chunk: Buffer) => {
      if (this.#isStopped) return;
      this.#frames = this.#reader.push(chunk).reverse().concat(this.#frames);
      socket.pause();
      this.#moved();
    });
    // A caller may have hung up while it waited for its session.
    this.#isDrained = socket.destroyed || socket.readableEnded;
    socket.on('drain', () => this.#moved());
    // After any other error the frames that came before it still count, and `close` follows.
    socket.on('error', (error) => {
      const cause = CONNECTION_FAULTS[errorCode(error) ?? ''];
      if (socket.bytesRead === 0)
        this.stop(new SessionError(cause ?? `the call failed (${errorCode(error)})`));
    });
    for (const event of ['end', 'close']) {
      socket.on(event, () => {
        this.#isDrained = true;
        this.#moved();
      });
    }
  }

  get isStopped(): boolean {
    return this.#isStopped;
  }

  /** Ends the session with `reason` in `ms`, unless this is called again. Without arguments, never. */
  setDeadline(...limit: [] | [ms: number, reason: string]): void {
    this.#deadline?.cancel();
    if (limit.length === 0 || this.#isStopped) return;
    const [ms, reason] = limit;
    this.#deadline = this.#clock.after(ms, () => this.stop(new SessionError(reason, { reply: 'Timeout' })));
  }

  /** Stops without a fault in `ms`, unless another frame is taken first. */
  stopAfterSilence(ms: number): void {
    this.#parting?.cancel();
    if (!this.#isStopped) this.#parting = this.#clock.after(ms, () => this.stop());
  }

  /** Undefined once the peer has hung up or `stop` is called. M_ERR and M_BSY are thrown. */
  async next(): Promise<Frame | undefined> {
    while (!this.#isStopped && !this.#isDrained && this.#frames.length === 0) {
      this.#socket.resume();
      await this.#change();
    }
    this.#parting?.cancel();
    if (this.#fault) throw this.#fault;
    const frame = this.#isStopped ? undefined : this.#frames.pop();
    if (frame?.type === 'ERR') throw new SessionError(`the other system says: ${peerText(frame.text)}`);
    if (frame?.type === 'BSY') {
      throw new SessionError(`the other system is busy: ${peerText(frame.text)}`, { busy: true });
    }
    if (frame && frame.type !== 'data') this.commands++;
    return frame;
  }

  send(command: Command, text?: string): void {
    this.commands++;
    if (this.#socket.writable) this.#socket.write(commandFrame(command, text));
    if (this.#socket.writableLength > MAX_UNREAD_BYTES)
      this.stop(violation('commands without reading the replies'));
  }

  /** Resolves when there is room for more, or there never will be. */
  async sendData(data: Buffer): Promise<void> {
    if (this.#socket.writable) this.#socket.write(dataFrame(data));
    this.#lastMovedAt = this.#clock.elapsed();
    while (!this.#isStopped && (this.#socket.writableNeedDrain || !this.#socket.writable))
      await this.#change();
  }

  /** Makes `next` give up: with `fault` thrown, if there is one. */
  stop(fault?: Error): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.#fault = fault;
    this.#idleTimer?.cancel();
    this.#deadline?.cancel();
    this.#parting?.cancel();
    this.#moved();
  }

  hangUp(): void {
    this.stop();
    const socket = this.#socket;
    if (socket.connecting) socket.destroy();
    if (socket.destroyed) return;
    const linger = this.#clock.after(LINGER_MS, () => socket.destroy());
    socket.on('close', () => linger.cancel());
    socket.end().resume();
  }

  #change(): Promise<void> {
    return new Promise((wake) => this.#waiters.push(wake));
  }

  #moved(): void {
    this.#lastMovedAt = this.#clock.elapsed();
    for (const wake of this.#waiters.splice(0)) wake();
  }

  #watchIdle(idleMs: number): void {
    const leftMs = this.#lastMovedAt + idleMs - this.#clock.elapsed();
    if (leftMs > 0) this.#idleTimer = this.#clock.after(leftMs, () => this.#watchIdle(idleMs));
    else
      this.stop(new SessionError(`the line was silent for ${idleMs / 1000} seconds`, { reply: 'Timeout' }));
  }
}
