// A WebSocket (RFC 6455) as a stream of bytes, in whichever packing the client asked for.
import { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Clock, Timer } from '../../../base/runtime/clock.ts';

/** Under the minute of silence after which proxies hang up. A ping must be answered before the next. */
const PING_INTERVAL_MS = 30_000;
const NORMAL_CLOSURE = 1000; // RFC 6455, section 7.4.1

interface Packing {
  pack(bytes: Buffer): Buffer | string;
  /** Takes a text message, in UTF-8. Binary messages are bytes as they are. */
  unpack(text: Buffer): Buffer;
}

const BINARY: Packing = { pack: (bytes) => bytes, unpack: (text) => text };

/** By subprotocol, the best first. fTelnet offers all three. Any other name, or none, means binary. */
export const PACKINGS: ReadonlyMap<string, Packing> = new Map([
  ['binary', BINARY],
  [
    'base64',
    { pack: (bytes) => bytes.toString('base64'), unpack: (text) => Buffer.from(text.toString(), 'base64') },
  ],
  [
    'plain',
    { pack: (bytes) => bytes.toString('latin1'), unpack: (text) => Buffer.from(text.toString(), 'latin1') },
  ],
]);

type Done = (error?: Error | null) => void;

export class FrameStream extends Duplex {
  readonly #webSocket: WebSocket;
  readonly #packing: Packing;
  readonly #clock: Clock;
  #pingTimer: Timer;
  #hasBeenHeard = true;
  #isAnswering = false;
  #unansweredPing: Buffer | undefined;

  constructor(webSocket: WebSocket, clock: Clock) {
    super();
    this.#webSocket = webSocket;
    this.#packing = PACKINGS.get(webSocket.protocol) ?? BINARY;
    this.#clock = clock;
    this.#pingTimer = clock.after(PING_INTERVAL_MS, () => this.#ping());
    webSocket.on('message', (message: Buffer, isBinary) => {
      this.#hasBeenHeard = true;
      // A copy, as even a one-byte message keeps the whole packet that it came in.
      if (!this.push(isBinary ? Buffer.from(message) : this.#packing.unpack(message))) webSocket.pause();
    });
    webSocket.on('ping', (data) => this.#answerPing(data));
    webSocket.on('pong', () => {
      this.#hasBeenHeard = true;
    });
    // `ws` has sent its reason by now. Ending the stream gives that a moment to arrive.
    webSocket.on('error', () => this.end());
    webSocket.on('close', () => this.destroy());
  }

  override _read(): void {
    this.#webSocket.resume();
  }

  /** Done only once the system has taken the bytes, so a caller who does not read holds up the writer. */
  override _writev(writes: { chunk: Buffer }[], done: Done): void {
    const bytes = Buffer.concat(writes.map(({ chunk }) => chunk));
    // A failed send is a hang-up, and `close` follows it.
    this.#webSocket.send(this.#packing.pack(bytes), () => done());
  }

  override _final(done: Done): void {
    this.#webSocket.close(NORMAL_CLOSURE);
    done();
  }

  override _destroy(_error: Error | null, done: Done): void {
    this.#pingTimer.cancel();
    this.#webSocket.terminate();
    done();
  }

  /** RFC 6455, section 5.5.3: only the latest need be answered, so no pongs pile up for one who does not read. */
  #answerPing(data: Buffer): void {
    this.#unansweredPing = this.#isAnswering ? data : undefined;
    if (this.#isAnswering) return;
    this.#isAnswering = true;
    this.#webSocket.pong(data, undefined, () => {
      this.#isAnswering = false;
      if (this.#unansweredPing) this.#answerPing(this.#unansweredPing);
    });
  }

  // Behind a proxy, nothing else shows that a phone has lost its signal and still holds its user's node.
  #ping(): void {
    if (!this.#hasBeenHeard && !this.#webSocket.isPaused) return void this.destroy();
    this.#hasBeenHeard = false;
    this.#webSocket.ping();
    this.#pingTimer = this.#clock.after(PING_INTERVAL_MS, () => this.#ping());
  }
}
