import type { Timer } from '../../base/runtime/clock.ts';
import type { AdmittedConnection, Call } from './listener.ts';
import { cleanTerminalType, SocketConnection } from './socket-connection.ts';
import { BINARY, OPENING_REQUESTS, TERMINAL_TYPE, TelnetOptions, WINDOW_SIZE } from './telnet-options.ts';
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
} from './telnet-stream.ts';

/** The wait for an answer. The terminal type takes a second question, so a call waits twice at most. */
const ANSWER_WAIT_MS = 1000;
/** Further requests go unanswered. That ends a loop with a faulty client, and bounds a flood's replies. */
const MAX_ANSWERS = 256;

// RFC 1091, section 2
const IS = 0;
const SEND = 1;

export class TelnetConnection extends SocketConnection implements TelnetSink {
  readonly serverName = 'Telnet';
  readonly isSecure = false;

  readonly #options = new TelnetOptions();
  readonly #onCall: (connection: AdmittedConnection) => void;
  /** Set until the caller is handed over. */
  #wait: Timer | undefined;
  #replies: number[] | undefined;
  #answersLeft = MAX_ANSWERS;
  #terminalTypeIs: 'unasked' | 'asked' | 'settled' = 'unasked';
  #isSizeSettled = false;
  // Only for a client that refuses binary mode. One that never answers is no Telnet client, and pads nothing.
  #padsOutput = false;
  #unpadInput: ((bytes: Buffer) => Buffer) | undefined;

  /** Negotiates, then passes itself to `onCall`. */
  constructor(call: Call, onCall: (connection: AdmittedConnection) => void) {
    super(call);
    this.#onCall = onCall;
    const parser = new TelnetParser(this);
    call.socket.on('drain', () => this.drained());
    call.socket.on('data', (chunk: Buffer) => {
      parser.write(chunk);
      this.#afterChunk();
    });
    call.socket.write(OPENING_REQUESTS);
    this.#waitForAnswer();
  }

  onData(bytes: Buffer): void {
    const data = this.#unpadInput?.(bytes) ?? bytes;
    if (data.length > 0) this.received(data);
  }

  onNegotiation(verb: number, option: number): void {
    const answer = this.#options.answer(verb, option);
    if (answer !== undefined && this.#answersLeft > 0) {
      this.#answersLeft--;
      this.#reply(IAC, answer, option);
    }
    if (option === BINARY && (verb === DO || verb === DONT)) this.#padsOutput = verb === DONT;
    else if (option === BINARY) this.#unpadInput = verb === WONT ? createReturnUnpadder() : undefined;
    if (verb === WONT && option === WINDOW_SIZE) this.#isSizeSettled = true;
    if (verb === WONT && option === TERMINAL_TYPE) this.#terminalTypeIs = 'settled';
    if (verb === WILL && option === TERMINAL_TYPE && this.#terminalTypeIs === 'unasked' && this.#wait) {
      this.#terminalTypeIs = 'asked';
      this.#reply(IAC, SB, TERMINAL_TYPE, SEND, IAC, SE);
      this.#waitForAnswer();
    }
  }

  onSubnegotiation(option: number, parameters: Buffer): void {
    if (option === WINDOW_SIZE && parameters.length === 4) {
      this.#isSizeSettled = true;
      this.resized(parameters.readUInt16BE(0), parameters.readUInt16BE(2));
    } else if (option === TERMINAL_TYPE && parameters[0] === IS && this.#wait) {
      this.#terminalTypeIs = 'settled';
      this.terminalType ||= cleanTerminalType(parameters.toString('latin1', 1));
    }
  }

  protected transmit(bytes: Buffer): boolean {
    return this.call.socket.write(escapeData(this.#padsOutput ? padReturns(bytes) : bytes));
  }

  protected sayGoodbye(): void {
    this.call.socket.end();
  }

  protected override hungUp(): void {
    this.#stopWaiting();
    super.hungUp();
  }

  #reply(...bytes: number[]): void {
    this.#replies ??= [];
    this.#replies.push(...bytes);
  }

  #afterChunk(): void {
    if (this.#replies && this.call.socket.writable) this.call.socket.write(Buffer.from(this.#replies));
    this.#replies = undefined;
    if (this.#wait && this.#isSizeSettled && this.#terminalTypeIs === 'settled') this.#endNegotiation();
  }

  #waitForAnswer(): void {
    this.#stopWaiting();
    this.#wait = this.call.server.clock.after(ANSWER_WAIT_MS, () => this.#endNegotiation());
  }

  #stopWaiting(): void {
    this.#wait?.cancel();
    this.#wait = undefined;
  }

  #endNegotiation(): void {
    this.#stopWaiting();
    this.handOver(this.#onCall);
  }
}
