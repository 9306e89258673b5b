import { Duplex } from 'node:stream';
import { parseMarkup } from '../../base/text/markup.ts';
import { toAnsi } from '../../base/text/styled.ts';
import type { Visit } from './visit.ts';

/** The caller's terminal, for menus that write to it directly. Once the menu is left, writing does nothing. */
export class Term {
  readonly #visit: () => Visit;
  #claimedWidth: number | undefined;
  #claimedHeight: number | undefined;
  #decode: ((bytes: Buffer) => string) | undefined;
  #output: Duplex | undefined;

  /** @internal */
  constructor(visit: () => Visit) {
    this.#visit = visit;
  }

  /** Setting the size changes only what this menu reads back. */
  get termWidth(): number {
    return this.#claimedWidth ?? this.#visit().screen.width;
  }

  set termWidth(width: number) {
    this.#claimedWidth = width;
  }

  get termHeight(): number {
    return this.#claimedHeight ?? this.#visit().screen.height;
  }

  set termHeight(height: number) {
    this.#claimedHeight = height;
  }

  get termType(): string {
    return this.#visit().session.connection.terminalType;
  }

  get env(): { readonly TERM: string } {
    return { TERM: this.termType };
  }

  /** `utf8`, `cp437` or another code page. */
  get outputEncoding(): string {
    return this.#visit().screen.profile.encoding.name;
  }

  set outputEncoding(name: string) {
    this.#visit().session.line.setEncoding(name);
    this.#decode = undefined;
  }

  /** The line as a stream: it gives the caller's bytes, and takes what `rawWrite` does. */
  get output(): Duplex {
    this.#output ??= this.#openStream();
    return this.#output;
  }

  /** Writes text and escape sequences at the cursor. A line feed starts a new line. */
  write(text: string | Buffer, convertsLineFeeds: boolean | null = true, done?: () => void): void {
    const converts = convertsLineFeeds !== false && typeof text === 'string';
    this.rawWrite(converts ? text.replace(/\r?\n/g, '\r\n') : text, done);
  }

  /** As `write`, for text with pipe codes. */
  pipeWrite(markup: string, done?: () => void): void {
    this.write(pipeToAnsi(markup, this.#visit()), true, done);
  }

  /** As `write`, with line feeds left alone. Bytes are taken to be in the terminal's encoding. */
  rawWrite(data: string | Buffer, done?: () => void): void {
    const visit = this.#visit();
    const { line, screen } = visit.session;
    this.#decode ??= screen.profile.encoding.createDecoder();
    if (visit.screen === screen) line.writeAnsi(Buffer.isBuffer(data) ? this.#decode(data) : String(data));
    if (done) void visit.answer(Promise.resolve(), done);
  }

  #openStream(): Duplex {
    const { client } = this.#visit();
    const stream = new Duplex({
      read: (): void => {},
      write: (chunk: Buffer, _encoding, done): void => {
        this.rawWrite(chunk);
        done();
      },
    });
    // Tapped only while it is read, because a menu that reads bytes is taken to have used the keys.
    const tap = (bytes: Buffer): void => void stream.emit('data', bytes);
    const isData = (event: string | symbol): boolean =>
      event === 'data' && stream.listenerCount('data') === 0;
    stream.on('newListener', (event) => isData(event) && client.on('data', tap));
    stream.on('removeListener', (event) => isData(event) && client.off('data', tap));
    return stream;
  }
}

/** Turns pipe codes into escape sequences, and leaves all else as it is. */
export function pipeToAnsi(markup: string, visit?: Visit): string {
  return markup.replace(/\|(\d\d|C[FBUD]\d{0,2}|[A-Z]{2}|\|)/g, (code) =>
    toAnsi(parseMarkup(code, visit?.lookUpCode)),
  );
}
