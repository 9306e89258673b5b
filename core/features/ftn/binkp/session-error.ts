/** Why a session ended early, in words for the sysop. */
export class SessionError extends Error {
  override readonly name: string = 'SessionError';
  /** What the peer is told in an M_ERR, or for a busy session an M_BSY. */
  readonly reply: string | undefined;
  /** Nothing is wrong but the moment. */
  readonly busy: boolean;

  constructor(reason: string, { reply, busy = false }: { reply?: string; busy?: boolean } = {}) {
    super(reason);
    this.reply = reply;
    this.busy = busy;
  }
}

/** The peer has broken the protocol by sending `what`. */
export function violation(what: string): SessionError {
  return new SessionError(`the other system sent ${what}`, { reply: `You sent ${what}` });
}
