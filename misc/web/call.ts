// The line to the board.

/** Well under the server's limit on a message, which a long paste would pass. */
const MESSAGE_BYTES = 16 * 1024;
const TOKEN_KEY = 'sysopToken';

export interface CallListener {
  opened(): void;
  received(bytes: Uint8Array): void;
  closed(wasOpen: boolean): void;
}

export class Call {
  readonly #listener: CallListener;
  #socket: WebSocket | undefined;
  #token: string | undefined;

  constructor(listener: CallListener) {
    this.#listener = listener;
  }

  /** Moves the sysop's token out of the address bar, to where it outlasts a reload. True if there was one. */
  takeToken(): boolean {
    const token = /^#sysop=([\w-]+)/.exec(location.hash)?.[1];
    if (token) history.replaceState(null, '', location.pathname + location.search);
    this.#token = token ?? this.#token;
    try {
      if (token) sessionStorage.setItem(TOKEN_KEY, token);
      this.#token ??= sessionStorage.getItem(TOKEN_KEY) ?? undefined;
    } catch {
      // Where storage is forbidden, the token lasts as long as the page.
    }
    return token !== undefined;
  }

  /** Ends any call in progress, without a word to the listener, and makes a new one. */
  dial(): void {
    this.#socket?.close();
    // The page's own path, so that a proxy can put the board under any.
    const address = `${location.protocol.replace('http', 'ws')}//${location.host}${location.pathname}`;
    const socket = new WebSocket(address, this.#token ? ['lightbar', `token.${this.#token}`] : ['lightbar']);
    let wasOpen = false;
    this.#socket = socket;
    socket.binaryType = 'arraybuffer';
    socket.onopen = (): void => {
      wasOpen = true;
      this.#listener.opened();
    };
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>): void =>
      this.#listener.received(new Uint8Array(data));
    socket.onclose = (): void => {
      if (socket === this.#socket) this.#listener.closed(wasOpen);
    };
  }

  send(text: string): void {
    if (this.#socket?.readyState !== WebSocket.OPEN) return;
    const bytes = new TextEncoder().encode(text);
    for (let at = 0; at < bytes.length; at += MESSAGE_BYTES)
      this.#socket.send(bytes.subarray(at, at + MESSAGE_BYTES));
  }
}
