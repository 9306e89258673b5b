import { UNRESTRICTED } from '../../base/acs/clearance.ts';
import type { AcsSubject } from '../../base/acs/subject.ts';
import { Lock } from '../../base/runtime/lock.ts';
import type { FeatureContext } from '../../engine/feature/context.ts';
import { SystemStat } from '../../engine/stats/system-stat.ts';
import type { Reader } from '../../engine/users/reader.ts';
import type { User } from '../../engine/users/user.ts';
import { AccountStatus, UserProperty } from '../../engine/users/user-property.ts';
import { Arrivals } from './arrivals.ts';
import { type FileConfig, fileConfigOf } from './file-config.ts';
import { FileError } from './file-entry.ts';
import { addInterruptedUpload } from './interrupted-uploads.ts';
import type { FileServices } from './reader-scope.ts';
import { type Download, FileView, type FileViewServices, selectTotals } from './reader-view.ts';
import { type Staging, StagingRoom, type UploadClaim } from './staging.ts';
import { dropExpiredTokens, findToken } from './tokens.ts';
import { countTransfer, type Transfer } from './transfer-counts.ts';

export interface FileBaseOptions
  extends Pick<FeatureContext, 'database' | 'clock' | 'log' | 'stats' | 'users' | 'config'> {
  /** This board's alone. Undefined for a board in memory. */
  readonly stagingFolder: string | undefined;
}

/** What the server knows as a token is shown to it. */
export interface TokenRequest {
  /** Of the request. `SC` and `LC` hold only if they held for the call too. */
  readonly isSecure: boolean;
  readonly isLocal: boolean;
  /** The user's object if they are online, so that their screen shows the new counts. */
  readonly onlineUser?: ((userId: number) => User | undefined) | undefined;
}

export interface TokenGrant {
  /** Those of the token's files that its maker may still download. Never empty. */
  readonly downloads: readonly Download[];
  /** The maker's, for `recordDownloads`. */
  readonly view: FileView;
}

/** The board's files. */
export class FileBase {
  /** For the sysop's own work, such as a scan. No ACS applies to what uses them. */
  readonly services: FileServices;
  /** Scans take turns, as each would count the other's work as a change. */
  readonly scanning = new Lock();
  readonly #options: FileBaseOptions;
  readonly #viewServices: FileViewServices;
  readonly #staging: StagingRoom;
  readonly #listeners = new Set<(transfer: Transfer) => void>();
  readonly #stopping = new AbortController();
  readonly #adding = new Lock();

  constructor(options: FileBaseOptions) {
    const { database, clock, log } = options;
    this.#options = options;
    this.services = { database, clock, log, config: (): FileConfig => this.config };
    this.#staging = new StagingRoom(this.services, options.stagingFolder, (staging, claim) =>
      this.#addClaimed(staging, claim),
    );
    this.#viewServices = {
      ...this.services,
      arrivals: new Arrivals(this.services),
      announce: (transfer): Promise<void> => this.#announce(transfer),
    };
  }

  get config(): FileConfig {
    return fileConfigOf(this.#options.config());
  }

  /** The only way for a caller to a list, an entry or a file. A `Caller` is a reader. */
  for(reader: Reader): FileView {
    return new FileView(this.#viewServices, reader);
  }

  /** A new temporary folder. Whoever asks must `discard` it, however the transfer ends. */
  stage(): Promise<Staging> {
    return this.#staging.open();
  }

  /** In place of `discard`, for a caller who is gone: adds the files that are claimed. It never fails. */
  takeOver({ folder }: Staging): Promise<void> {
    return this.#staging.clear(folder);
  }

  /** Stops adding such files. Those that are left wait for the next start. */
  async stop(): Promise<void> {
    this.#stopping.abort(new Error('The board is stopping'));
    await this.#adding.settled();
  }

  /** Undefined for a token that is unknown or has expired, or whose maker may have none of its files now. */
  async resolveToken(token: string, request: TokenRequest): Promise<TokenGrant | undefined> {
    const record = await findToken(this.services, token);
    const user = record && (await this.#options.users.byId(record.userId));
    if (!record || user?.getPropertyAsNumber(UserProperty.AccountStatus) !== AccountStatus.active)
      return undefined;
    const { call } = record;
    const { loginServers } = this.#options.config();
    const acsSubject: AcsSubject = {
      ...call,
      user,
      now: this.services.clock.now(),
      isSecure: call.isSecure && request.isSecure,
      isLocal: call.isLocal && request.isLocal,
      isServiceEnabled: (name) => (name === 'telnet' || name === 'ssh') && loginServers[name].enabled,
    };
    const view = this.for({ user: request.onlineUser?.(user.userId) ?? user, acsSubject });
    const downloads: Download[] = [];
    for (const id of record.fileIds) {
      try {
        downloads.push(await view.download(id));
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
      }
    }
    return downloads.length > 0 ? { downloads, view } : undefined;
  }

  /** Hears of each upload and download in this process, once it is counted. Returns the way to stop. */
  onTransfer(listener: (transfer: Transfer) => void): () => void {
    this.#listeners.add(listener);
    return (): void => void this.#listeners.delete(listener);
  }

  /** Brings the figures behind `%TF` and `%TB` up to date. They are in ENiGMA½'s format. */
  async updateTotals(): Promise<void> {
    const totals = [...(await selectTotals(this.services.database))].filter(([tag]) =>
      this.config.areas.has(tag),
    );
    const sum = (key: 'files' | 'bytes'): number => totals.reduce((total, [, area]) => total + area[key], 0);
    const figures = { totalFiles: sum('files'), totalBytes: sum('bytes'), areas: Object.fromEntries(totals) };
    await this.#options.stats.set(SystemStat.FileBaseAreaStats, JSON.stringify(figures));
  }

  async maintain(): Promise<void> {
    await this.updateTotals();
    await this.tidy();
  }

  /** Clears what broken transfers left, and expired tokens. Only for the process that holds the board's lock. */
  async tidy(): Promise<void> {
    await dropExpiredTokens(this.services);
    const uploads = await this.#viewServices.arrivals.undoAbandoned();
    const folders = await this.#staging.sweep();
    if (uploads + folders > 0) this.services.log.info({ uploads, folders }, 'Cleared unfinished uploads');
  }

  /** One at a time. The sender's right to the area was checked when they chose it. */
  #addClaimed(staging: Staging, claim: UploadClaim): Promise<void> {
    const { signal } = this.#stopping;
    return this.#adding.run(async () => {
      signal.throwIfAborted();
      const user = await this.#options.users.byId(claim.userId);
      const view = user && this.for({ user, acsSubject: UNRESTRICTED });
      await addInterruptedUpload(staging, claim, view, { log: this.services.log, signal });
    });
  }

  /** It never fails, because the transfer itself has succeeded. */
  async #announce(transfer: Transfer): Promise<void> {
    try {
      await countTransfer(this.#options.stats, transfer);
      if (transfer.direction === 'upload') await this.updateTotals();
      for (const listener of this.#listeners) listener(transfer);
    } catch (err) {
      this.services.log.error({ err }, 'Counting a transfer failed');
    }
  }
}
