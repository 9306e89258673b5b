import type { Visit } from './visit.ts';

/** The caller's terminal, for menus that write to it directly. Once the menu is left, writing does nothing. */
export class Term {
  readonly #visit: Visit;

  /** @internal */
  constructor(visit: Visit) {
    this.#visit = visit;
  }

  get termWidth(): number {
    return this.#visit.screen.width;
  }

  get termHeight(): number {
    return this.#visit.screen.height;
  }

  get termType(): string {
    return this.#visit.session.connection.terminalType;
  }

  get env(): { readonly TERM: string } {
    return { TERM: this.termType };
  }

  /** `utf8`, `cp437` or another code page. */
  get outputEncoding(): string {
    return this.#visit.screen.profile.encoding.name;
  }

  set outputEncoding(name: string) {
    this.#visit.session.line.setEncoding(name);
  }

  /** Writes text and escape sequences at the cursor. A line feed starts a new line. */
  write(text: string | Buffer, convertsLineFeeds: boolean | null = true, done?: () => void): void {
    const converts = convertsLineFeeds !== false && typeof text === 'string';
    this.rawWrite(converts ? text.replace(/\r?\n/g, '\r\n') : text, done);
  }

  /** As `write`, with line feeds left alone. Bytes are taken to be in the terminal's encoding. */
  rawWrite(data: string | Buffer, done?: () => void): void {
    const visit = this.#visit;
    const { line, screen } = visit.session;
    if (visit.screen === screen) {
      line.writeAnsi(Buffer.isBuffer(data) ? screen.profile.encoding.createDecoder()(data) : String(data));
    }
    if (done) void visit.answer(Promise.resolve(), done);
  }
}
