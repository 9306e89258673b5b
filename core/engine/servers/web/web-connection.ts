import type { Pass } from '../../guard/pass.ts';
import type { ConnectionListener, WindowSize } from '../../session/connection.ts';
import type { AdmittedConnection, Call } from '../listener.ts';
import { SocketConnection } from '../socket-connection.ts';

/** Our own page needs no negotiation: it is always the same terminal, and its messages are bare bytes. */
export class PageLine extends SocketConnection {
  readonly serverName = 'WebSocket';
  readonly isSecure = false;

  constructor(call: Call) {
    super(call);
    this.terminalType = 'xterm-256color';
    this.windowSize = { width: 80, height: 25 };
    call.socket.on('drain', () => this.drained());
    call.socket.on('data', (bytes: Buffer) => this.received(bytes));
  }

  protected transmit(bytes: Buffer): boolean {
    return this.call.socket.write(bytes);
  }

  protected sayGoodbye(): void {
    this.call.socket.end();
  }
}

/** A line that runs inside a WebSocket. How far it can be trusted is a matter of the outside. */
export class WebConnection implements AdmittedConnection {
  readonly serverName = 'WebSocket';
  /** Any site that the sysop visits can make their browser call loopback, and a proxy calls from there. */
  readonly isLocal = false;
  readonly isSecure: boolean;
  readonly #inner: AdmittedConnection;

  constructor(inner: AdmittedConnection, isSecure: boolean) {
    this.#inner = inner;
    this.isSecure = isSecure;
  }

  get remoteAddress(): string {
    return this.#inner.remoteAddress;
  }

  get pass(): Pass | undefined {
    return this.#inner.pass;
  }

  get terminalType(): string {
    return this.#inner.terminalType;
  }

  get windowSize(): WindowSize | undefined {
    return this.#inner.windowSize;
  }

  listen(listener: ConnectionListener): void {
    this.#inner.listen(listener);
  }

  write(bytes: Buffer): boolean {
    return this.#inner.write(bytes);
  }

  pauseInput(): void {
    this.#inner.pauseInput();
  }

  resumeInput(): void {
    this.#inner.resumeInput();
  }

  close(): void {
    this.#inner.close();
  }
}

/** A call from our own page, whose terminal has no transfer protocol. */
export class PageConnection extends WebConnection {
  /** The page's address, by the caller's own word. It is shown to nobody else. */
  readonly origin: string | undefined;

  constructor(inner: AdmittedConnection, isSecure: boolean, origin: string | undefined) {
    super(inner, isSecure);
    this.origin = origin && /^https?:\/\/[\w.:[\]-]{1,255}$/.test(origin) ? origin : undefined;
  }
}
