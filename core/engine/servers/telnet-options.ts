// Which options are on, by RFC 1143. We ask once and never turn an option off, so its WANTNO state
// and its queue are not needed.
import { DO, DONT, IAC, WILL, WONT } from './telnet-stream.ts';

export const BINARY = 0; // RFC 856
export const ECHO = 1; // RFC 857
export const SUPPRESS_GO_AHEAD = 3; // RFC 858
export const TERMINAL_TYPE = 24; // RFC 1091
export const WINDOW_SIZE = 31; // RFC 1073

/** Everything that we agree to, as the command that we send for it. */
const AGREEMENTS: readonly { verb: number; option: number; ask: boolean }[] = [
  // These two together make a client send each key as it is pressed.
  { verb: WILL, option: ECHO, ask: true },
  { verb: WILL, option: SUPPRESS_GO_AHEAD, ask: true },
  { verb: WILL, option: BINARY, ask: true },
  { verb: DO, option: BINARY, ask: true },
  { verb: DO, option: TERMINAL_TYPE, ask: true },
  { verb: DO, option: WINDOW_SIZE, ask: true },
  // busybox answers this request by turning ours off.
  { verb: DO, option: SUPPRESS_GO_AHEAD, ask: false },
];

export const OPENING_REQUESTS = Buffer.from(
  AGREEMENTS.flatMap(({ verb, option, ask }) => (ask ? [IAC, verb, option] : [])),
);

const ASKED = AGREEMENTS.reduce((bits, { ask }, index) => (ask ? bits | (1 << index) : bits), 0);

/** The options of one connection, once `OPENING_REQUESTS` has been sent. */
export class TelnetOptions {
  // A bit for each of AGREEMENTS: WANTYES, YES, or NO when it is in neither.
  #wanted = ASKED;
  #enabled = 0;

  /** Takes in the client's command, and returns the verb that answers it if one is due. */
  answer(verb: number, option: number): number | undefined {
    const isAboutClient = verb === WILL || verb === WONT;
    const agree = isAboutClient ? DO : WILL;
    const refuse = isAboutClient ? DONT : WONT;
    const turnsOn = verb === WILL || verb === DO;
    const index = AGREEMENTS.findIndex((entry) => entry.verb === agree && entry.option === option);
    if (index < 0) return turnsOn ? refuse : undefined;

    const bit = 1 << index;
    const wasEnabled = (this.#enabled & bit) !== 0;
    const wasWanted = (this.#wanted & bit) !== 0;
    this.#wanted &= ~bit;
    this.#enabled = turnsOn ? this.#enabled | bit : this.#enabled & ~bit;
    if (wasWanted || wasEnabled === turnsOn) return undefined;
    return turnsOn ? agree : refuse;
  }
}
