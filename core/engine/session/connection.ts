export interface WindowSize {
  readonly width: number;
  readonly height: number;
}

export interface ConnectionListener {
  /** What the caller sent, without protocol framing. Every form of Enter arrives as it was sent. */
  data(bytes: Buffer): void;
  resize(size: WindowSize): void;
  /** The line takes output again after `write` returned false. */
  drain(): void;
  /** Called once, whichever side hung up. */
  close(): void;
}

/** One caller's line, whatever protocol carries it. A server hands it over once it has negotiated. */
export interface Connection {
  /** As callers see it: `Telnet`, `SSH`. */
  readonly serverName: string;
  /** IPv4 addresses come without an IPv6 prefix. */
  readonly remoteAddress: string;
  readonly isLocal: boolean;
  readonly isSecure: boolean;
  /** Lower case and printable; empty when the client named none. */
  readonly terminalType: string;
  /** The last size that the client reported, if any. */
  readonly windowSize: WindowSize | undefined;
  /** Starts delivery. What arrived earlier, a hang-up included, follows in order on a later tick. */
  listen(listener: ConnectionListener): void;
  /** False when the caller is not keeping up: wait for `drain`. Harmless after a hang-up. */
  write(bytes: Buffer): boolean;
  /** Stops and restarts reading, so that a flood stays in the caller's own buffers. */
  pauseInput(): void;
  resumeInput(): void;
  /** Sends what is still buffered, then hangs up. A caller who does not read is cut off shortly after. */
  close(): void;
}
