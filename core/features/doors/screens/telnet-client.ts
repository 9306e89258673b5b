// Our side of a call to another system. It asks for nothing, and agrees to what a terminal would.
import type { Socket } from 'node:net';
import type { WindowSize } from '../../../engine/api.ts';
import {
  BINARY,
  ECHO,
  SUPPRESS_GO_AHEAD,
  TERMINAL_TYPE,
  WINDOW_SIZE,
} from '../../../engine/servers/telnet-options.ts';
import {
  createReturnUnpadder,
  DO,
  DONT,
  escapeData,
  IAC,
  padReturns,
  SB,
  SE,
  TelnetParser,
  type TelnetSink,
  WILL,
  WONT,
} from '../../../engine/servers/telnet-stream.ts';

const WE_WILL: readonly number[] = [BINARY, SUPPRESS_GO_AHEAD, TERMINAL_TYPE, WINDOW_SIZE];
const HOST_MAY: readonly number[] = [BINARY, SUPPRESS_GO_AHEAD, ECHO];
/** Further requests go unanswered. That ends a loop with a faulty host, and bounds a flood's replies. */
const MAX_ANSWERS = 1024;
// RFC 1091, section 2
const [IS, SEND] = [0, 1];

export class TelnetClient implements TelnetSink {
  readonly #socket: Socket;
  readonly #terminalType: string;
  readonly #parser = new TelnetParser(this);
  readonly #unpad = createReturnUnpadder();
  readonly #ours = new Set<number>();
  readonly #hosts = new Set<number>();
  #size: WindowSize;
  #answersLeft = MAX_ANSWERS;
  #hasNegotiated = false;
  #data: Buffer | undefined;

  constructor(socket: Socket, terminalType: string, size: WindowSize) {
    this.#socket = socket;
    this.#terminalType = terminalType;
    this.#size = size;
  }

  /** Answers the commands in a chunk from the host, and returns the rest. */
  readonly unwrap = (chunk: Buffer): Buffer => {
    this.#parser.write(chunk);
    const data = this.#data ?? Buffer.alloc(0);
    this.#data = undefined;
    return data;
  };

  readonly wrap = (bytes: Buffer): Buffer => escapeData(this.#pads(this.#ours) ? padReturns(bytes) : bytes);

  /** RFC 1073 */
  readonly resize = (size: WindowSize): void => {
    this.#size = size;
    const { width, height } = size;
    if (this.#ours.has(WINDOW_SIZE))
      this.#subnegotiate(WINDOW_SIZE, [width >> 8, width & 255, height >> 8, height & 255]);
  };

  onData(bytes: Buffer): void {
    this.#data = this.#pads(this.#hosts) ? this.#unpad(bytes) : bytes;
  }

  /** Only a change is answered (RFC 854, "General considerations"). */
  onNegotiation(verb: number, option: number): void {
    const isAboutUs = verb === DO || verb === DONT;
    const enabled = isAboutUs ? this.#ours : this.#hosts;
    const turnsOn = verb === DO || verb === WILL;
    this.#hasNegotiated = true;
    if (turnsOn === enabled.has(option) || this.#answersLeft-- <= 0) return;
    const agrees = turnsOn && (isAboutUs ? WE_WILL : HOST_MAY).includes(option);
    if (agrees) enabled.add(option);
    else enabled.delete(option);
    const [yes, no] = isAboutUs ? [WILL, WONT] : [DO, DONT];
    this.#send([IAC, agrees ? yes : no, option]);
    if (agrees && option === WINDOW_SIZE) this.resize(this.#size);
  }

  onSubnegotiation(option: number, parameters: Buffer): void {
    if (option === TERMINAL_TYPE && parameters[0] === SEND && this.#answersLeft-- > 0)
      this.#subnegotiate(TERMINAL_TYPE, [IS, ...Buffer.from(this.#terminalType)]);
  }

  /** A host that never negotiates is a bare socket, to which a NUL would be a key. */
  #pads(options: ReadonlySet<number>): boolean {
    return this.#hasNegotiated && !options.has(BINARY);
  }

  #subnegotiate(option: number, parameters: readonly number[]): void {
    this.#send([IAC, SB, option, ...escapeData(Buffer.from(parameters)), IAC, SE]);
  }

  #send(bytes: readonly number[]): void {
    if (this.#socket.writable && !this.#socket.writableNeedDrain) this.#socket.write(Buffer.from(bytes));
  }
}
