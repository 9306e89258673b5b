import { moment } from '../../../base/runtime/moment.ts';
import { type Verbatim, verbatim } from '../../../base/text/styled.ts';
import type { Caller } from '../../../engine/api.ts';
import { MAX_QUEUE } from '../download-queue.ts';
import { FileError } from '../file-entry.ts';
import type { DownloadToken } from '../tokens.ts';
import { downloadAddress } from '../web/download-address.ts';
import type { FileScreen } from './file-screen.ts';

export interface Link {
  readonly url: Verbatim;
  /** In the menu's format, which may hold colours. */
  readonly expiry: string;
}

export const NO_LINKS = 'The board gives no download links.';
const MAX_REMEMBERED = 2 * MAX_QUEUE;

// The board keeps only a token's hash, so a call remembers its own.
const tokensOfCalls = new WeakMap<Caller, Map<string, DownloadToken>>();

/** The download links that a caller has been given during this call. */
export class Links {
  readonly #screen: FileScreen;
  readonly #tokens: Map<string, DownloadToken>;
  readonly #address: string | undefined;

  constructor(screen: FileScreen) {
    const { caller, boardConfig } = screen;
    this.#screen = screen;
    this.#address = downloadAddress(boardConfig, caller.connection);
    this.#tokens = tokensOfCalls.get(caller) ?? new Map();
    tokensOfCalls.set(caller, this.#tokens);
  }

  get areOffered(): boolean {
    return this.#address !== undefined;
  }

  /** A link for just these files that still works. */
  find(ids: readonly number[]): Link | undefined {
    const screen = this.#screen;
    const found = this.#tokens.get(this.#keyOf(ids));
    if (!found || !this.#address || found.expiresAt <= screen.board.now()) return undefined;
    const pattern = screen.textSetting('webDlExpireTimeFormat') ?? screen.getDateTimeFormat();
    return { url: verbatim(this.#address + found.token), expiry: moment(found.expiresAt).format(pattern) };
  }

  /** Throws `FileError` to refuse. */
  async make(ids: readonly number[]): Promise<void> {
    if (!this.areOffered) throw new FileError('invalid', NO_LINKS);
    const key = this.#keyOf(ids);
    const token = (this.find(ids) && this.#tokens.get(key)) ?? (await this.#screen.reader.createToken(ids));
    // The one asked for longest ago goes, so a whole queue keeps its links.
    this.#tokens.delete(key);
    this.#tokens.set(key, token);
    const [oldest = key] = this.#tokens.keys();
    if (this.#tokens.size > MAX_REMEMBERED) this.#tokens.delete(oldest);
  }

  // One call can log in as a second user.
  #keyOf(ids: readonly number[]): string {
    return `${this.#screen.caller.user.userId}:${ids}`;
  }
}
